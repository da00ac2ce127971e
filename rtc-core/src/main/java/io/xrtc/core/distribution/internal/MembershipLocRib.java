package io.xrtc.core.distribution.internal;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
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
 * The Loc-RIB of the membership families. It keeps every path, reports to the engine those that are part of a filter,
 * and passes each change to the neighbors' advertisers.
 *
 * <p>RFC 4684 3.2: every accepted path counts toward its sender's filter, best or not, since several PEs announce the
 * same NLRI. The one exception is a setting that prunes paths learned over eBGP (section 3.1).
 */
public final class MembershipLocRib {
    private final RtcEngine engine;
    private final Speaker speaker;
    private final int externalPaths;
    private final LongSupplier nanoClock;

    /** Each NLRI's paths, the best first. */
    private final Map<Membership, List<MembershipPath>> pathsByNlri = new HashMap<>();

    private final Set<MembershipNeighbor> neighbors = new LinkedHashSet<>();

    /**
     * The neighbors to which learned memberships are advertised. Most clients get the default, so a change costs them
     * nothing.
     */
    private final Set<MembershipNeighbor> learnedModeNeighbors = new LinkedHashSet<>();

    private final WholeTargetNeighbors wholeTargetNeighbors;

    /**
     * The neighbors whose {@link MembershipNeighbor#unadvertisable} memberships may have changed since the last flush.
     */
    private final Set<MembershipNeighbor> unadvertisableChanged = new LinkedHashSet<>();

    private Set<Membership> changed = new LinkedHashSet<>();
    private long sequence;
    private long attributeBytes;

    /** For each sender, what the next flush adds to every neighbor that is advertised the learned memberships. */
    private final Map<MembershipNeighbor, Long> unadvertisedBytes = new HashMap<>();

    /**
     * Makes an empty table.
     *
     * @param routes the routes of the RIB, which are watched while a neighbor has {@code advertise = "targets"}
     * @param externalPaths how many of an RTC membership's paths from eBGP count, the best first; 0 for all
     * @param nanoClock the clock that entries' ages are read from
     */
    public MembershipLocRib(
            RtcEngine engine, RouteIndex<?, ?> routes, Speaker speaker, int externalPaths, LongSupplier nanoClock) {
        this.engine = engine;
        this.speaker = speaker;
        this.externalPaths = externalPaths;
        this.nanoClock = nanoClock;
        this.wholeTargetNeighbors = new WholeTargetNeighbors(routes, speaker.publicAsn(), nanoClock);
    }

    /**
     * Adds a neighbor, and connects its peer to the engine.
     *
     * @param onPending called, from any method of the table or a neighbor, when UPDATEs become pending for this
     *     neighbor; it should only take note, and call {@link MembershipNeighbor#drain} later
     * @param onUnadvertisable called from {@link #flush} when {@link MembershipNeighbor#unadvertisable} stops being empty
     */
    public MembershipNeighbor connect(SessionTerms terms, Runnable onPending, Runnable onUnadvertisable) {
        var advertiser = new MembershipAdvertiser(speaker, terms, onPending);
        var neighbor = new MembershipNeighbor(this, terms, new OwnedPeer(engine, terms), advertiser, onUnadvertisable);
        loadAdvertiser(neighbor);
        countUnfilteredNeighbor(neighbor, terms, 1);
        neighbors.add(neighbor);
        neighbor.start();
        return neighbor;
    }

    /** Passes the changes since the last call to the other neighbors' advertisers. Call it before publishing. */
    public void flush() {
        if (!changed.isEmpty()) {
            advertiseChanges();
        }
        unadvertisedBytes.clear();
        if (wholeTargetNeighbors.flush()) {
            pathsByNlri.values().forEach(this::findUnadvertisable);
            unadvertisableChanged.addAll(neighbors);
        }
        if (!unadvertisableChanged.isEmpty()) {
            unadvertisableChanged.forEach(MembershipNeighbor::reportUnadvertisable);
            unadvertisableChanged.clear();
        }
    }

    /** Returns how soon the targets of the RIB's routes need a {@link #flush}, or {@link Long#MAX_VALUE}. */
    public long nanosToNextFlush() {
        return wholeTargetNeighbors.nanosToNextFlush();
    }

    WholeTargetNeighbors wholeTargetNeighbors() {
        return wholeTargetNeighbors;
    }

    private void advertiseChanges() {
        Set<Membership> batch = changed;
        changed = new LinkedHashSet<>();
        for (Membership membership : batch) {
            List<MembershipPath> paths = pathsByNlri.getOrDefault(membership, List.of());
            pruneExternal(paths);
            learnedModeNeighbors.forEach(
                    recipient -> recipient.advertiser().pathsChanged(membership, paths, recipient));
            if (!wholeTargetNeighbors.isEmpty()) {
                findUnadvertisable(paths);
            }
        }
    }

    private void findUnadvertisable(List<MembershipPath> paths) {
        paths.forEach(path -> markUnadvertisable(path, wholeTargetNeighbors.isUnadvertisable(path)));
    }

    private void markUnadvertisable(MembershipPath path, boolean unadvertisable) {
        if (path.from.markUnadvertisable(path, unadvertisable)) {
            unadvertisableChanged.add(path.from);
        }
    }

