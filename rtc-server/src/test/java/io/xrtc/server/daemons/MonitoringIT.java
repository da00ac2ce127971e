package io.xrtc.server.daemons;

import static io.xrtc.bgp.testpeer.AfiSafi.IPV4;
import static io.xrtc.bgp.testpeer.AfiSafi.IPV6;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Attributes.origin;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Nlri.vpnv6;
import static io.xrtc.server.bmp.ScriptedStation.PEER_DOWN;
import static io.xrtc.server.bmp.ScriptedStation.STATISTICS;
import static io.xrtc.server.bmp.ScriptedStation.TERMINATION;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.TcpPeer;
import io.xrtc.server.bmp.MonitoredNetwork;
import io.xrtc.server.bmp.ScriptedStation;
import io.xrtc.server.cli.Outcome;
import io.xrtc.server.routing.Reflector;
import java.io.IOException;
import java.nio.file.Files;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** pmacct and Wireshark read our BMP, and bgpdump our MRT. */
class MonitoringIT {
    private static final String EVERY_RIB = "loc-rib = true\nadj-rib-out = ['127.0.1.2']\nstatistics-interval = 1\n";
    private static final Nlri IPV4_ROUTE = new Nlri(IPV4, "18cb0071");
    private static final Nlri IPV6_ROUTE = new Nlri(IPV6, "3020010db80001");

    @RegisterExtension
    final InteropLab lab = new InteropLab();

    private MonitoredNetwork network;
    private TcpPeer source;

    private void start(String stations) throws IOException {
        network = new MonitoredNetwork(lab.file(""), stations);
        lab.closeLater(network);
        source = network.peer(1);
        source.capabilities.families = EnumSet.of(IPV4, IPV6, VPNV4, VPNV6, RTC);
        source.join(member(B));
        TcpPeer pe = network.peer(2).join(member(A));
        source.send(update(
                "",
                origin(0) + through(65_001, 4_200_000_000L) + attribute(0x40, 3, IPV4.nextHop) + localPref(100),
                IPV4_ROUTE.octets()));
        source.announce(IPV6_ROUTE, med(7));
        source.announce(vpnv6(1), extended(A));
        source.announce(vpnv4("10.1.1.0/24"), extended(A));
        pe.awaitRoute(vpnv4("10.1.1.0/24"));
    }

    @Test
    void pmbmpdLogsThePeersAndTheRoutesOfEachRib() throws Exception {
        start(startPmbmpd());

        awaitLogged("\"init\"", "192.0.2.254");
        awaitLogged(
                "\"peer_up\"",
                "\"peer_ip\": \"127.0.1.1\"",
                "\"local_port\": " + network.server.bgpAddress().getPort());
        awaitLogged(
                "\"is_post\": 1", "\"is_in\": 1", "10.1.1.0/24", "\"rd\": \"0:65000:1\"", "RT:65000:1", "127.0.1.1");
        awaitLogged("\"is_loc\": 1", "203.0.113.0/24", "65001 4200000000");
        awaitLogged("\"is_out\": 1", "10.1.1.0/24", "\"peer_ip\": \"127.0.1.2\"");
        awaitLogged("\"is_in\": 1", "2001:db8:1::/48", "\"med\": 7");
        awaitLogged("\"stats\"", "127.0.1.1", "\"counter_type\": 7", "\"counter_value\": 5");
        source.withdraw(vpnv4("10.1.1.0/24"));
        awaitLogged("\"withdraw\"", "10.1.1.0/24", "\"is_loc\": 1");
        source.send(message(3, "0602"));
        awaitLogged("\"peer_down\"", "127.0.1.1", "\"reason_type\": 3");
        network.reload("");
        awaitLogged("\"term\"");
        assertThat(lab.log("pmbmpd")).doesNotContain("discarded", "ERROR");
    }

