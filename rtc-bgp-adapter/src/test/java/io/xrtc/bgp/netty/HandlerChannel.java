package io.xrtc.bgp.netty;

import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Buffers.buffer;
import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.xrtc.bgp.testpeer.Attributes;
import io.xrtc.bgp.testpeer.MessageBuilder;
import io.xrtc.bgp.testpeer.Nlri;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** The handler in an embedded channel, between a speaker and a neighbor that the test plays in hex. */
final class HandlerChannel {
    static final String VPNV4 = "000180";
    static final String RTC = "000184";

    /** The capabilities of VPNv4, and of four-octet AS 65000. */
    static final String PLAIN = "010400010080" + "41040000fde8";

    static final String WITH_RTC = PLAIN + "010400010084";

    /** ORIGIN IGP and an empty AS_PATH. */
    static final String PATH = "40010100" + "400200";

    final EmbeddedChannel channel;

    HandlerChannel(ChannelHandler handler) {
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

    static String open(int routerId, String capabilities) {
        return MessageBuilder.open(65_000, 240, routerId, capabilities);
    }

    static String announce(String family, String nlri, String attributes) {
        String address = family.equals("000280") ? "00".repeat(10) + "ffffc0000201" : "c0000201";
        String nextHop = family.endsWith("80") ? "00".repeat(8) + address : address;
        return update(attribute(0x80, 14, family + sized(nextHop) + "00" + nlri) + attributes);
    }

    /** With no NLRI, this is End-of-RIB. */
    static String withdraw(String family, String nlri) {
        return update(attribute(0x80, 15, family + nlri));
    }

    /** The NLRI of origin 65000 target:65000:n. */
    static String membership(int n) {
        return Nlri.member(Attributes.target(n)).octets();
    }

    static String ask(int n) {
        return announce(RTC, membership(n), PATH);
    }

    /** The attributes of a route with target:65000:n. */
    static String target(int n) {
        return PATH + extended(Attributes.target(n));
    }

    /** The NLRI of 65000:1:10.x.y.0/24 with label 16. */
    static String route(int n) {
        return Nlri.vpnv4Subnet(n).octets();
    }

    static String unroute(int n) {
        return Nlri.vpnv4Subnet(n).withdrawalOctets();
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
