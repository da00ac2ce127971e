package io.xrtc.server.decode;

import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static io.xrtc.server.decode.Captures.ACK;
import static io.xrtc.server.decode.Captures.forth;
import static io.xrtc.server.decode.Captures.gzip;
import static io.xrtc.server.decode.Captures.membership;
import static io.xrtc.server.decode.Captures.mrt;
import static io.xrtc.server.decode.Captures.pcap;
import static io.xrtc.server.decode.Captures.reach;
import static java.nio.ByteOrder.BIG_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.CodePoints;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FileFormatsTest {
    private static final String FIRST = "origin 65000 target:65000:1";
    private static final String SECOND = "origin 65000 target:65000:2";
    private static final String PEERS = "0000fde8 0000fde9 0000 0001 c0000201 c0000202";
    private static final List<String> PACKETS =
            List.of(forth(0, ACK, membership(1)), forth(membership(1).length() / 2, ACK, membership(2)));

    /** Each holds the same two memberships. */
    static Stream<byte[]> files() {
        return Stream.of(
                pcap(PACKETS.toArray(String[]::new)),
                pcapng(),
                bytes(mrt(16, 4, PEERS + membership(1)) + mrt(17, 4, "00000005" + PEERS + membership(2))),
                bytes(membership(1) + membership(2)));
    }

    @ParameterizedTest
    @MethodSource("files")
    void eachFormatIsKnownByItsStartGzippedOrNot(byte[] file) throws IOException {
        Run plain = Run.decode(file);
        assertThat(plain.all("announce")).containsExactly(FIRST, SECOND);
        assertThat(plain.status()).isZero();
        assertThat(Run.decode(gzip(file))).isEqualTo(plain);
    }

    @ParameterizedTest
    @MethodSource("files")
    void aCutOffFilePrintsWhatItHoldsAndSaysWhereItEnds(byte[] file) {
        Run run = Run.decode(Arrays.copyOf(file, file.length - 10));
        assertThat(run.all("announce")).containsExactly(FIRST);
        assertThat(run.all("mp-next-hop")).hasSize(2);
        assertThat(run.all("errors")).anyMatch(error -> error.startsWith("the message claims 49 octets, and has "));
        assertThat(run.err()).containsAnyOf("ends at octet " + (file.length - 10) + ", inside", "errors in 1 of 2");
        assertThat(run.status()).isOne();
    }

    @ParameterizedTest
    @MethodSource("files")
    void damageEndsInAMessageNeverInACrash(byte[] file) {
        var random = new Random(1);
        var dialect = new DissectionContext(
                CodePoints.DEFAULT, DissectionContext.AsSize.UNKNOWN, PathIds.assumed(family -> false));
        for (int round = 0; round < 1500; round++) {
            byte[] damaged = Arrays.copyOf(file, round < file.length ? round + 1 : file.length);
            damaged[random.nextInt(damaged.length)] =
                    (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(16));
            var report = new ItemPrinter(new PrintWriter(Writer.nullWriter()), false);
            try {
                new Decoder(report, dialect, Optional.empty()).read(new ByteArrayInputStream(damaged), 1 << 20);
            } catch (IOException | IllegalArgumentException refusal) {
                assertThat(refusal).hasMessageMatching(".*(input|interface|hex).*");
            }
        }
    }

    @Test
    void aCutOffGzipStreamPrintsWhatItHolds() throws IOException {
        byte[] packed = gzip(pcap(PACKETS.toArray(String[]::new)));
        Run run = Run.decode(Arrays.copyOf(packed, packed.length - 4));
        assertThat(run.all("announce")).containsExactly(FIRST, SECOND);
        assertThat(run.err()).contains("the gzip stream is cut off");
        assertThat(Run.decode(Arrays.copyOf(packed, 5)).err()).contains("inside its gzip header");
    }

    @Test
    void aDamagedGzipHeaderIsNamedAsThat() {
        assertThat(Run.decode(bytes("1f8b 09 00 00000000 0000")).err())
                .contains("the gzip header of the input is damaged");
    }

    @Test
    void everyMemberOfAGzipFileIsRead() throws IOException {
        var hex = HexFormat.of();
        byte[] two = bytes(hex.formatHex(gzip(bytes(membership(1)))) + hex.formatHex(gzip(bytes(membership(2)))));
        assertThat(Run.decode(two).all("announce")).containsExactly(FIRST, SECOND);
    }

    @Test
    void unpackingStopsAtTheLimit() throws IOException {
        byte[] packed = gzip(Arrays.copyOf(bytes(KEEPALIVE), 3 << 20));
        Run run = Run.decode(packed, "--max-unpacked", "2");
        assertThat(run.err()).contains("unpacks to more than 2 MiB", "--max-unpacked");
        assertThat(run.all("type")).startsWith("KEEPALIVE");
        assertThat(run.status()).isOne();
    }

    @Test
    void everyStreamOfABzip2FileIsReadUpToDamage(@TempDir Path directory) throws Exception {
        String first = hex(Tools.filter(directory, "bzip2", bytes(mrt(16, 4, PEERS + membership(1)))));
        String second = hex(Tools.filter(directory, "bzip2", bytes(mrt(16, 4, PEERS + membership(2)))));
        Run whole = Run.decode(bytes(first + second));
        assertThat(whole.all("announce")).containsExactly(FIRST, SECOND);
        assertThat(whole.status()).isZero();

        Run cut = Run.decode(bytes(first + second.substring(0, 80)));
        assertThat(cut.all("announce")).containsExactly(FIRST);
        assertThat(cut.err()).contains("the bzip2 stream is cut off").hasLineCount(1);

        for (int at = 0; at < first.length() / 2 - 1; at++) {
            byte[] damaged = bytes(first);
            damaged[at] ^= 0x10;
            assertThat(Run.decode(damaged).err()).doesNotContain("internal error");
        }
    }

    @Test
    void bzip2StopsAtTheLimitToo(@TempDir Path directory) throws Exception {
        byte[] packed = Tools.filter(directory, "bzip2", Arrays.copyOf(bytes(KEEPALIVE), 3 << 20));
        Run run = Run.decode(packed, "--max-unpacked", "2");
        assertThat(run.err()).contains("unpacks to more than 2 MiB");
        assertThat(run.all("type")).startsWith("KEEPALIVE");
    }

    @Test
    void anAbsurdLengthIsNotAllocated() {
        assertThat(Run.decode(bytes("00000001 0010 0004 7fffffff")).err())
                .contains("MRT record 1 cannot have 2147483647 octets");
    }

    @ParameterizedTest
    @CsvSource({"'', is empty", "425a6839, bzip2 block of the input is cut off", "0001020304050607, none of pcap"})
    void whatCannotBeReadIsNamed(String hex, String cause) {
        Run run = Run.decode(bytes(hex));
        assertThat(run.err()).contains(cause).hasLineCount(1);
        assertThat(run.status()).isOne();
    }

    @ParameterizedTest
    @CsvSource({
        "0, 02000000",
        "1, 000000000001 000000000002 0800",
        "1, 000000000001 000000000002 88a8 0001 8100 0002 8847 00010040 00011140",
        "9, ff03 0021",
        "9, 21",
        "104, 0f00 0800",
        "113, 0000 0304 0006 0000000000000000 0800",
        "178, 4d4743 00 000000000001 000000000002 0800",
        "178, 4d4743 81 0003 030101 000000000001 000000000002 8100 0002 0800",
        "178, 4d4743 83 0003 030101 02000000",
        "178, 4d4743 02 00000005 00011140",
        "179, 4d4743 00 ff03 0021",
        "181, 4d4743 00 0f00 0800",
        "137, 4d4743 02 02000000",
        "239, 02000000 0800 0100 08000100 0500 0a00 00000000 5d00 0900",
        "239, 02000000 0008 0001 08000100 005d 0009",
        "276, 0800 0000 00000001 0304 00 06 0000000000000000"
    })
    void eachLinkLayerIsSkippedAndSoIsItsPadding(int linkType, String header) {
        Run run = Run.decode(pcap(BIG_ENDIAN, 0xa1b23c4d, linkType, List.of(header + PACKETS.get(0) + "0000")));
        assertThat(run.all("announce")).containsExactly(FIRST);
        assertThat(run.all("time")).containsExactly("1970-01-01T00:00:01.000000005Z");
        assertThat(run.status()).isZero();
    }

    @Test
    void anUnknownLinkLayerIsNamedOnce() {
        assertThat(Run.decode(pcap(BIG_ENDIAN, 0xa1b2c3d4, 147, PACKETS)).all("errors"))
                .containsExactly("packets of link type 147 cannot be read");
    }

    @Test
    void ipv6AndItsExtensionHeadersAreRead() {
        String payload = "0600 000000000000" + Captures.tcp(179, 40000, 0, 0, ACK, KEEPALIVE);
        String address = "20010db8000000000000000000000001";
        String packet = "60000000 %04x 00 40".formatted(bytes(payload).length) + address + address + payload;
        assertThat(Run.decode(pcap(packet)).all("from")).containsExactly("[2001:db8::1]:179");
    }

    @Test
    void pcapngTimesFollowTheResolutionOfTheirInterface() {
        assertThat(Run.decode(pcapng()).all("time")).containsOnly("1970-01-01T00:00:01.500Z");
    }

    @Test
    void mrtSubtypesSayWhoSentWhatInWhichDialect() {
        String narrow = "fde8 fde9 0000 0001 c0000201 c0000202";
        Run run = Run.decode(bytes(
                mrt(16, 10, narrow + update("40020a 0202 0001 0002 0201 0003" + reach("000184", "00000007 00")))));
        assertThat(run.all("from")).containsExactly("192.0.2.2 AS65001");
        assertThat(run.all("as-path")).containsExactly("1 2 3");
        assertThat(run.all("path-id")).containsExactly("7");
    }

    @Test
    void mrtTablesOfEachAgeAreRead() {
        String attributes = sized(2, "40010100");
        Run run = Run.decode(bytes(mrt(12, 1, "0000 0000 0a000000 08 01 00000001 c0000201 fde8" + attributes)
                + mrt(13, 1, "c00002fe 0000 0001 02 c0000201 c0000209 00010000")
                + mrt(13, 10, "00000000 20 20010db8 0001 0000 00000001 00000003" + attributes)
                + mrt(13, 12, "00000001 000184 00000004 00 0001 0000 00000001" + attributes)
                + mrt(11, 0, "00")));
        assertThat(run.all("route")).containsExactly("10.0.0.0/8", "2001:db8::/32", "rtc default");
        assertThat(run.all("peer")).containsExactly("192.0.2.1 AS65000", "192.0.2.9 AS65536", "192.0.2.9 AS65536");
        assertThat(run.all("path-id")).containsExactly("3", "4");
        assertThat(run.all("origin")).containsExactly("igp", "igp", "igp");
        assertThat(run.all("note")).containsExactly("skipped 1 octet of type 11, subtype 0");
    }

    /** Big-endian, in milliseconds, with a block of an unknown type. */
    private static byte[] pcapng() {
        var file = new StringBuilder(block(0x0a0d0d0a, "1a2b3c4d 0001 0000 ffffffffffffffff")
                + block(1, "0065 0000 0000ffff 0002 0002 6c6f0000 0009 0001 03000000 00000000")
                + block(99, "00"));
        for (String packet : PACKETS) {
            file.append(block(6, "00000000 00000000 000005dc %08x".formatted(bytes(packet).length) + sized(4, packet)));
        }
        return bytes(file.toString());
    }

    private static String block(int type, String body) {
        int padding = -bytes(body).length & 3;
        String length = "%08x".formatted(12 + bytes(body).length + padding);
        return "%08x".formatted(type) + length + body + "00".repeat(padding) + length;
    }
}
