package io.xrtc.server.decode;

import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static io.xrtc.server.decode.Captures.ACK;
import static io.xrtc.server.decode.Captures.gzip;
import static io.xrtc.server.decode.Captures.mrt;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.server.launch.Servers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small files that stand for much, given to {@code ./rtc decode} with a small heap. Each ends in one plain line. */
@Timeout(240)
class DecodeLimitsIT {
    @TempDir
    Path directory;

    private Path input;
    private OutputStream file;

    @BeforeEach
    void open() throws IOException {
        input = directory.resolve("input");
        file = Files.newOutputStream(input);
    }

    @Test
    void aGzipFileIsUnpackedUpToAGibibyte() throws Exception {
        file.write(gzip(Captures.pcap()));
        byte[] mebibyte = gzip(Arrays.copyOf(packetHeader(1 << 20), 16 + (1 << 20)));
        for (int i = 0; i < 2048; i++) {
            file.write(mebibyte);
        }

        assertThat(decode()).isEqualTo("rtc: the input unpacks to more than 1024 MiB; to go on, raise --max-unpacked");
    }

    /** 240 MB in all: each connection has the start of a message, or the same behind a hole. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void whatWaitsInThousandsOfConnectionsIsBounded(int sequence) throws Exception {
        String unfinished = "ff".repeat(16) + "fe00 03";
        byte[] rest = gzip(new byte[60_000 - 19]);
        file.write(gzip(Captures.pcap()));
        for (int port = 10_000; port < 14_000; port++) {
            String syn = Captures.ipv4(Captures.tcp(port, 179, 0, 0, Captures.SYN, ""));
            byte[] data = bytes(Captures.ipv4(Captures.tcp(port, 179, sequence, 0, ACK, unfinished)));
            ByteBuffer.wrap(data).putShort(2, (short) 60_040);
            file.write(gzip(ByteBuffer.allocate(16 + 40 + 16 + data.length)
                    .put(packetHeader(40))
                    .put(bytes(syn))
                    .put(packetHeader(60_040))
                    .put(data)
                    .array()));
            file.write(rest);
        }

        assertThat(decode()).startsWith("rtc: errors in " + 4000 * sequence + " of ");
    }

    @Test
    void theDensestRecordThatIsAllowedIsDissectedAndALongerOneRefused() throws Exception {
        String path = "0000 00000001" + sized(2, "c06300".repeat(21_000));
        file.write(bytes(mrt(13, 2, "00000000 08 0a 0010" + path.repeat(16))));
        file.write(bytes("00000001 000d 0002 00100001"));

        assertThat(decode()).endsWith("MRT record 2 cannot have 1048577 octets");
    }

    @Test
    void hexIsReadUpToSixteenMebibytes() throws Exception {
        file.write("00".repeat((8 << 20) + 1).getBytes(UTF_8));

        assertThat(decode()).contains("text of more than 16 MiB is not read as hex");
    }

    @Test
    void hexOfMoreMembershipsThanAMessageHoldsIsRefused() throws Exception {
        file.write("00".repeat(8 << 20).getBytes(UTF_8));

        assertThat(decode("--as", "rtc")).contains("more rtc than a BGP message holds");
    }

    private static byte[] packetHeader(int length) {
        return ByteBuffer.allocate(16)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(0)
                .putInt(length)
                .putInt(length)
                .array();
    }

    /** Returns the line on standard error. */
    private String decode(String... options) throws IOException, InterruptedException {
        file.close();
        var command = Servers.rtcWith("-Xmx192m", "decode", input.toString());
        command.command().addAll(List.of(options));

        Process rtc = command.redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
        String error = new String(rtc.getErrorStream().readAllBytes(), UTF_8);

        assertThat(rtc.waitFor())
                .as("the exit status, which is 3 without memory")
                .isIn(1, 2);
        assertThat(error).hasLineCount(1);
        return error.strip();
    }
}
