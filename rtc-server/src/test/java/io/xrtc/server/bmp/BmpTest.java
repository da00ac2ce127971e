package io.xrtc.server.bmp;

import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.asPath;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Attributes.origin;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.routeRefresh;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.routes;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static io.xrtc.bgp.testpeer.Octets.u16;
import static io.xrtc.bgp.testpeer.Octets.u32;
import static io.xrtc.server.bmp.ScriptedStation.LOC_RIB;
import static io.xrtc.server.bmp.ScriptedStation.PEER_DOWN;
import static io.xrtc.server.bmp.ScriptedStation.PEER_UP;
import static io.xrtc.server.bmp.ScriptedStation.STATISTICS;
import static io.xrtc.server.bmp.ScriptedStation.TERMINATION;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.xrtc.bgp.testpeer.TcpPeer;
import io.xrtc.server.cli.Outcome;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.launch.Servers;
import io.xrtc.server.routing.Reflector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a station is told. */
@EnabledOnOs(OS.LINUX)
class BmpTest {
    private static final String ONE = "127.0.1.1";
    private static final String TWO = "127.0.1.2";
    private static final String EVERY_RIB = "loc-rib = true\nadj-rib-out = ['127.0.1.2']";

    /** In hex digits. */
    private static final int PEER_HEADER = 84;

    @TempDir
    Path directory;

    @AutoClose
    private final ScriptedStation station = new ScriptedStation();

    @AutoClose
    private MonitoredNetwork network;

    BmpTest() throws IOException {}

    private void start(String... settings) throws IOException {
        network = new MonitoredNetwork(directory, station.table(settings));
        station.accept();
    }

    @Test
    void aPeerUpHasBothOpensAsTheyWereSent() throws IOException {
        start();
        TcpPeer pe = network.peer(1);
        pe.capabilities.raw = "c803abcdef";
        pe.join();

        String up = station.await(PEER_UP, ONE);
        assertThat(up).startsWith("0040" + "00".repeat(20) + "7f000101" + u32(65_000) + pe.routerId);
        assertThat(up.substring(PEER_HEADER))
                .startsWith("00".repeat(12) + "7f000001"
                        + u16(network.server.bgpAddress().getPort()));
        assertThat(up.substring(PEER_HEADER + 40)).isEqualTo(hex(pe.received.get(0)) + hex(pe.openMessage()));
    }

    @Test
    void aPeerDownSaysWhoEndedTheSessionAndHow() throws IOException {
        start();
        TcpPeer pe = network.peer(1).join();
        station.await(PEER_UP, ONE);
        pe.send(message(3, "0602"));
        assertThat(station.await(PEER_DOWN, ONE).substring(PEER_HEADER)).isEqualTo("03" + message(3, "0602"));

        network.peer(2).join().reset();
        assertThat(station.await(PEER_DOWN, TWO).substring(PEER_HEADER)).isEqualTo("04");

        pe = network.peer(3).join();
        pe.send(message(9, ""));
        assertThat(station.await(PEER_DOWN, pe.address).substring(PEER_HEADER))
                .isEqualTo("01" + message(3, pe.awaitNotification()));
    }

    @Test
    void theAdjRibInHasWhatPolicyAcceptsAndTheMemberships() throws IOException {
        start();
        TcpPeer pe = network.peer(1).join(member(A), member(B));
        pe.announce(routes(1, 3), extended(A), med(7));
        pe.announce(vpnv4(3), extended(target(666)));
        pe.endOfRib(VPNV4);
        station.awaitEndOfRib(ONE, VPNV4);

        assertThat(station.rib(ONE).held(any -> true)).containsExactly(member(A), member(B), vpnv4(1), vpnv4(2));
        assertThat(station.rib(ONE).complete).contains(RTC);
        assertThat(station.rib(ONE).path(vpnv4(1)).attributes().values())
                .containsExactly(origin(0), asPath(), med(7), localPref(100), extended(A));

        pe.withdraw(vpnv4(1));
        pe.send(routeRefresh(RTC, 1));
        pe.ask(member(B));
        pe.send(routeRefresh(RTC, 2));
        station.readUntil("two withdrawals", () -> station.rib(ONE).table.size() == 2);
        assertThat(station.rib(ONE).held(any -> true)).containsExactly(member(B), vpnv4(2));
        assertThat(station.ribOut(ONE).news).isEmpty();
        assertThat(station.rib(LOC_RIB).news).isEmpty();
    }

