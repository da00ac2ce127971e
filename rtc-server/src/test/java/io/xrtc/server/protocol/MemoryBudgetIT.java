package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Octets.u32;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.xrtc.bgp.testpeer.Attributes;
import io.xrtc.bgp.testpeer.BgpSocket;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.TcpPeer;
import io.xrtc.server.bmp.ScriptedStation;
import io.xrtc.server.cli.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** With every limit at its default, one neighbor after another sends more than 64 MiB of heap would hold. */
@EnabledOnOs(OS.LINUX)
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MemoryBudgetIT {
    private final List<ScriptedStation> stations = new ArrayList<>();
    private LowMemoryServer server;

    @BeforeEach
    void prepare(@TempDir Path directory) {
        server = new LowMemoryServer(directory);
    }

    @AfterEach
    void stop() throws Exception {
        server.close();
        for (ScriptedStation station : stations) {
            station.close();
        }
    }

    @Test
    void eachFloodOfRoutesCostsOnlyItsSenderTheSession() throws IOException {
        server.start("", "");
        server.pe().join(Nlri.member(A)); // It never reads.

        flood(3000, (pe, n) -> pe.announce(Nlri.vpnv4(n), extended(A), med(n), unknown(60_000)));
        flood(3000, (pe, n) -> pe.announce(Nlri.vpnv4(n), extended(targets(400 * n, 400))));
        flood(3000, (pe, n) -> pe.announce(Nlri.routes(2000 * n, 2000 * (n + 1)), extended(A)));
        flood(50_000, (pe, n) -> pe.announce(Nlri.vpnv4(n), extended(A), med(n), unknown(3000)));
    }

    /** The copies of the witness's UPDATEs are more than the server's direct memory, of which every socket needs some. */
    @Test
    void stationsThatStopReadingAreDroppedBeforeTheirBuffersFillTheMemory() throws IOException {
        var tables = new StringBuilder();
        for (int i = 0; i < 6; i++) {
            stations.add(new ScriptedStation());
            tables.append(stations.get(i).table("adj-rib-in = false", "adj-rib-out = ['127.1.0.2']"));
        }
        server.start("", tables.toString());
        for (ScriptedStation station : stations) {
            station.accept();
        }
        TcpPeer source = server.pe().join();
        String large = unknown(3500);
        for (int n = 0; n < 3000; n++) {
            source.announce(Nlri.vpnv4(n), extended(B), med(n), large);
            if (n % 200 == 199) {
                server.witness().awaitRoute(Nlri.vpnv4(n));
            }
        }
        assertThat(server.log()).contains("behind, so it starts afresh", "MaxDirectMemorySize");
    }

    @Test
    void eachFloodOfMembershipsCostsOnlyItsSenderTheSession() throws IOException {
        server.start("", "");

        flood(400, (pe, n) -> pe.announce(LowMemoryServer.memberships(2000 * n, 2000 * (n + 1))));
        flood(3000, (pe, n) -> pe.announce(LowMemoryServer.memberships(n, n + 1), med(n), unknown(60_000)));
    }

    @Test
    void membershipsThatManyNeighborsAreAdvertisedCountAgainstTheirSender() throws IOException {
        server.start("", "advertise = 'learned'");
        IntStream.range(0, 30).forEach(any -> server.pe().join());
        TcpPeer large = server.pe().join();
        for (int first = 0; first < 100_000; first += 200) {
            large.announce(Nlri.routes(first, first + 200), extended(A));
        }
        large.announce(Nlri.vpnv4(0), extended(B));
        server.witness().awaitRoute(Nlri.vpnv4(0));

        flood(4000, (pe, n) -> pe.announce(LowMemoryServer.memberships(200 * n, 200 * (n + 1))));
    }

    @Test
    void aHugeConfigIsRefusedOnReload() throws IOException {
        server.start("", "");
        IntFunction<String> neighbor = n -> "[[neighbor]]\naddress = '127.2.%d.%d'\n".formatted(n / 250, 1 + n % 250);
        String longGroup = "[[group]]\nname = 'pe'\nasn = 65000\nstatic-membership = ["
                + repeat(200, n -> "'target:65000:%d-%d',".formatted(65_536 * n + 1, 65_536 * (n + 1) - 2)) + "]\n";

        for (String huge : List.of(
                repeat(60_000, n -> neighbor.apply(n) + "asn = 65000\n"),
                "[confederation]\nid = 1\nmembers = [" + "2,".repeat(300_000) + "]",
                "# " + "x".repeat(15 << 20),
                longGroup + repeat(500, n -> neighbor.apply(n) + "group = 'pe'\n"))) {
            Outcome outcome = server.reloadWith(huge);
            assertThat(outcome.err()).contains("rtc.toml", "that the running server can spare", "-Xmx");
            assertThat(outcome.status()).isEqualTo(2);
            server.signOfLife();
        }

        assertThat(server.reloadWith(repeat(2000, n -> neighbor.apply(n) + "asn = 65000\n"))
                        .status())
                .isZero();
    }

    /** A new neighbor sends up to so many messages, which the heap could not hold. */
    private void flood(int messages, ObjIntConsumer<TcpPeer> send) throws IOException {
        long ended = sessionsEnded().size();
        TcpPeer pe = server.pe();
        pe.capabilities.extendedMessages = true;
        pe.capabilities.restartTime = 120;
        pe.join();

        for (int n = 0; n < messages && (n % 16 > 0 || sessionsEnded().size() == ended); n++) {
            send.accept(pe, n);
        }

        assertThat(pe.awaitNotification()).isEqualTo("0608");
        await().atMost(BgpSocket.TIMEOUT).until(() -> sessionsEnded().size() > ended);
        server.signOfLife();
        assertThat(sessionsEnded().stream().skip(ended))
                .singleElement()
                .asString()
                .contains(pe.address + ": ", "memory budget", "out of resources");
        assertThat(pe.connect().isAnswered()).isFalse();
    }

    private List<String> sessionsEnded() throws IOException {
        return server.log()
                .lines()
                .filter(line -> line.contains("session down"))
                .toList();
    }

    /** An optional transitive attribute that the reflector carries without reading it. */
    private static String unknown(int octets) {
        return attribute(0xC0, 200, u32(0).repeat(octets / 4));
    }

    private static String[] targets(int first, int count) {
        return IntStream.range(first, first + count)
                .mapToObj(n -> Attributes.target(1000 + n))
                .toArray(String[]::new);
    }

    private static String repeat(int times, IntFunction<String> text) {
        return IntStream.range(0, times).mapToObj(text).collect(joining());
    }
}
