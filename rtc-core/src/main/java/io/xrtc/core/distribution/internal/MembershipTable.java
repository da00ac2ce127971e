package io.xrtc.core.distribution.internal;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.Peer;
import io.xrtc.core.RouteIndex;
import io.xrtc.core.RtcEngine;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.Speaker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * The routing table of the membership families. It keeps every path, tells the engine which ones count toward a filter,
 * and works out what each neighbor is told.
 *
 * <p>RFC 4684 3.2: every accepted path counts toward its sender's filter, best or not, since several PEs announce the
 * same NLRI. The one exception is a setting that prunes paths learned over eBGP (section 3.1).
 */
public final class MembershipTable {
    private final RtcEngine engine;
    private final Speaker speaker;
    private final int externalPaths;
    private final LongSupplier nanoClock;

    /** Each NLRI's claims, the best first. */
    private final Map<Membership, List<Claim>> claims = new HashMap<>();

    private final Set<Neighbor> neighbors = new LinkedHashSet<>();

    /** Those that are told what the others ask for. Clients mostly are not, so a change costs them nothing. */
    private final Set<Neighbor> learners = new LinkedHashSet<>();

    private final TargetNeighbors targetNeighbors;

    /** The neighbors whose undrawn demand may have begun or ended since the last flush. */
    private final Set<Neighbor> undrawnChanged = new LinkedHashSet<>();

    private Set<Membership> changed = new LinkedHashSet<>();
    private long sequence;

    /** Makes an empty table for a speaker that holds no routes. */
    public MembershipTable(RtcEngine engine, Speaker speaker, int externalPaths, LongSupplier nanoClock) {
        this(engine, new RouteIndex<>(engine), speaker, externalPaths, nanoClock);
    }

    /**
     * Makes an empty table.
     *
     * @param routes the held routes, which the table watches while a neighbor is sent their targets
     * @param externalPaths how many of an RTC membership's paths from eBGP count, the best first; 0 for all
     * @param nanoClock the clock that entries' ages are read from
     */
    public MembershipTable(
            RtcEngine engine, RouteIndex<?, ?> routes, Speaker speaker, int externalPaths, LongSupplier nanoClock) {
        this.engine = engine;
        this.speaker = speaker;
        this.externalPaths = externalPaths;
        this.nanoClock = nanoClock;
        this.targetNeighbors = new TargetNeighbors(routes, speaker.publicAsn(), nanoClock);
    }

    /** Adds a neighbor whose undrawn demand is of no interest. */
    public Neighbor connect(SessionTerms terms, Runnable onNews) {
        return connect(terms, onNews, () -> {});
    }

    /**
     * Adds a neighbor, and connects its peer to the engine.
     *
     * @param onNews called, from any method of the table or a neighbor, when there comes to be something to tell this
     *     neighbor; it should only take note, and call {@link Neighbor#tell} later
     * @param onUndrawn called from {@link #flush} when {@link Neighbor#undrawn} stops being empty
     */
    public Neighbor connect(SessionTerms terms, Runnable onNews, Runnable onUndrawn) {
        var neighbor = new Neighbor(this, terms, newPeer(terms), new Advertiser(speaker, terms, onNews), onUndrawn);
        enrol(neighbor);
        countUnspokenDemand(neighbor, terms, 1);
        neighbors.add(neighbor);
        neighbor.start();
        return neighbor;
    }

    /** Works out what the changes since the last call mean for the other neighbors. Call it before publishing. */
    public void flush() {
        if (!changed.isEmpty()) {
            flushClaims();
        }
        if (targetNeighbors.flush()) {
            claims.values().forEach(this::judgeUndrawn);
            undrawnChanged.addAll(neighbors);
        }
        if (!undrawnChanged.isEmpty()) {
            undrawnChanged.forEach(Neighbor::reportUndrawn);
            undrawnChanged.clear();
        }
    }

    /** Returns how soon the targets of the held routes need a {@link #flush}, or {@link Long#MAX_VALUE}. */
    public long nanosToNextFlush() {
        return targetNeighbors.nanosToNextFlush();
    }

    TargetNeighbors targetNeighbors() {
        return targetNeighbors;
    }

    private void flushClaims() {
        Set<Membership> batch = changed;
        changed = new LinkedHashSet<>();
        for (Membership membership : batch) {
            List<Claim> paths = claims.getOrDefault(membership, List.of());
            pruneExternal(paths);
            learners.forEach(learner -> learner.advertiser().learn(membership, paths, learner));
            if (!targetNeighbors.isEmpty()) {
                judgeUndrawn(paths);
            }
        }
    }