    @Test
    void theLocRibFollowsTheBestPath() throws IOException {
        start("loc-rib = true", "adj-rib-in = false");
        assertThat(station.await(PEER_UP, LOC_RIB)).startsWith("0300").contains("4104" + u32(65_000));
        TcpPeer worse = network.peer(1).join(member(A));
        TcpPeer better = network.peer(2).join();
        worse.announce(vpnv4(1), localPref(50));
        awaitLocalPref(50);
        better.announce(vpnv4(1), localPref(200));
        awaitLocalPref(200);
        better.close();
        awaitLocalPref(50);
        worse.withdraw(vpnv4(1));
        station.readUntil("the withdrawal", () -> station.rib(LOC_RIB).table.isEmpty());
        assertThat(station.rib(ONE).news).isEmpty();
    }

    @Test
    void theAdjRibOutOfAChosenNeighborIsTheUpdatesThatItGets() throws IOException {
        start(EVERY_RIB);
        TcpPeer source = network.peer(1).join();
        TcpPeer pe = network.peer(2).join(member(A));
        pe.awaitEndOfRib(VPNV4);
        source.announce(vpnv4(2), extended(B));
        source.announce(vpnv4(1), extended(A));
        pe.awaitRoute(vpnv4(1));
        pe.withdraw(member(A));
        pe.awaitWithdrawal(vpnv4(1));

        station.readUntil("as many", () -> station.ribOut(TWO).updates.size() >= pe.adjRibIn.updates.size());
        assertThat(station.ribOut(TWO).updates).isEqualTo(pe.adjRibIn.updates);
        assertThat(station.ribOut(ONE).updates).isEmpty();
    }

    @Test
    void aLateStationGetsEveryTableBeforeItsEndOfRibAndNoPeerHearsOfIt() throws IOException {
        network = new MonitoredNetwork(directory, "");
        TcpPeer source = network.peer(1).join(member(B));
        TcpPeer pe = network.peer(2).join(member(A));
        for (int first = 0; first < 20_000; first += 200) {
            source.announce(routes(first, first + 200), extended(first % 400 == 0 ? B : A), med(first));
        }
        pe.readUntil("its routes", () -> pe.adjRibIn.table.size() == 10_001);
        pe.awaitEndOfRib(VPNV4);

        network.reload(station.table(EVERY_RIB));
        station.accept();
        station.readUntil("the ends", () -> station.ribOut(TWO).complete.contains(VPNV4));
        assertThat(station.ribOut(TWO).table).isEqualTo(pe.adjRibIn.table);
        station.awaitEndOfRib(ONE, VPNV4);
        assertThat(station.rib(ONE).held(VPNV4)).hasSize(20_000);
        assertThat(station.rib(ONE).held(RTC)).containsExactly(member(B));
        station.awaitEndOfRib(LOC_RIB, VPNV4);
        assertThat(station.rib(LOC_RIB).table).hasSize(20_000);

        pe.adjRibIn.news.clear();
        source.announce(vpnv4(20_000), extended(A));
        pe.awaitRoute(vpnv4(20_000));
        assertThat(pe.adjRibIn.news).containsExactly(vpnv4(20_000).announced());
    }

