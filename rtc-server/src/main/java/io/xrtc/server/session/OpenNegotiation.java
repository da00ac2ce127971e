package io.xrtc.server.session;

import static java.util.stream.Collectors.toUnmodifiableSet;

import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.wire.Capability;
import io.xrtc.bgp.wire.Capability.AddPath;
import io.xrtc.bgp.wire.Capability.CodeOnly;
import io.xrtc.bgp.wire.Capability.ExtendedNextHop;
import io.xrtc.bgp.wire.Capability.FourOctetAsNumber;
import io.xrtc.bgp.wire.Capability.Multiprotocol;
import io.xrtc.bgp.wire.MessageException;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.bgp.wire.Open;
import io.xrtc.core.Family;
import io.xrtc.core.path.Speaker;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.FamilyNames;
import io.xrtc.server.config.NeighborConfig;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Builds our OPEN for one neighbor, checks the neighbor's OPEN, and negotiates the capabilities (RFC 5492). */
public final class OpenNegotiation {
    private final NeighborConfig neighbor;
    private final CodePoints codePoints;
    private final CodeOnly xxc;
    private final RestartNegotiation restart;
    private final Speaker speaker;
    private final Open ours;

    OpenNegotiation(Config config, NeighborConfig neighbor) {
        this.neighbor = neighbor;
        this.codePoints = config.codePoints();
        this.xxc = new CodeOnly(codePoints.xxcCapability());
        this.restart = new RestartNegotiation(neighbor);
        this.speaker = config.speaker();
        this.ours = buildOpen(false);
    }

    /** Tells whether new settings change the TCP connection or our OPEN, so that a reload resets the session. */
    public static boolean needsReset(Config config, NeighborConfig old, NeighborConfig next) {
        return !new OpenNegotiation(config, old).isSameSession(new OpenNegotiation(config, next));
    }

    /** Returns the OPEN that a neighbor is sent. */
    public static Open offer(Config config, NeighborConfig neighbor) {
        return new OpenNegotiation(config, neighbor).ours;
    }

    NeighborConfig neighbor() {
        return neighbor;
    }

    Open ours() {
        return ours;
    }

    /** Returns our OPEN with the Restart State bit (RFC 4724 3), which is no part of a session's identity. */
    Open oursAfterRestart() {
        return buildOpen(true);
    }

    /** RFC 8654 4: if we offered Extended Messages, we accept them, whatever the peer offers. */
    int maxReceivedLength() {
        return neighbor.extendedMessages() ? MessageHeader.MAX_EXTENDED_LENGTH : MessageHeader.MAX_LENGTH;
    }

    /** Tells whether the other settings would lead to the same TCP connection and the same OPENs. */
    boolean isSameSession(OpenNegotiation other) {
        return sessionIdentity().equals(other.sessionIdentity());
    }

    private List<Object> sessionIdentity() {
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

    String familyNames(Collection<Family> families) {
        return String.join(" ", FamilyNames.names(families, codePoints));
    }

    private Open buildOpen(boolean restarted) {
        long asn = speaker.asnToward(neighbor.relation());
        var capabilities = new ArrayList<Capability>();
        neighbor.families().forEach(family -> capabilities.add(new Multiprotocol(family)));
        capabilities.add(CodeOnly.ROUTE_REFRESH);
        capabilities.add(CodeOnly.ENHANCED_REFRESH);
        capabilities.add(new FourOctetAsNumber(asn));
        Set<Family> overIpv6 = intersect(neighbor.families(), Stream.of(Family.IPV4, Family.VPNV4));
        if (!overIpv6.isEmpty()) {
            capabilities.add(new ExtendedNextHop(overIpv6));
        }
        var addPath =
                new AddPath(offeredAddPath(neighbor.addPathSend() > 0), offeredAddPath(neighbor.addPathReceive()));
        if (!addPath.send().isEmpty() || !addPath.receive().isEmpty()) {
            capabilities.add(addPath);
        }
        if (neighbor.extendedMessages()) {
            capabilities.add(CodeOnly.EXTENDED_MESSAGES);
        }
        capabilities.addAll(restart.offer(restarted));
        if (neighbor.xxc()) {
            capabilities.add(xxc);
        }
        return new Open(asn, (int) neighbor.holdTime().toSeconds(), speaker.routerId(), capabilities);
    }

    /** Memberships have a switch of their own, for both directions. */
    private Set<Family> offeredAddPath(boolean forRoutes) {
        return neighbor.families().stream()
                .filter(family -> codePoints.form(family).isPresent() ? neighbor.addPath() : forRoutes)
                .collect(toUnmodifiableSet());
    }

    /** Checks the peer's OPEN against the config (RFC 4271 6.2), and returns what both sides can do. */
    NegotiatedCapabilities accept(Open theirs) throws MessageException {
        checkIdentity(theirs);
        Set<Family> families = commonFamilies(theirs);
        return new NegotiatedCapabilities(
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
                addPathFamilies(families, ours, theirs),
                addPathFamilies(families, theirs, ours),
                intersect(families, familiesIn(theirs, ExtendedNextHop.class, ExtendedNextHop::families)),
                restart.accept(theirs, families));
    }

    /** Tells whether the connection that we opened wins a collision. The AS breaks a tie (RFC 6286 2.3). */
    boolean hasHigherIdentifier(NegotiatedCapabilities peer) {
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
        Set<Family> common =
                intersect(neighbor.families(), offered.isEmpty() ? Stream.of(Family.IPV4) : offered.stream());
        if (common.isEmpty()) {
            throw new MessageException(
                    Open.lacking(ours.all(Multiprotocol.class).toList()),
                    "no family in common: the peer offers [" + familyNames(offered) + "], and the config ["
                            + familyNames(neighbor.families()) + "]");
        }
        return common;
    }

    private boolean bothHave(Open theirs, Capability capability) {
        return ours.has(capability) && theirs.has(capability);
    }

    private static Set<Family> addPathFamilies(Set<Family> families, Open sender, Open receiver) {
        Set<Family> sendable = intersect(families, familiesIn(sender, AddPath.class, AddPath::send));
        return intersect(sendable, familiesIn(receiver, AddPath.class, AddPath::receive));
    }

    private static <C extends Capability> Stream<Family> familiesIn(
            Open open, Class<C> kind, Function<C, Set<Family>> families) {
        return open.all(kind).map(families).flatMap(Set::stream);
    }

    private static Set<Family> intersect(Set<Family> allowed, Stream<Family> families) {
        return families.filter(allowed::contains).collect(toUnmodifiableSet());
    }
}
