package io.xrtc.server.decode;

import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static io.xrtc.server.decode.Captures.ACK;
import static io.xrtc.server.decode.Captures.SYN;
import static io.xrtc.server.decode.Captures.back;
import static io.xrtc.server.decode.Captures.forth;
import static io.xrtc.server.decode.Captures.mrt;
import static io.xrtc.server.decode.Captures.pcap;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.testpeer.Octets;
import io.xrtc.server.fuzz.Target;
import io.xrtc.server.protocol.MessageTarget;
import io.xrtc.server.protocol.UpdateTarget;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Whatever a file holds, {@code rtc decode} ends with a declared error or none, and has then printed a JSON array of
 * all its items, or text that cannot drive a terminal.
 */
public final class CaptureTarget implements Target {
    private static final DissectionContext DIALECT = new DissectionContext(
            CodePoints.DEFAULT, DissectionContext.AsSize.UNKNOWN, PathIds.assumed(family -> false));
    private static final ObjectMapper JSON = new ObjectMapper();

    @Override
    public Stream<byte[]> seeds() throws IOException {
        String open = Captures.open("0104 00010084 4504 00018403 4104 0000fde8");
        String attributes = sized(2, "40010100");
        Stream<byte[]> others = Stream.of(
                pcap(
                        forth(0, SYN, ""),
                        forth(1 + open.length() / 2, ACK, Captures.membership(1)),
                        forth(1, ACK, open),
                        back(0, 1, open)),
                pcap(
                        ByteOrder.BIG_ENDIAN,
                        0xa1b23c4d,
                        1,
                        List.of("00".repeat(12) + "8100 0001 0800" + forth(0, ACK, open))),
                pcap("60000000 0027 06 40" + "01".repeat(32) + Captures.tcp(179, 40000, 0, 0, ACK, KEEPALIVE)),
                bytes(mrt(12, 1, "0000 0000 0a000000 08 01 00000001 c0000201 fde8" + attributes)),
                bytes(mrt(13, 1, "c00002fe 0000 0001 02 c0000201 c0000209 00010000")
                        + mrt(13, 10, "00000000 20 20010db8 0001 0000 00000001 00000003" + attributes)
                        + mrt(13, 12, "00000001 000184 00000004 00 0001 0000 00000001" + attributes)),
                Captures.gzip(bytes(open)),
                ("0000000 " + "ffff ".repeat(8) + "\n*\n0000020 1300 0004\n0000023\n").getBytes(UTF_8),
                ("1:2 a: " + "ff ".repeat(16) + "\n1:3 a: 00 13 04\n").getBytes(UTF_8),
                "\"\\xff\\0a\" {0x01, 0x02}".getBytes(UTF_8),
                "60 0000fde8 0x0002fde800000001".getBytes(UTF_8));
        return Stream.of(
                        others,
                        FileFormatsTest.files(),
                        new MessageTarget().seeds(),
                        UpdateTarget.messages().map(Octets::bytes))
                .flatMap(Function.identity());
    }

    @Override
    public void check(byte[] input) throws IOException {
        boolean json = input.length % 2 == 0;
        var printed = new StringWriter();
        var report = new ItemPrinter(new PrintWriter(printed), json);
        try (report) {
            new Decoder(report, DIALECT, Optional.empty()).read(new ByteArrayInputStream(input), 1 << 20);
        } catch (IOException | IllegalArgumentException refusal) {
            assertThat(refusal).hasMessageMatching("(?s).*(input|interface|hex|gzip|bzip2).*");
        }
        if (json) {
            assertThat(JSON.readTree(printed.toString()).size()).isEqualTo(report.items());
        } else {
            assertThat(printed.toString()
                            .chars()
                            .filter(Character::isISOControl)
                            .allMatch(each -> each == '\n'))
                    .as("only line ends among the control characters")
                    .isTrue();
        }
    }
}
