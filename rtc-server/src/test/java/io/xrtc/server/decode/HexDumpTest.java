package io.xrtc.server.decode;

import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static io.xrtc.server.decode.Captures.ACK;
import static io.xrtc.server.decode.Captures.membership;
import static io.xrtc.server.decode.Captures.pcap;
import static io.xrtc.server.decode.Captures.reach;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.server.decode.hex.HexBlock;
import io.xrtc.server.decode.hex.PastedHex;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The real tools make each dump. */
class HexDumpTest {
    /** Of odd length, with lines that repeat, and with text at its end that reads as hex. */
    private static final String UPDATE = update(reach("000180", "70 003e81 0000fde800000001 0a0303") + "c063"
            + sized(1, "00".repeat(70) + HexFormat.of().formatHex("ab cd 12 beef 0 00 1a".getBytes(UTF_8))));

    private static final String ETHERNET = "020000000001 020000000002 0800";

    @TempDir
    private Path directory;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "xxd",
                "xxd -a",
                "xxd -g1 -u",
                "xxd -g4 -c32",
                "xxd -c8",
                "xxd -e",
                "xxd -d",
                "xxd -p",
                "xxd -i",
                "xxd -o 4096",
                "hexdump",
                "hexdump -C",
                "hexdump -Cv",
                "hexdump -x",
                "hexdump -b",
                "hexdump -c",
                "od",
                "od -x",
                "od -b",
                "od -c",
                "od -tx1",
                "od -tx1 -c",
                "od -Ax -tx1z",
                "od -Ax -tx2",
                "od -Ad -tx4",
                "od -tx8",
                "od -tx2 --endian=big",
                "od -An -v -tx1",
                "od -An -v -x",
                "od -An -tx1",
                "od -An -x",
                "base64"
            })
    void aDumpReadsAsItsPlainHex(String tool) throws Exception {
        assertThat(bytes(UPDATE).length).isOdd();
        Run plain = Run.decode(bytes(UPDATE));
        assertThat(plain.all("announce")).containsExactly("65000:1:10.3.3.0/24");

        String dump = dump(tool, bytes(UPDATE));
        assertThat(Run.decode(dump.getBytes(UTF_8))).as(dump).isEqualTo(plain);
        assertThat(Run.rtc("decode", "--json", dump)).isEqualTo(plain);
    }

    @Test
    void linesThatNothingCountsAreNotGuessed() throws Exception {
        Run run = Run.decode(dump("od -An -tx1", bytes(UPDATE + UPDATE)).getBytes(UTF_8));

        assertThat(run.err()).contains("a * stands for lines", "-v");
        assertThat(run.status()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"xxd", "xxd -g1", "hexdump -C", "hexdump -v", "od -v", "od -Ax -tx1z -v", "od -tx1 -v"})
    void noOffsetAndNoTextIsTakenForData(String tool) throws Exception {
        var random = new Random(1);
        String likeHex = "0123456789abcdef    |>.\0";
        for (int length = 1; length <= 50; length++) {
            byte[] octets = new byte[length];
            for (int i = 0; i < length; i++) {
                octets[i] = (byte) likeHex.charAt(random.nextInt(likeHex.length()));
            }
            String dump = dump(tool, octets);
            assertThat(PastedHex.read(dump))
                    .extracting(HexBlock::octets)
                    .as(dump)
                    .containsExactly(octets);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"xxd", "hexdump -Cv", "od -Ax -tx1 -v"})
    void aDumpSurvivesMailChatAndTheShell(String tool) throws Exception {
        String dump = dump(tool, bytes(UPDATE));
        Stream.of(
                        "Here it is:\r\n" + dump.replace("\n", "\r\n") + "Any idea?\r\n",
                        dump.replaceAll("(?m)^", "> > "),
                        "```\n" + dump.replace(' ', '\u00a0') + "```",
                        dump.indent(4).strip(),
                        dump.replaceAll(" +", " "),
                        dump.replaceAll("\\s+", " "))
                .forEach(pasted -> assertThat(Run.decode(pasted.getBytes(UTF_8)))
                        .as(pasted)
                        .isEqualTo(Run.decode(bytes(UPDATE))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tshark -n -r - -x",
                "tshark -n -r - -x -V",
                "tshark -n -r - -x -P -Y bgp",
                "tcpdump -nr - -x",
                "tcpdump -nr - -X",
                "tcpdump -nr - -xx",
                "tcpdump -nr - -vvXX",
                "xxd"
            })
    void dumpedPacketsArePutTogetherAsInACapture(String tool) throws Exception {
        byte[] stream = bytes(membership(1) + UPDATE + KEEPALIVE);
        List<String> frames = List.of(frame(stream, 0, 49), frame(stream, 49, 100), frame(stream, 100, stream.length));
        Run run = Run.decode(Tools.filter(directory, tool, pcap(LITTLE_ENDIAN, 0xa1b2c3d4, 1, frames)));

        assertThat(run.err()).isEmpty();
        assertThat(run.all("type")).containsExactly("UPDATE", "UPDATE", "KEEPALIVE");
        assertThat(run.all("announce")).containsExactly("origin 65000 target:65000:1", "65000:1:10.3.3.0/24");
        assertThat(run.all("to")).containsOnly("127.0.0.1:179");
    }

    @Test
    void aFrameReadsAsOneStreamOfHexToo() {
        assertThat(Run.rtc("decode", "--json", frame(bytes(KEEPALIVE), 0, 19)).all("type"))
                .containsExactly("KEEPALIVE");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            xxd        | (?m)^00000020.*\\n | ''     | line 3 of the hex dump has the offset 00000030
            hexdump -C | 00 a0 02           | 00 g0 02 | line 2 of the hex dump has "g0 02
            hexdump    | (?s)(?<=\\*\\n).*  | ''     | is followed by a star, and by no offset
            od -tu1    | ^                  | ''     | line 2 of the hex dump
            od -d      | ^                  | ''     | line 1 of the hex dump
            od -An -tx1 | 00 a0 02          | 00 a1 02 | a * stands for lines that no offset counts
            """)
    void aDumpThatDoesNotAddUpIsRefused(String tool, String part, String replacement, String cause) throws Exception {
        String damaged =
                dump(tool, bytes(update("c063" + sized(1, "00".repeat(134))))).replaceFirst(part, replacement);
        Run run = Run.decode(damaged.getBytes(UTF_8));
        assertThat(run.err())
                .as(damaged)
                .contains(cause, "give plain hex such as")
                .hasLineCount(1);
        assertThat(run.json()).isEmpty();
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void aDumpThatReadsInTwoWaysIsRefused() throws Exception {
        assertThat(Run.rtc("decode", dump("xxd -e", bytes("0002fde800000001"))).err())
                .contains("xxd -e or of xxd -g4");
        assertThat(Run.rtc("decode", dump("od -x", new byte[64])).err()).contains("may be octal or hex");
    }

    @Test
    void aStarCannotStandForGigabytes() {
        assertThat(Run.rtc("decode", "00000000: " + "0000 ".repeat(8) + "\n*\nfffffff0: 00")
                        .err())
                .contains("more than 16 MiB");
    }

    private static String frame(byte[] stream, int from, int to) {
        String data = HexFormat.of().formatHex(stream, from, to);
        return ETHERNET + Captures.ipv4(Captures.tcp(40000, 179, 1000 + from, 1, ACK, data));
    }

    private String dump(String tool, byte[] octets) throws Exception {
        return new String(Tools.filter(directory, tool, octets), UTF_8);
    }
}
