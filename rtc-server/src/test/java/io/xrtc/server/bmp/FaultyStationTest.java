package io.xrtc.server.bmp;

import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.routes;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.bgp.testpeer.Octets.u32;
import static io.xrtc.server.bmp.ScriptedStation.LOC_RIB;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.TcpPeer;
import io.xrtc.server.routing.Reflector;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Stations that stall, talk or vanish. */
@EnabledOnOs(OS.LINUX)
class FaultyStationTest {
    /** With so many large paths, a station's share is several times what the kernel buffers. */
    private static final int LARGE_PATHS = 4000;

    private static final String PADDING = standard("fde80001".repeat(60));
    private static final String LARGE = attribute(0xD0, 200, "ab".repeat(3500));

    @TempDir
    Path directory;

    @AutoClose
    private final ScriptedStation station = new ScriptedStation();

    @AutoClose
    private MonitoredNetwork network;

    private TcpPeer source;
    private TcpPeer pe;

    FaultyStationTest() throws IOException {}

    private void start(String... settings) throws IOException {
        network = new MonitoredNetwork(directory, station.table(settings));
        station.accept();
        source = network.peer(1).join();
        pe = network.peer(2).join(member(A));
        station.awaitEndOfRib(pe.address, RTC);
    }

    @Test
    void aStalledStationHoldsUpNothingAndCatchesUpWithinItsBuffer() throws IOException {
        start("buffer-mib = 1");
        announceLargePaths(B);
        source.withdraw(routes(0, 100));
        source.announce(routes(100, 200), extended(B), med(1));
        assertRoutingGoesOn(LARGE_PATHS);
        assertThat(network.server.router().ask(Reflector::rows)).isEqualTo(LARGE_PATHS - 100 + 1);

        source.endOfRib(VPNV4);
        station.awaitEndOfRib(source.address, VPNV4);
        assertThat(station.rib(source.address).held(VPNV4))
                .containsExactlyInAnyOrderElementsOf(routes(100, LARGE_PATHS + 1));
        assertThat(station.rib(source.address).path(vpnv4(100)).value(4)).isEqualTo(u32(1));
    }

    @Test
    void aStationThatOverrunsItsBufferStartsAfresh() throws IOException {
        start("buffer-mib = 1", "adj-rib-out = ['127.0.1.2']");
        announceLargePaths(A);
        pe.readUntil("all routes", () -> pe.adjRibIn.table.size() == LARGE_PATHS + 1);
        source.withdraw(routes(0, 100));
        pe.readUntil("the withdrawals", () -> pe.adjRibIn.table.size() == LARGE_PATHS + 1 - 100);

        // The source sends no End-of-RIB, so only a new connection has one. A slow load may overrun several.
        Socket first = station.socket();
        station.readAcrossConnections(() -> station.rib(source.address).complete.contains(VPNV4)
                && station.rib(source.address).table.size() == LARGE_PATHS - 100
                && station.ribOut(pe.address).complete.contains(VPNV4)
                && station.ribOut(pe.address).table.equals(pe.adjRibIn.table));
        assertThat(station.socket()).isNotSameAs(first);
        assertThat(station.rib(source.address).held(VPNV4)).containsAll(routes(100, 200));
    }

    @Test
    void whatAStationSendsIsDiscarded() throws IOException {
        start();
        OutputStream out = station.socket().getOutputStream();
        out.write(bytes(message(3, "0602") + "030000000605"));
        out.write(new byte[256 << 10]);
        assertRoutingGoesOn(1);
        station.awaitRoute(source.address, vpnv4(1));
    }

    @Test
    void aStationThatVanishesIsDialedAgainAndGetsWhatItMissed() throws IOException {
        start();
        station.socket().setSoLinger(true, 0);
        station.socket().close();
        assertRoutingGoesOn(1);
        station.accept();
        station.awaitRoute(source.address, vpnv4(1));
        assertThat(station.rib(pe.address).held(RTC)).containsExactly(member(A));
    }

    @Test
    void underRandomChurnAStationEndsWithWhatALateOneGets() throws IOException {
        start("loc-rib = true", "adj-rib-out = ['127.0.1.2']");
        List<TcpPeer> sources =
                List.of(source, network.peer(3).join(), network.peer(4).join());
        var random = new Random(7854);
        for (int i = 0; i < 3000; i++) {
            TcpPeer from = sources.get(random.nextInt(sources.size()));
            int first = random.nextInt(300);
            List<Nlri> some = routes(first, first + 1 + random.nextInt(20));
            if (random.nextInt(3) == 0) {
                from.withdraw(some);
            } else {
                from.announce(some, extended(random.nextBoolean() ? A : B), localPref(random.nextInt(4)), PADDING);
            }
        }
        for (TcpPeer each : sources) {
            each.endOfRib(VPNV4);
            station.awaitEndOfRib(each.address, VPNV4);
        }
        assertRoutingGoesOn(1000);

        try (var late = new ScriptedStation()) {
            String settings = "loc-rib = true\nadj-rib-out = ['127.0.1.2']";
            network.reload(station.table(settings) + late.table(settings));
            late.accept();
            late.readUntil(
                    "the Adj-RIB-Out", () -> late.ribOut(pe.address).complete.contains(VPNV4));
            pe.readUntil("the same routes", () -> pe.adjRibIn.table.equals(late.ribOut(pe.address).table));
            station.readUntil(
                    "the Adj-RIB-Out", () -> station.ribOut(pe.address).table.equals(pe.adjRibIn.table));
            for (String peer : List.of("127.0.1.1", "127.0.1.3", "127.0.1.4", LOC_RIB)) {
                late.awaitEndOfRib(peer, VPNV4);
                assertThat(late.rib(peer).table).hasSizeGreaterThan(100);
                station.readUntil(
                        "the table of " + peer, () -> station.rib(peer).table.equals(late.rib(peer).table));
            }
        }
    }

    private void announceLargePaths(String target) {
        for (int host = 0; host < LARGE_PATHS; host++) {
            source.announce(vpnv4(host), med(host), extended(target), LARGE);
        }
    }

    private void assertRoutingGoesOn(int host) {
        source.announce(vpnv4(host), extended(A));
        pe.awaitRoute(vpnv4(host));
    }
}
