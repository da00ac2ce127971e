package io.xrtc.server.decode;

import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.bgp.testpeer.Octets.sized;

import io.xrtc.bgp.testpeer.MessageBuilder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/** Builds the inputs of {@code rtc decode} in hex: sample messages, and the packets and files that carry them. */
final class Captures {

    static final int SYN = 0x02;
    static final int ACK = 0x10;

    private Captures() {}

    static String open(String capabilities) {
        return MessageBuilder.open(65_000, 90, 0xc0000201, capabilities);
    }

    static String reach(String family, String nlri) {
        return "900e" + sized(2, family + "04 c0000201 00" + nlri);
    }

    /** An UPDATE that announces the RTC membership for target 65000:n. */
    static String membership(int n) {
        return update(reach("000184", "60 0000fde8 0002fde8 %08x".formatted(n)));
    }

    static String tcp(int fromPort, int toPort, int sequence, int acknowledged, int flags, String data) {
        return "%04x%04x%08x%08x50%02xffff00000000".formatted(fromPort, toPort, sequence, acknowledged, flags) + data;
    }

    static String ipv4(String tcp) {
        return "4500%04x00000000 4006 0000 7f000001 7f000001".formatted(20 + bytes(tcp).length) + tcp;
    }

    /** A raw IP packet toward a speaker on a high port. */
    static String forth(int sequence, int flags, String data) {
        return ipv4(tcp(40000, 1790, sequence, 0, flags, data));
    }

    static String back(int sequence, int acknowledged, String data) {
        return ipv4(tcp(1790, 40000, sequence, acknowledged, ACK, data));
    }

    static byte[] pcap(String... rawIpPackets) {
        return pcap(ByteOrder.LITTLE_ENDIAN, 0xa1b2c3d4, 101, List.of(rawIpPackets));
    }

    /** Each packet is captured at one second and five ticks. */
    static byte[] pcap(ByteOrder order, int magic, int linkType, List<String> packets) {
        var file = ByteBuffer.allocate(24
                        + packets.stream()
                                .mapToInt(each -> 16 + bytes(each).length)
                                .sum())
                .order(order);
        file.putInt(magic)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(65535)
                .putInt(linkType);
        for (String packet : packets) {
            byte[] octets = bytes(packet);
            file.putInt(1).putInt(5).putInt(octets.length).putInt(octets.length).put(octets);
        }
        return file.array();
    }

    static String mrt(int type, int subtype, String body) {
        return "00000001%04x%04x".formatted(type, subtype) + sized(4, body);
    }

    static byte[] gzip(byte[] octets) throws IOException {
        var packed = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(packed)) {
            out.write(octets);
        }
        return packed.toByteArray();
    }
}
