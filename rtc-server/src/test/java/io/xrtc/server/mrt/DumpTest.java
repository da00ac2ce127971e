package io.xrtc.server.mrt;

import static io.xrtc.bgp.testpeer.AfiSafi.IPV6;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Nlri.LABEL;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.routes;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.TcpPeer;
import io.xrtc.server.bmp.MonitoredNetwork;
import io.xrtc.server.cli.Outcome;
import io.xrtc.server.routing.Reflector;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class DumpTest {
    @TempDir
    Path directory;

    private MonitoredNetwork network;

    @AfterEach
    void closeTheNetwork() throws Exception {
        if (network != null) {
            network.close();
        }
    }

    @Test
    void decodeReadsBackEveryPathAndMembership() throws IOException {
        network = new MonitoredNetwork(directory, "");
        TcpPeer one = network.peer(1).join(member(A));
        TcpPeer two = network.peer(2).join();
        for (int first = 0; first < 5000; first += 200) {
            one.announce(routes(first, first + 200), extended(A));
        }
        two.announce(vpnv4(1), extended(B), med(7));
        two.announce(new Nlri(VPNV4, vpnv4(2).octets().replace(LABEL, "000201")), extended(B));
        await().until(() -> network.server.router().ask(Reflector::rows) == 5002);

        Path file = Files.writeString(directory.resolve("table.mrt"), "an older dump");
        assertThat(Outcome.of("dump", file.toString(), "--api", network.api()).lines())
                .containsExactly("Wrote " + Files.size(file) + " octets to " + file + ".");

        List<String> lines = Outcome.of("decode", file.toString()).lines();
        String text = String.join("\n", lines);
        assertThat(lines.stream().filter(line -> line.contains("vpnv4 65000:1:10.0.")))
                .as("a record for each route, and one for the path with another label")
                .hasSize(5001);
        assertThat(lines.stream().filter(line -> line.matches(".*peer 127.0.1.1 AS65000.*")))
                .hasSize(5001);
        assertThat(lines.stream().filter(line -> line.matches(".*peer 127.0.1.2 AS65000.*")))
                .hasSize(2);
        assertThat(text)
                .contains("192.0.2.254", "198.51.100.1", "target:65000:2")
                .containsPattern("rtc .*target:65000:1");
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("rtc.toml", "table.mrt");
    }

    @Test
    void decodeReadsBackThePathIds() throws IOException {
        network = new MonitoredNetwork(directory, "add-path-receive = true");
        TcpPeer pe = network.peer(1);
        pe.capabilities.families = EnumSet.of(IPV6, VPNV4, RTC);
        pe.capabilities.addPathForRoutes = true;
        pe.join();
        var unicast = new Nlri(IPV6, "3020010db80001");
        pe.announce(List.of(unicast.withPathId(5), unicast.withPathId(6)));
        pe.announce(List.of(vpnv4(1).withPathId(7), vpnv4(1).withPathId(8)));
        await().until(() -> network.server.router().ask(Reflector::rows) == 4);

        String file = directory.resolve("table.mrt").toString();
        assertThat(Outcome.of("dump", file, "--api", network.api()).status()).isZero();
        assertThat(String.join("\n", Outcome.of("decode", file).lines()))
                .containsOnlyOnce("2001:db8:1::/48")
                .contains("path-id 5", "path-id 6", "10.0.0.1/32 path-id 7", "10.0.0.1/32 path-id 8");
    }

    /** The message is full, and the path grows as its AS numbers are widened. */
    @Test
    void aPathWhoseAttributesNoEntryHoldsIsLeftOutAndSpoilsNoOther() throws IOException {
        network = new MonitoredNetwork(directory, "");
        TcpPeer pe = network.peer(1);
        pe.capabilities.extendedMessages = true;
        pe.capabilities.fourOctetAs = false;
        pe.join();
        pe.announce(
                vpnv4(1), attribute(0x50, 2, "02ff" + "fc00".repeat(255)), attribute(0xD0, 200, "ab".repeat(64_800)));
        pe.announce(vpnv4(2), extended(A));
        await().until(() -> network.server.router().ask(Reflector::rows) == 2);

        String file = directory.resolve("table.mrt").toString();
        assertThat(Outcome.of("dump", file, "--api", network.api()).status()).isZero();
        Outcome decoded = Outcome.of("decode", file);
        assertThat(decoded.out()).contains("10.0.0.2/32").doesNotContain("10.0.0.1/32");
        assertThat(decoded.status()).isZero();
    }

    @Test
    void aDumpThatBreaksOffLeavesTheOldFileAndNoOther() throws IOException {
        Path file = Files.writeString(directory.resolve("table.mrt"), "an older dump");
        try (var api = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            var served = CompletableFuture.runAsync(() -> answerWithoutTheLastChunk(api));
            Outcome outcome = Outcome.of("dump", file.toString(), "--api", "127.0.0.1:" + api.getLocalPort());
            served.join();
            assertThat(outcome.status()).isEqualTo(1);
            assertThat(outcome.err()).contains("broke off");
        }
        assertThat(file).hasContent("an older dump");
        assertThat(directory.toFile().list()).containsExactly("table.mrt");
    }

    @Test
    void aPlaceThatCannotHoldTheFileIsNamed() throws IOException {
        network = new MonitoredNetwork(directory, "");
        assertThat(Outcome.of("dump", directory.toString(), "--api", network.api())
                        .err())
                .contains("is no plain file");
        assertThat(Outcome.of("dump", directory + "/none/table.mrt", "--api", network.api())
                        .err())
                .contains("cannot write " + directory + "/none/table.mrt");
    }

    private static void answerWithoutTheLastChunk(ServerSocket api) {
        try (Socket client = api.accept()) {
            String head = "HTTP/1.1 200 OK\r\nxrtc-api: v1\r\ntransfer-encoding: chunked\r\n\r\n";
            client.getOutputStream().write((head + "4\r\nsome\r\n").getBytes(StandardCharsets.US_ASCII));
            client.shutdownOutput();
            client.getInputStream().readAllBytes();
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }
}