    private void judgeUndrawn(List<Claim> paths) {
        paths.forEach(claim -> markUndrawn(claim, targetNeighbors.miss(claim)));
    }

    private void markUndrawn(Claim claim, boolean undrawn) {
        if (claim.from.markUndrawn(claim, undrawn)) {
            undrawnChanged.add(claim.from);
        }
    }

    Speaker speaker() {
        return speaker;
    }

    /** Files a claim under new attributes. It keeps its age, and its place in the filter. */
    void put(Claim claim, Trail trail) {
        List<Claim> paths = claims.computeIfAbsent(claim.membership, first -> new ArrayList<>(1));
        if (claim.sequence == 0) {
            claim.sequence = ++sequence;
            claim.sinceNanos = nanoClock.getAsLong();
            // One instance serves all who ask for it.
            claim.membership = paths.isEmpty() ? claim.membership : paths.get(0).membership;
        } else {
            paths.remove(Collections.binarySearch(paths, claim, Claim.BEST_FIRST));
        }
        claim.trail = trail;
        paths.add(-1 - Collections.binarySearch(paths, claim, Claim.BEST_FIRST), claim);
        if (!mayBePruned(claim)) {
            claim.from.count(claim, true);
        }
        noteChange(claim);
    }

    void remove(Claim claim) {
        List<Claim> paths = Objects.requireNonNull(claims.get(claim.membership));
        paths.remove(Collections.binarySearch(paths, claim, Claim.BEST_FIRST));
        if (paths.isEmpty()) {
            claims.remove(claim.membership);
        }
        markUndrawn(claim, false);
        noteChange(claim);
    }

    /** Returns a new peer for a neighbor whose terms have another profile than the old ones, as a peer's is fixed. */
    Peer reconnect(Neighbor neighbor, SessionTerms old) {
        countUnspokenDemand(neighbor, neighbor.terms(), 1);
        countUnspokenDemand(neighbor, old, -1);
        return newPeer(neighbor.terms());
    }

    void disconnect(Neighbor neighbor) {
        neighbors.remove(neighbor);
        learners.remove(neighbor);
        targetNeighbors.remove(neighbor);
        countUnspokenDemand(neighbor, neighbor.terms(), -1);
    }

    /** Tells a neighbor's advertiser, which knows nothing yet, of the others' demand, if it is to learn of that. */
    void enrol(Neighbor neighbor) {
        learners.remove(neighbor);
        targetNeighbors.remove(neighbor);
        undrawnChanged.add(neighbor);
        if (neighbor.advertiser().learns()) {
            neighbors.stream()
                    .filter(other -> other != neighbor)
                    .forEach(other -> neighbor.advertiser().meet(other.terms(), 1));
            learners.add(neighbor);
            review(neighbor);
            if (neighbor.terms().advertisesTargets()) {
                targetNeighbors.add(neighbor);
            }
        }
    }

    List<Claim> claims(Membership membership) {
        return claims.getOrDefault(membership, List.of());
    }

    /** Works out afresh all that a neighbor is told. */
    void review(Neighbor neighbor) {
        if (learners.contains(neighbor)) {
            claims.forEach((membership, paths) -> neighbor.advertiser().learn(membership, paths, neighbor));
        }
    }

    private void countUnspokenDemand(Neighbor neighbor, SessionTerms terms, int change) {
        for (Neighbor learner : learners) {
            if (learner != neighbor) {
                learner.advertiser().meet(terms, change);
            }
        }
    }

    private Peer newPeer(SessionTerms terms) {
        return engine.connect(terms.peering().address().getHostAddress(), terms.profile());
    }

    private void noteChange(Claim claim) {
        if (!learners.isEmpty() || mayBePruned(claim)) {
            changed.add(claim.membership);
        }
    }

    private void pruneExternal(List<Claim> paths) {
        int kept = 0;
        for (Claim claim : paths) {
            if (mayBePruned(claim)) {
                claim.from.count(claim, kept++ < externalPaths);
            }
        }
    }

    /** Only where the origin AS names the asker do several paths lead to the same one: not in Extra RTC, nor for /0. */
    private boolean mayBePruned(Claim claim) {
        return externalPaths > 0
                && claim.membership.form() == Form.RTC
                && !claim.membership.isDefault()
                && !claim.isStatic()
                && claim.from.terms().peering().relation().isExternal();
    }
}