    @Test
    void tsharkFindsEveryKindOfMessageAndNoMalformedOne() throws Exception {
        String tshark = InteropLab.program("tshark");
        var station = new ScriptedStation();
        lab.closeLater(station);
        start(station.table(EVERY_RIB));
        station.accept();
        station.await(STATISTICS, "127.0.1.1");
        source.withdraw(vpnv4("10.1.1.0/24"));
        source.send(message(3, "0602"));
        station.await(PEER_DOWN, "127.0.1.1");
        network.reload("");
        station.await(TERMINATION, "");

        var dump = station.received.stream()
                .map(message -> "000000 " + HexFormat.ofDelimiter(" ").formatHex(message));
        Files.write(lab.file("dump"), dump.toList());
        lab.run(InteropLab.program("text2pcap"), "-T", "40000,11019", "dump", "capture");
        assertThat(lab.run(tshark, "-n", "-d", "tcp.port==11019,bmp", "-O", "bmp,bgp", "-r", "capture"))
                .contains("Initiation Message", "Peer Up Notification", "Route Monitoring", "Statistics Report")
                .contains("Peer Down Notification", "Termination Message", "OPEN Message", "Loc-RIB Instance Peer")
                .contains("Community Prefix: 65000:2", "10.1.1.0", "203.0.113.0/24")
                .doesNotContain("Malformed", "Expert Info (Error");
    }

    @Test
    void bgpdumpReadsTheUnicastRoutesOfADump() throws Exception {
        String bgpdump = InteropLab.program("bgpdump");
        start("");
        assertThat(Outcome.of("dump", lab.file("table.mrt").toString(), "--api", network.api())
                        .status())
                .isZero();

        assertThat(lab.run(bgpdump, "-m", "table.mrt").lines().map(line -> line.replaceFirst("\\|\\d+\\|", "|")))
                .containsExactlyInAnyOrder(
                        "TABLE_DUMP2|B|127.0.1.1|65000|203.0.113.0/24|65001 4200000000|IGP|198.51.100.1|100|0||NAG||",
                        "TABLE_DUMP2|B|127.0.1.1|65000|2001:db8:1::/48||IGP|2001:db8::1|100|7||NAG||");
    }

    @Test
    void bgpdumpReadsPathIds() throws Exception {
        String bgpdump = InteropLab.program("bgpdump");
        network = new MonitoredNetwork(lab.file(""), "add-path-receive = true");
        lab.closeLater(network);
        source = network.peer(1);
        source.capabilities.families = EnumSet.of(IPV6, RTC);
        source.capabilities.addPathForRoutes = true;
        source.join().announce(List.of(IPV6_ROUTE.withPathId(5), IPV6_ROUTE.withPathId(6)));
        InteropLab.eventually(
                () -> assertThat(network.server.router().ask(Reflector::rows)).isEqualTo(2));
        assertThat(Outcome.of("dump", lab.file("table.mrt").toString(), "--api", network.api())
                        .status())
                .isZero();

        assertThat(lab.run(bgpdump, "-m", "table.mrt")).contains("|2001:db8:1::/48|5|", "|2001:db8:1::/48|6|");
    }

    @Test
    void pmbmpdReadsPathIdsAsTheOpensAgree() throws Exception {
        network = new MonitoredNetwork(lab.file(""), "add-path-receive = true\n" + startPmbmpd());
        lab.closeLater(network);
        source = network.peer(1);
        source.capabilities.addPathForRoutes = true;
        source.join().announce(vpnv4("10.1.1.0/24").withPathId(7), extended(A));

        awaitLogged("\"is_in\": 1", "10.1.1.0/24", "\"as_path_id\": 7");
        awaitLogged("\"is_loc\": 1", "10.1.1.0/24");
    }

    /** Returns its {@code [[bmp]]} table. */
    private String startPmbmpd() throws IOException {
        Files.writeString(lab.file("pmbmpd.conf"), """
                bmp_daemon_ip: 127.0.0.1
                bmp_daemon_port: %d
                bmp_daemon_msglog_file: %s
                """.formatted(lab.bgpPort, lab.file("messages.log")));
        Process pmbmpd = lab.start("pmbmpd", InteropLab.program("pmbmpd"), "-f", "pmbmpd.conf");
        lab.awaitStart("pmbmpd", pmbmpd, "waiting for BMP data");
        return "[[bmp]]\naddress = '127.0.0.1:" + lab.bgpPort + "'\n" + EVERY_RIB;
    }

    private void awaitLogged(String... parts) {
        InteropLab.eventually(() -> {
            assertThat(lab.file("messages.log")).exists();
            assertThat(lab.log("messages").lines())
                    .anySatisfy(line -> assertThat(line).contains(parts));
        });
    }
}
