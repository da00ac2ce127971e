package io.xrtc.bgp.netty;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** A handler between a speaker and a neighbor that both talk hex, spelled from the specifications. */
final class Line {
    static final String VPNV4 = "000180";
    static final String RTC = "000184";
    static final String KEEPALIVE = message(4, "");

    /** The capabilities of VPNv4, and of four-octet AS 65000. */
    static final String PLAIN = "010400010080" + "41040000fde8";

    static final String WITH_RTC = PLAIN + "010400010084";

    /** ORIGIN IGP and an empty AS_PATH. */
    static final String PATH = "40010100" + "400200";

    final EmbeddedChannel channel;

    Line(ChannelHandler handler) {
        channel = new EmbeddedChannel(handler);
    }

    /** Goes through the handshake with these capabilities, and returns what the neighbor hears after it. */
    List<String> establish(String speaker, String neighbor, int routerId) {
        write(open(254, speaker));
        assertThat(receive(open(routerId, neighbor))).containsExactly(open(routerId, neighbor));
        assertThat(write(KEEPALIVE)).containsExactly(KEEPALIVE);
        assertThat(receive(KEEPALIVE)).containsExactly(KEEPALIVE);
        return sent();
    }

    /** The speaker writes these in one buffer. Returns what the neighbor hears. */
    List<String> write(String... messages) {
        channel.writeOutbound(buffer(String.join("", messages)));
        return sent();
    }

    /** The neighbor sends this. Returns what the speaker hears. */
    List<String> receive(String message) {
        channel.writeInbound(buffer(message));
        return drain(channel.inboundMessages());
    }

    /** The neighbor sends this. Returns what it hears in answer. */
    List<String> answer(String message) {
        receive(message);
        return sent();
    }

    List<String> sent() {
        channel.runPendingTasks();
        return drain(channel.outboundMessages());
    }

    void setWritable(boolean writable) {
        channel.unsafe().outboundBuffer().setUserDefinedWritability(1, writable);
    }

    static String message(int type, String body) {
        return "ff".repeat(16) + "%04x%02x".formatted(19 + body.length() / 2, type) + body;
    }

    static String open(int routerId, String capabilities) {
        return message(1, "04fde800f0%08x".formatted(routerId) + sized("02" + sized(capabilities)));
    }

    static String update(String attributes) {
        return message(2, "0000%04x".formatted(attributes.length() / 2) + attributes);
    }

    static String attribute(int flags, int type, String value) {
        return value.length() > 2 * 255
                ? "%02x%02x%04x".formatted(flags | 0x10, type, value.length() / 2) + value
                : "%02x%02x".formatted(flags, type) + sized(value);
    }

    static String announce(String family, String nlri, String attributes) {
        String nextHop = family.endsWith("80") ? "00".repeat(8) + "c0000201" : "c0000201";
        return update(attribute(0x80, 14, family + sized(nextHop) + "00" + nlri) + attributes);
    }

    /** With no NLRI, this is End-of-RIB. */
    static String withdraw(String family, String nlri) {
        return update(attribute(0x80, 15, family + nlri));
    }

    /** The NLRI of origin 65000 target:65000:n. */
    static String membership(int n) {
        return "60" + "0000fde8" + "0002fde8%08x".formatted(n);
    }

    static String ask(int n) {
        return announce(RTC, membership(n), PATH);
    }

    /** The attributes of a route with target:65000:n. */
    static String target(int n) {
        return PATH + attribute(0xC0, 16, "0002fde8%08x".formatted(n));
    }

    /** The NLRI of 65000:1:10.x.y.0/24 with label 16. */
    static String route(int n) {
        return "70" + "000101" + "0000fde800000001" + "0a%04x".formatted(n);
    }

    static String unroute(int n) {
        return "70" + "800000" + route(n).substring(8);
    }

    static String sized(String value) {
        return "%02x".formatted(value.length() / 2) + value;
    }

    static ByteBuf buffer(String hex) {
        return Unpooled.wrappedBuffer(ByteBufUtil.decodeHexDump(hex));
    }

    private static List<String> drain(Queue<Object> buffers) {
        List<String> messages = new ArrayList<>();
        while (buffers.poll() instanceof ByteBuf buffer) {
            messages.add(ByteBufUtil.hexDump(buffer));
            buffer.release();
        }
        return messages;
    }
}
