package io.xrtc.bgp.netty;

import io.netty.channel.Channel;
import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.wire.Capability;
import io.xrtc.bgp.wire.Capability.CodeOnly;
import io.xrtc.bgp.wire.MessageException;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.Open;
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
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The capabilities that a handler adds to the speaker's OPEN, and their negotiation with the neighbor's. */
record CapabilityOffer(
        CodePoints codePoints, Relation relation, Set<Form> forms, Consumer<SessionTerms.Builder> settings) {
    /** RFC 8277 2.1. */
    private static final int MULTIPLE_LABELS = 8;

    /** Returns the speaker's OPEN with our capabilities. */
    byte[] addTo(Open open, byte[] message) throws MessageException {
        if (open.families().stream().anyMatch(family -> codePoints.form(family).isPresent())) {
            throw new IllegalArgumentException("the speaker offers RTC itself; leave that to the RTC handler");
        }
        if (Open.hasCapability(RtcHandler.body(message), MULTIPLE_LABELS)) {
            throw new IllegalArgumentException(
                    "the RTC handler reads one label a route; do not offer the Multiple Labels capability");
        }
        if (!isOffered(open)) {
            return message;
        }
        List<Capability> capabilities = new ArrayList<>();
        forms.stream()
                .sorted()
                .forEach(form -> capabilities.add(new Capability.Multiprotocol(codePoints.family(form))));
        if (forms.contains(Form.EXTRA_RTC)) {
            capabilities.add(new CodeOnly(codePoints.xxcCapability()));
        }
        Set<Family> memberships = forms.stream().map(codePoints::family).collect(Collectors.toSet());
        List<Capability> extended = new MembershipCapabilities(open, memberships).extended();
        capabilities.addAll(extended);
        Set<Integer> replaced = extended.stream().map(Capability::code).collect(Collectors.toSet());
        return Open.withCapabilities(RtcHandler.body(message), capabilities, replaced);
    }

    /** Negotiates from the OPEN that {@link #addTo} returned, and the neighbor's. */
    NegotiatedSession negotiate(Open ours, Open theirs, Channel channel) {
        var peering = new Peering(
                relation,
                theirs.asn(),
                theirs.routerId(),
                address(channel.remoteAddress(), theirs),
                address(channel.localAddress(), ours));
        Set<Family> families = both(ours.families(), theirs.families());
        Set<Family> routeFamilies = families.stream()
                .filter(family -> codePoints.form(family).isEmpty())
                .collect(Collectors.toSet());
        SessionTerms.Builder builder = SessionTerms.builder(peering, routeFamilies);
        settings.accept(builder);
        SessionTerms set = builder.build();
        if (!set.profile().extraFamilies().isEmpty()) {
            throw new IllegalArgumentException("the RTC handler filters the VPN families only; set no extraFamilies");
        }
        Set<Form> offered = isOffered(ours) ? forms : Set.of();
        boolean xxc = offered.contains(Form.EXTRA_RTC) && theirs.has(new CodeOnly(codePoints.xxcCapability()));
        Crossing rules = set.profile().crossing();
        builder.crossing(new Crossing(
                        rules.boundary(), xxc, rules.mode(), rules.keepOneTime(), rules.stripNonTransitiveIn()))
                .addPath(formsIn(both(families, ours.addPathToward(theirs))))
                .forms(formsIn(families));
        return new NegotiatedSession(
                codePoints,
                builder.build(),
                ours.hasFourOctetAs() && theirs.hasFourOctetAs(),
                ours.has(CodeOnly.ENHANCED_REFRESH) && theirs.has(CodeOnly.ENHANCED_REFRESH),
                ours.has(CodeOnly.EXTENDED_MESSAGES) && theirs.has(CodeOnly.EXTENDED_MESSAGES)
                        ? MessageHeader.MAX_EXTENDED_LENGTH
                        : MessageHeader.MAX_LENGTH,
                ours.addPathToward(theirs),
                theirs.addPathToward(ours),
                NegotiatedRestart.of(ours, theirs));
    }

    private Set<Form> formsIn(Set<Family> families) {
        return forms.stream()
                .filter(form -> families.contains(codePoints.family(form)))
                .collect(Collectors.toSet());
    }

    /** An OPEN that names no family means IPv4 unicast, and would stop meaning that if we named one (RFC 4760). */
    private boolean isOffered(Open ours) {
        return !forms.isEmpty() && !ours.families().isEmpty();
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
