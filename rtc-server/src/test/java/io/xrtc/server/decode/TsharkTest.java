package io.xrtc.server.decode;

import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.CommunityCodec;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Communities;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Wireshark, which we did not write, reads what our encoders write. */
class TsharkTest {
    @TempDir
    private Path directory;

    @BeforeAll
    static void needsWireshark() {
        Tools.require("tshark");
        Tools.require("text2pcap");
    }

    // No four-octet AS target: tshark 4.0 misreads one in a membership, in other software's captures too.
    @Test
    void readsOurMembershipsAsWeMeantThem() throws Exception {
        String nlri = written(out -> Stream.of("origin 65001 65000:1", "origin 4200000000 192.0.2.1:7", "rtc default")
                .forEach(text -> MembershipCodec.encode(Membership.parse(text), out)));
        assertThat(dissect(update(Captures.reach("000184", nlri))))
                .containsSubsequence(
                        "Originating AS: 65001",
                        "Community Prefix: 65000:1",
                        "Originating AS: 4200000000",
                        "Community Prefix: 192.0.2.1:7",
                        "Wildcard route target")
                .doesNotContain("Malformed");
    }

    @Test
    void readsOurExtendedCommunitiesAsWeMeantThem() throws Exception {
        var communities = Communities.parse(
                "65000:4294967295",
                "192.0.2.1:7",
                "65000L:1",
                "origin:65000:2",
                "es-import:00:11:22:33:44:55",
                "encapsulation:vxlan",
                "derived:65000:3");
        String value = written(out -> CommunityCodec.encode(communities.extended(), out));
        assertThat(dissect(update("c010" + sized(1, value))))
                .containsSubsequence(
                        "Route Target: 65000:4294967295 [Transitive 2-Octet AS-Specific]",
                        "Route Target: 192.0.2.1:7 [Transitive IPv4-Address-Specific]",
                        "Route Target: ",
                        "[Transitive 4-Octet AS-Specific]",
                        "4-Octet AS: 65000",
                        "2-Octet AN: 1",
                        "Route Origin: 65000:2",
                        "ES-Import Route Target: ",
                        "00:11:22:33:44:55",
                        "Tunnel type: VXLAN",
                        "(0x15)",
                        "2-Octet AS: 65000",
                        "4-Octet AN: 3")
                .doesNotContain("Malformed");
    }

    @Test
    void weReadThePcapngThatWiresharkWrites() throws Exception {
        assertThat(Run.rtc("decode", capture(Captures.membership(1)).toString()).out())
                .contains("origin 65000 target:65000:1");
    }

    private String dissect(String message) throws Exception {
        return run("tshark", "-n", "-O", "bgp", "-r", capture(message).toString());
    }

    private Path capture(String message) throws Exception {
        Path dump = Files.writeString(
                directory.resolve("dump"),
                "000000 " + HexFormat.ofDelimiter(" ").formatHex(bytes(message)) + "\n");
        Path capture = directory.resolve("capture");
        run("text2pcap", "-F", "pcapng", "-T", "40000,179", dump.toString(), capture.toString());
        return capture;
    }

    private String run(String... command) throws Exception {
        Path output = directory.resolve("output");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(process.waitFor(60, TimeUnit.SECONDS)).isTrue();
            assertThat(process.exitValue()).as(Files.readString(output)).isZero();
            return Files.readString(output);
        } finally {
            process.destroy();
        }
    }

    private static String written(Consumer<ByteBuf> encoder) {
        ByteBuf out = Unpooled.buffer();
        encoder.accept(out);
        return ByteBufUtil.hexDump(out);
    }
}
