package io.xrtc.server.session;

import static java.util.stream.Collectors.toUnmodifiableSet;

import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.wire.Capability;
import io.xrtc.bgp.wire.Capability.AddPath;
import io.xrtc.bgp.wire.Capability.CodeOnly;
import io.xrtc.bgp.wire.Capability.ExtendedNextHop;
import io.xrtc.bgp.wire.Capability.FourOctetAsNumber;
import io.xrtc.bgp.wire.Capability.GracefulRestartCapability;
import io.xrtc.bgp.wire.Capability.Multiprotocol;
import io.xrtc.bgp.wire.MessageException;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.bgp.wire.Open;
import io.xrtc.core.Family;
import io.xrtc.core.path.Speaker;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.Families;
import io.xrtc.server.config.NeighborConfig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** What we offer one neighbor in our OPEN, and what its OPEN makes of that. */
final class Handshake {
    /** We keep nothing through a restart of our own, so we name no time and no family (RFC 4724 3). */
    private static final GracefulRestartCapability HELPER_ONLY = new GracefulRestartCapability(0, Set.of(), Set.of());

    private final NeighborConfig neighbor;
    private final CodePoints codePoints;
    private final CodeOnly xxc;
    private final Open ours;

    Handshake(Config config, NeighborConfig neighbor) {
        this.neighbor = neighbor;
        this.codePoints = config.codePoints();
        this.xxc = new CodeOnly(codePoints.xxcCapability());
        this.ours = offer(config.speaker());
    }

    NeighborConfig neighbor() {
        return neighbor;
    }

    Open ours() {
        return ours;
    }

    /** RFC 8654 4: having offered to take long messages, we take them, whatever the peer offers. */
    int maxReceivedLength() {
        return neighbor.extendedMessages() ? MessageHeader.MAX_EXTENDED_LENGTH : MessageHeader.MAX_LENGTH;
    }

    /** Tells whether the other settings would lead to the same TCP connection and the same OPENs. */
    boolean leadsToSameSession(Handshake other) {
        return terms().equals(other.terms());
    }

    private List<Object> terms() {
        return List.of(
                ours.asn(),
                ours.holdTime(),
                ours.routerId(),
                Set.copyOf(ours.capabilities()),
                neighbor.asn(),
                neighbor.port(),
                neighbor.localAddress(),
                neighbor.password(),
                neighbor.ttlSecurity());
    }

    String names(Collection<Family> families) {
        return String.join(" ", Families.names(families, codePoints));
    }

    private Open offer(Speaker speaker) {
        long asn = speaker.asnToward(neighbor.relation());
        var offers = new ArrayList<Capability>();
        neighbor.families().forEach(family -> offers.add(new Multiprotocol(family)));
        offers.add(CodeOnly.ROUTE_REFRESH);
        offers.add(CodeOnly.ENHANCED_REFRESH);
        offers.add(new FourOctetAsNumber(asn));
        Set<Family> overIpv6 = within(neighbor.families(), Stream.of(Family.IPV4, Family.VPNV4));
        if (!overIpv6.isEmpty()) {
            offers.add(new ExtendedNextHop(overIpv6));
        }
        Set<Family> memberships = within(neighbor.families(), Stream.of(Family.RTC, codePoints.extraRtc()));
        if (neighbor.addPath() && !memberships.isEmpty()) {
            offers.add(new AddPath(memberships, memberships));
        }
        if (neighbor.extendedMessages()) {
            offers.add(CodeOnly.EXTENDED_MESSAGES);
        }
        if (neighbor.gracefulRestart()) {
            offers.add(HELPER_ONLY);
        }
        if (neighbor.xxc()) {
            offers.add(xxc);
        }
        return new Open(asn, (int) neighbor.holdTime().toSeconds(), speaker.routerId(), offers);
    }

    /** Checks the peer's OPEN against the config (RFC 4271 6.2), and returns what both sides can do. */
    Negotiated accept(Open theirs) throws MessageException {
        checkIdentity(theirs);
        Set<Family> families = commonFamilies(theirs);
        return new Negotiated(
                theirs.asn(),
                theirs.routerId(),
                families,
                theirs.all(FourOctetAsNumber.class).findAny().isPresent(),
                theirs.has(CodeOnly.ROUTE_REFRESH),
                theirs.has(CodeOnly.ENHANCED_REFRESH),
                bothHave(theirs, CodeOnly.EXTENDED_MESSAGES)
                        ? MessageHeader.MAX_EXTENDED_LENGTH
                        : MessageHeader.MAX_LENGTH,
                bothHave(theirs, xxc),
                withPathIds(families, ours, theirs),
                withPathIds(families, theirs, ours),
                within(families, named(theirs, ExtendedNextHop.class, ExtendedNextHop::families)),
                neighbor.gracefulRestart() ? restartTerms(families, theirs) : Optional.empty());
    }

    /** Tells which of two colliding connections stays: the one that we opened, or the peer's (RFC 6286 2.3). */
    boolean weOutrank(Negotiated peer) {
        int order = Integer.compareUnsigned(ours.routerId(), peer.peerRouterId());
        return order == 0 ? ours.asn() > peer.peerAs() : order > 0;
    }

    private void checkIdentity(Open theirs) throws MessageException {
        if (theirs.asn() != neighbor.asn()) {
            throw new MessageException(
                    Notification.BAD_PEER_AS,
                    "the peer is in AS " + theirs.asn() + ", but the config says " + neighbor.asn());
        }
        // RFC 6286 2.2: an identifier need only be unique inside its AS, which a confederation is as a whole.
        if (theirs.routerId() == ours.routerId() && !neighbor.relation().isExternal()) {
            throw new MessageException(
                    Notification.BAD_IDENTIFIER,
                    "the peer has our own router ID, " + Addresses.dotted(ours.routerId()));
        }
    }

    private Set<Family> commonFamilies(Open theirs) throws MessageException {
        var offered = theirs.all(Multiprotocol.class).map(Multiprotocol::family).toList();
        // A speaker that names no family is a plain RFC 4271 one.
        Set<Family> common = within(neighbor.families(), offered.isEmpty() ? Stream.of(Family.IPV4) : offered.stream());
        if (common.isEmpty()) {
            throw new MessageException(
                    Open.lacking(ours.all(Multiprotocol.class).toList()),
                    "no family in common: the peer offers [" + names(offered) + "], and the config ["
                            + names(neighbor.families()) + "]");
        }
        return common;
    }

    private boolean bothHave(Open theirs, Capability capability) {
        return ours.has(capability) && theirs.has(capability);
    }

    private static Set<Family> withPathIds(Set<Family> families, Open sender, Open receiver) {
        Set<Family> sendable = within(families, named(sender, AddPath.class, AddPath::send));
        return within(sendable, named(receiver, AddPath.class, AddPath::receive));
    }

    /** RFC 4724 3: of several such capabilities, the last one counts. */
    private static Optional<GracefulRestart> restartTerms(Set<Family> families, Open theirs) {
        return theirs.all(GracefulRestartCapability.class)
                .reduce((earlier, later) -> later)
                .map(terms -> new GracefulRestart(
                        Duration.ofSeconds(terms.seconds()),
                        within(families, terms.families().stream()),
                        within(families, terms.forwardingKept().stream())));
    }

    private static <C extends Capability> Stream<Family> named(
            Open open, Class<C> kind, Function<C, Set<Family>> families) {
        return open.all(kind).map(families).flatMap(Set::stream);
    }

    private static Set<Family> within(Set<Family> allowed, Stream<Family> families) {
        return families.filter(allowed::contains).collect(toUnmodifiableSet());
    }
}