    /** Returns what the attributes of all neighbors' paths take. */
    long attributeBytes() {
        return attributeBytes;
    }

    void countAttributeBytes(MembershipNeighbor from, long change) {
        attributeBytes += change;
        anticipate(from, change);
    }

    /** Returns what the next flush will take to advertise a neighbor's new paths, which many neighbors may multiply. */
    long bytesToAdvertise(MembershipNeighbor from) {
        return unadvertisedBytes.getOrDefault(from, 0L) * learnedModeNeighbors.size();
    }

    private void anticipate(MembershipNeighbor from, long bytes) {
        if (bytes > 0 && !learnedModeNeighbors.isEmpty()) {
            unadvertisedBytes.merge(from, bytes, Long::sum);
        }
    }

    Speaker speaker() {
        return speaker;
    }

    /** Inserts a path, or gives it new attributes. In that case it keeps its age, and its place in the filter. */
    void put(MembershipPath path, MembershipAttributes attributes) {
        List<MembershipPath> paths = pathsByNlri.computeIfAbsent(path.membership, first -> new ArrayList<>(1));
        anticipate(path.from, paths.isEmpty() ? MembershipAdvertiser.BYTES_PER_NLRI : 0);
        if (path.sequence == 0) {
            path.sequence = ++sequence;
            path.sinceNanos = nanoClock.getAsLong();
            // All paths of an NLRI share one instance of it.
            path.membership = paths.isEmpty() ? path.membership : paths.get(0).membership;
        } else {
            paths.remove(Collections.binarySearch(paths, path, MembershipPath.BEST_FIRST));
        }
        path.attributes = attributes;
        paths.add(-1 - Collections.binarySearch(paths, path, MembershipPath.BEST_FIRST), path);
        if (!mayBePruned(path)) {
            path.from.setInFilter(path, true);
        }
        noteChange(path);
    }

    void remove(MembershipPath path) {
        List<MembershipPath> paths = Objects.requireNonNull(pathsByNlri.get(path.membership));
        paths.remove(Collections.binarySearch(paths, path, MembershipPath.BEST_FIRST));
        if (paths.isEmpty()) {
            pathsByNlri.remove(path.membership);
        }
        markUnadvertisable(path, false);
        noteChange(path);
    }

    /** Returns a new engine peer for a neighbor whose profile has changed, since a peer's profile is fixed. */
    OwnedPeer reconnect(MembershipNeighbor neighbor, SessionTerms old) {
        countUnfilteredNeighbor(neighbor, neighbor.terms(), 1);
        countUnfilteredNeighbor(neighbor, old, -1);
        return new OwnedPeer(engine, neighbor.terms());
    }

    void disconnect(MembershipNeighbor neighbor) {
        neighbors.remove(neighbor);
        learnedModeNeighbors.remove(neighbor);
        wholeTargetNeighbors.remove(neighbor);
        countUnfilteredNeighbor(neighbor, neighbor.terms(), -1);
    }

    /** Loads a neighbor's empty advertiser with the other neighbors' memberships, if it advertises learned ones. */
    void loadAdvertiser(MembershipNeighbor neighbor) {
        learnedModeNeighbors.remove(neighbor);
        wholeTargetNeighbors.remove(neighbor);
        unadvertisableChanged.add(neighbor);
        if (neighbor.advertiser().advertisesLearned()) {
            neighbors.stream()
                    .filter(other -> other != neighbor)
                    .forEach(other -> neighbor.advertiser().countOtherNeighbor(other.terms(), 1));
            learnedModeNeighbors.add(neighbor);
            recomputeAdvertised(neighbor);
            if (neighbor.terms().advertisesTargets()) {
                wholeTargetNeighbors.add(neighbor);
            }
        }
    }

    List<MembershipPath> paths(Membership membership) {
        return pathsByNlri.getOrDefault(membership, List.of());
    }

    /** Recomputes every learned membership that is advertised to a neighbor. */
    void recomputeAdvertised(MembershipNeighbor neighbor) {
        if (learnedModeNeighbors.contains(neighbor)) {
            pathsByNlri.forEach((membership, paths) -> neighbor.advertiser().pathsChanged(membership, paths, neighbor));
        }
    }

    private void countUnfilteredNeighbor(MembershipNeighbor neighbor, SessionTerms terms, int change) {
        for (MembershipNeighbor recipient : learnedModeNeighbors) {
            if (recipient != neighbor) {
                recipient.advertiser().countOtherNeighbor(terms, change);
            }
        }
    }

    private void noteChange(MembershipPath path) {
        if (!learnedModeNeighbors.isEmpty() || mayBePruned(path)) {
            changed.add(path.membership);
        }
    }

    private void pruneExternal(List<MembershipPath> paths) {
        int kept = 0;
        for (MembershipPath path : paths) {
            if (mayBePruned(path)) {
                path.from.setInFilter(path, kept++ < externalPaths);
            }
        }
    }

    /** Several paths lead to the same importer only where the origin AS names it: not in Extra RTC, nor for /0. */
    private boolean mayBePruned(MembershipPath path) {
        return externalPaths > 0
                && path.membership.form() == Form.RTC
                && !path.membership.isDefault()
                && !path.isStatic()
                && path.from.terms().peering().relation().isExternal();
    }
}
