package io.xrtc.bgp.netty;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.xrtc.bgp.CapabilityCodec;
import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Relation;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** What a handler adds to the speaker's OPEN, and what comes of it when the neighbor's is known. */
record Offer(CodePoints codePoints, Relation relation, Set<Form> forms, Consumer<SessionTerms.Builder> settings) {
    /** Returns the speaker's OPEN with our capabilities. */
    byte[] addTo(Open open, byte[] message) {
        if (open.families().stream().anyMatch(family -> codePoints.form(family).isPresent())) {
            throw new IllegalArgumentException("the speaker offers RTC itself; leave that to the RTC handler");
        }
        if (open.has(Open.MULTIPLE_LABELS)) {
            throw new IllegalArgumentException(
                    "the RTC handler reads one label a route; do not offer the Multiple Labels capability");
        }
        if (!isOffered(open)) {
            return message;
        }
        ByteBuf capabilities = Unpooled.buffer();
        forms.stream().sorted().forEach(form -> CapabilityCodec.encode(codePoints, form, capabilities));
        if (forms.contains(Form.EXTRA_RTC)) {
            CapabilityCodec.encodeXxc(codePoints, capabilities);
        }
        return open.with(ByteBufUtil.getBytes(capabilities));
    }

    /** Puts the speaker's OPEN, as it wrote it, together with the neighbor's. */
    Dialect agree(Open ours, Open theirs, Channel channel) {
        var peering = new Peering(
                relation,
                theirs.asn(),
                theirs.routerId(),
                address(channel.remoteAddress(), theirs),
                address(channel.localAddress(), ours));
        SessionTerms.Builder builder = SessionTerms.builder(peering, both(ours.families(), theirs.families()));
        settings.accept(builder);
        SessionTerms set = builder.build();
        if (!set.profile().extraFamilies().isEmpty()) {
            throw new IllegalArgumentException("the RTC handler filters the VPN families only; set no extraFamilies");
        }
        Set<Form> offered = isOffered(ours) ? forms : Set.of();
        boolean xxc = offered.contains(Form.EXTRA_RTC)
                && !theirs.values(codePoints.xxcCapability(), 0).isEmpty();
        Crossing rules = set.profile().crossing();
        builder.crossing(new Crossing(
                        rules.boundary(), xxc, rules.mode(), rules.keepOneTime(), rules.stripNonTransitiveIn()))
                .addPath(Set.of())
                .forms(offered.stream()
                        .filter(form -> theirs.families().contains(codePoints.family(form)))
                        .collect(Collectors.toSet()));
        return new Dialect(
                codePoints,
                builder.build(),
                ours.has(Open.FOUR_OCTET_AS) && theirs.has(Open.FOUR_OCTET_AS),
                ours.has(Open.ENHANCED_REFRESH) && theirs.has(Open.ENHANCED_REFRESH),
                ours.has(Open.EXTENDED_MESSAGE) && theirs.has(Open.EXTENDED_MESSAGE) ? 0xFFFF : 4096,
                both(ours.addPath(Open.SEND), theirs.addPath(Open.RECEIVE)));
    }

    /** An OPEN that names no family means IPv4 unicast, and would stop meaning that if we named one (RFC 4760). */
    private boolean isOffered(Open ours) {
        return !forms.isEmpty() && ours.has(Open.MULTIPROTOCOL);
    }

    private static Set<Family> both(Set<Family> ours, Set<Family> theirs) {
        return ours.stream().filter(theirs::contains).collect(Collectors.toUnmodifiableSet());
    }

    /** On a channel that is not IP, the BGP identifier stands in. */
    private static InetAddress address(SocketAddress end, Open open) {
        if (end instanceof InetSocketAddress inet) {
            return inet.getAddress();
        }
        try {
            return InetAddress.getByAddress(
                    ByteBuffer.allocate(4).putInt(open.routerId()).array());
        } catch (UnknownHostException impossible) {
            throw new AssertionError("four octets are an address", impossible);
        }
    }
}