    @Test
    void pathIdsAreThereWhereTheOpensAgreeOnThem() throws IOException {
        String addPath = "add-path-receive = true\nadd-path-send = 'all'\n";
        network = new MonitoredNetwork(directory, addPath);
        TcpPeer source = network.peer(1);
        TcpPeer pe = network.peer(2);
        for (TcpPeer each : List.of(source, pe)) {
            each.capabilities.addPath = true;
            each.capabilities.addPathForRoutes = true;
            station.capabilities.put(each.address, each.capabilities);
            each.join(member(A).withPathId(5));
        }
        source.announce(vpnv4(1).withPathId(7), extended(A), localPref(200));
        source.announce(vpnv4(1).withPathId(8), extended(A));
        pe.readUntil("both paths", () -> pe.adjRibIn.held(VPNV4).size() == 2);

        network.reload(addPath + station.table(EVERY_RIB));
        station.accept();
        station.readUntil("the ends", () -> station.ribOut(TWO).complete.contains(VPNV4));
        assertThat(station.ribOut(TWO).table).isEqualTo(pe.adjRibIn.table);
        station.awaitEndOfRib(ONE, VPNV4);
        assertThat(station.rib(ONE).held(any -> true))
                .containsExactly(member(A).withPathId(5), vpnv4(1).withPathId(7), vpnv4(1).withPathId(8));
        awaitLocalPref(200);

        source.withdraw(vpnv4(1).withPathId(7));
        awaitLocalPref(100);
        assertThat(station.rib(ONE).held(VPNV4)).containsExactly(vpnv4(1).withPathId(8));
    }

    @Test
    void aRestartingPeerIsDownWhileTheLocRibKeepsItsRoutes() throws IOException {
        start("loc-rib = true");
        TcpPeer pe = network.peer(1);
        pe.capabilities.restartTime = 120;
        pe.join(member(A)).announce(routes(1, 3), extended(A));
        station.awaitRoute(LOC_RIB, vpnv4(2));
        pe.reset();
        station.await(PEER_DOWN, ONE);

        pe.join(member(A)).announce(vpnv4(1), extended(A));
        station.awaitRoute(ONE, vpnv4(1));
        assertThat(station.rib(LOC_RIB).table).hasSize(2);
        pe.endOfRib(VPNV4);
        station.readUntil(
                "the stale route's end", () -> station.rib(LOC_RIB).table.size() == 1);
        assertThat(station.rib(ONE).held(any -> true)).containsExactly(member(A), vpnv4(1));
    }

    @Test
    void aStaleMembershipWhosePathIdTheNewSessionCannotStateWithdrawsNothing() throws IOException {
        network = new MonitoredNetwork(directory, "");
        TcpPeer pe = network.peer(1);
        pe.capabilities.restartTime = 120;
        // RFC 7911 section 4: it sends path IDs in RTC, and takes none.
        pe.capabilities.raw = "450400018402";
        pe.join(member(A).withPathId(5)).announce(vpnv4(1), extended(A));
        await().until(() -> network.server.router().ask(Reflector::rows) == 1);
        pe.reset();
        await().until(() -> !network.server
                .router()
                .ask(Reflector::neighborSnapshots)
                .get(0)
                .isUp());

        network.reload(station.table());
        station.accept();
        await().until(() -> !network.server.router().ask(Reflector::bmpStations).isEmpty());
        pe.capabilities.raw = "";
        pe.join(member(A));
        station.awaitEndOfRib(ONE, RTC);
        assertThat(station.rib(ONE).held(RTC)).containsExactly(member(A));
    }

    @Test
    void aLateAdjRibOutHasWhatPolicyMadeOfEachRoute() throws IOException {
        String policy = "policy-out = [{ prefixes = ['10.0.0.2/32'], add = ['target:65000:9'] }]\n";
        network = new MonitoredNetwork(directory, policy);
        TcpPeer pe = network.peer(2).join(member(A));
        network.peer(1).join().announce(routes(1, 4), extended(A));
        pe.readUntil("its routes", () -> pe.adjRibIn.held(VPNV4).size() == 3);
        assertThat(pe.adjRibIn.path(vpnv4(2)).value(16)).contains(target(9));

        network.reload(policy + station.table(EVERY_RIB));
        station.accept();
        station.readUntil("the ends", () -> station.ribOut(TWO).complete.contains(VPNV4));
        assertThat(station.ribOut(TWO).table).isEqualTo(pe.adjRibIn.table);
    }

