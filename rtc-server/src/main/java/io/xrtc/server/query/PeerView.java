package io.xrtc.server.query;

import io.xrtc.bgp.CodePoints;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.FamilyNames;
import io.xrtc.server.routing.NeighborCounters;
import io.xrtc.server.session.NegotiatedCapabilities;
import io.xrtc.server.session.PeerStatus;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One peer, as an operator sees it.
 *
 * @param state as RFC 4271 names it
 * @param since when its session last came up or went down, in ISO 8601
 * @param seconds the time since then
 * @param routerId null without a session
 * @param families those of the session
 * @param restarting whether its session is down, and its routes are retained (RFC 4724)
 * @param shutDown whether an operator keeps it out
 * @param drained whether the routes that it is sent carry GRACEFUL_SHUTDOWN (RFC 8326)
 * @param filtered whether it gets only the VPN routes that match its memberships
 * @param entries the size of its filter
 * @param received the routes in its Adj-RIB-In
 * @param sent the routes in its Adj-RIB-Out
 * @param spared the routes of other peers, in its families, that its filter blocks
 * @param bytes what it takes of the memory budget
 * @param lastError why its last session or attempt ended, or null
 * @param flaps the sessions that it has lost since the server started
 * @param findings what looks wrong with it
 */
public record PeerView(
        String address,
        long asn,
        String description,
        String state,
        String since,
        long seconds,
        @Nullable String routerId,
        List<String> families,
        boolean restarting,
        boolean shutDown,
        boolean drained,
        boolean filtered,
        long entries,
        long received,
        long sent,
        long spared,
        long refusedRoutes,
        long refusedMemberships,
        long malformedUpdates,
        long bytes,
        @Nullable String lastError,
        long flaps,
        List<Finding> findings) {

    /** An older server's answer has no findings. */
    public PeerView {
        findings = Objects.requireNonNullElse(findings, List.of());
    }

    static PeerView of(PeerQuery.CountedPeer peer, List<Finding> findings, CodePoints codePoints) {
        PeerStatus status = peer.status();
        NeighborCounters held = peer.counters();
        Optional<NegotiatedCapabilities> terms = status.negotiated();
        return new PeerView(
                Addresses.text(status.address()),
                status.asn(),
                status.description(),
                status.state().toString(),
                time(status.since()),
                Duration.between(status.since(), Instant.now()).toSeconds(),
                terms.map(session -> Addresses.dotted(session.peerRouterId())).orElse(null),
                FamilyNames.names(terms.map(NegotiatedCapabilities::families).orElse(Set.of()), codePoints),
                held.restarting(),
                status.shutDown(),
                peer.drained(),
                !held.forms().isEmpty(),
                held.entries(),
                held.received(),
                held.sent(),
                held.spared(),
                held.refusedRoutes(),
                held.refusedMemberships(),
                held.malformedUpdates(),
                held.bytes(),
                status.lastError().orElse(null),
                status.history().sessionsLost(),
                findings);
    }

    /** Returns a time as the API gives it: in ISO 8601, to the second. */
    static String time(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