    @Test
    void statisticsCountEachRib() throws IOException {
        start("loc-rib = true", "statistics-interval = 1");
        TcpPeer pe = network.peer(1).join(member(A));
        pe.announce(vpnv4(9), extended(target(666)));
        pe.announce(routes(1, 4), extended(A));
        station.awaitRoute(ONE, vpnv4(3));

        assertThat(station.await(STATISTICS, LOC_RIB).substring(PEER_HEADER))
                .isEqualTo(hex("00000002  0008 0008 0000000000000003  000a 000b 000180 0000000000000003"));
        assertThat(station.await(STATISTICS, ONE).substring(PEER_HEADER))
                .isEqualTo(hex("00000003  0000 0004 00000001  0007 0008 0000000000000004  000f 0008 0000000000000001"));
    }

    @Test
    void aReloadAddsChangesAndRemovesStationsAndLeavesTheOthersAlone() throws IOException {
        start();
        TcpPeer pe = network.peer(1).join();
        try (var other = new ScriptedStation()) {
            network.reload(station.table() + other.table());
            other.accept();
            other.await(PEER_UP, ONE);

            network.reload(station.table() + other.table("loc-rib = true"));
            assertThat(other.await(TERMINATION, "")).isEqualTo("000100020000");
            other.accept();
            other.await(PEER_UP, LOC_RIB);

            network.reload(station.table());
            assertThat(other.await(TERMINATION, "")).isEqualTo("000100020004");
            assertThat(other.isAtEnd()).isTrue();
        }
        pe.announce(vpnv4(1));
        station.awaitRoute(ONE, vpnv4(1));

        network.server.close();
        network = null;
        pe.close();
        assertThat(station.await(TERMINATION, "")).isEqualTo("000100020000");
        assertThat(station.isAtEnd()).isTrue();
    }

    @Test
    void checkShowsTheStations() throws IOException {
        Path file = Files.writeString(
                directory.resolve("rtc.toml"), Servers.BASE_CONFIG + "[[bmp]]\naddress = '[::1]:11019'");
        assertThat(Outcome.of("check", file.toString()).lines())
                .containsSequence("bmp", "address [::1]:11019", "connect-retry 30", "adj-rib-in true", "loc-rib false");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            loc-rib = true                                   | 5 | needs a line such as address = "192.0.2.9:11019"
            address = '127.0.0.1'                            | 6 | write it as 127.0.0.1:1790
            address = '127.0.0.1:0'                          | 6 | give its own address and port
            address = '[::1]:1';locrib = true                | 7 | did you mean "loc-rib"?
            address = '[::1]:1';adj-rib-out = true           | 7 | is a list of neighbors
            address = '[::1]:1';[[bmp]];address = '[::1]:1'  | 8 | is at line 5 already; keep one of them
            """)
    void aWrongKeyGetsItsLineAndTheMend(String lines, int line, String mend) {
        assertThatThrownBy(() ->
                        ConfigFile.parse("rtc.toml", Servers.BASE_CONFIG + "[[bmp]]\n" + lines.replace(';', '\n')))
                .hasMessageStartingWith("rtc.toml:" + line + ": ")
                .hasMessageContaining(mend);
    }

    private void awaitLocalPref(int preference) {
        station.awaitRoute(LOC_RIB, vpnv4(1));
        station.readUntil(
                "LOCAL_PREF " + preference,
                () -> u32(preference).equals(station.rib(LOC_RIB).path(vpnv4(1)).value(5)));
    }
}
