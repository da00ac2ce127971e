package io.xrtc.server.rib;

import static io.xrtc.server.rib.PathTable.NONE;
import static io.xrtc.server.rib.PathTable.NO_SET;

import io.xrtc.bgp.RtcModule;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import io.xrtc.core.Route;
import io.xrtc.core.path.PathAttributes;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntSupplier;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.ObjectIntHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The Loc-RIB of one family (RFC 4271 3.2): its destinations, each with its paths in order of preference. A destination
 * has at most one path for each neighbor and path ID.
 */
final class LocRib {
    static final int MAC_IP_ROUTE = 2;

    /** The numbers of a row, and its entries in the index and in its group, at their usual largest. */
    private static final int BYTES_BESIDE_NLRI = 40;

    final Family family;

    /** Its place among the families, by which each Adj-RIB-Out finds its own part. */
    final int number;

    final NlriLayout layout;
    final PathTable paths;
    final UpdatePacker packer;
    final PathMonitor.Monitors monitors = new PathMonitor.Monitors();

    private final DestinationIndex index;
    private final AttributeSets sets;
    private final IntSupplier clock;
    private final TargetCounts targetCounts;
    private final BestPathFanout fanout = new BestPathFanout(this);
    private final PathFanout oldAudiences = new PathFanout(this);
    private final PathFanout newAudiences = new PathFanout(this);

    /** The number of neighbors that may be sent other paths than the best. Without any, those paths are not marked. */
    int perFilterNeighbors;

    private final ObjectIntHashMap<InetAddress> bestPathsBySender = new ObjectIntHashMap<>();
    private int destinations;
    private long version;

    /** The clock counts seconds. */
    LocRib(
            Family family,
            int number,
            RtcModule<AdjRibOut, RouteGroup> rtc,
            TargetCounts targetCounts,
            IntSupplier clock) {
        this.targetCounts = targetCounts;
        this.family = family;
        this.number = number;
        this.layout = NlriLayout.of(family);
        this.paths = new PathTable(layout.maxLength());
        this.packer = new UpdatePacker(this, layout);
        this.index = new DestinationIndex(layout, paths);
        this.sets = new AttributeSets(rtc);
        this.clock = clock;
    }

    /** New destinations are gathered from one UPDATE to the next, so the caller must {@link #commit} after the last. */
    void announce(AdjRibIn.Generation from, NlriList nlri, PathAttributes attributes, Route route) {
        AttributeSet set = sets.intern(from, attributes, route);
        paths.setTime(clock.getAsInt());
        for (int at = nlri.first(); at < nlri.end(); at = nlri.next(layout, at)) {
            announce(set, nlri.octets(), at, nlri.pathId(at));
        }
        releaseIfEmpty(set);
        if (!fanout.onlyAdds()) {
            commit();
        }
    }

    void prefetch(Prefetch places) {
        index.prefetch(places.destinations);
        sets.prefetch(places.attributeSets);
    }

    void withdraw(InetAddress neighbor, NlriList nlri) {
        for (int at = nlri.first(); at < nlri.end(); at = nlri.next(layout, at)) {
            int row = find(neighbor, nlri, at);
            if (row != NONE) {
                withdraw(row);
            }
        }
        commit();
    }

    /** Removes the path in a row. The caller must {@link #commit}. */
    void withdraw(int row) {
        // Under ADD-PATH one UPDATE can change a destination twice, and the row may be freed below.
        if (fanout.names(row) || fanout.onlyAdds()) {
            fanout.flush();
        }
        int oldBest = paths.bestInRing(row);
        AttributeSet oldBestSet = setOf(oldBest);
        AttributeSet removed = clearPath(row);
        // Even a path that was not best may have kept another out by its MED.
        int best = rank(row, oldBest);
        monitors.removed(row, removed, best == NONE);
        if (best != oldBest) {
            fanout.changed(oldBest, oldBestSet, best, best == NONE ? null : setOf(best), sameNlri(oldBest, best));
        }
        if (perFilterNeighbors > 0) {
            markWithdrawn(row, removed, best);
        }
        freeIfIdle(row);
        releaseIfEmpty(removed);
    }

    /** Returns a set's sibling with other attributes, which no filter can tell from its own. It must be given a path. */
    AttributeSet variantOf(AttributeSet set, PathAttributes attributes) {
        return sets.intern(set.generation, attributes, set.route());
    }

    /** Gives the path in a row a {@linkplain #variantOf variant} of its set. The caller must {@link #commit}. */
    void replaceSet(int row, AttributeSet set) {
        paths.setTime(clock.getAsInt());
        announce(paths.destinationOf(row), set, paths.octets(row), paths.offset(row), paths.pathId(row));
    }

    /** Passes the changes so far on to the Adj-RIBs-Out. */
    void commit() {
        flushFanouts();
        version++;
    }

    /** Returns the first row of the destination that an NLRI names, or {@link PathTable#NONE}. */
    int find(byte[] nlri) {
        return index.find(nlri, 0);
    }

    /** Returns the row of a neighbor's path for the NLRI at an offset, or {@link PathTable#NONE}. */
    int find(InetAddress neighbor, NlriList nlri, int at) {
        int destination = index.find(nlri.octets(), at);
        return destination == NONE ? NONE : pathFrom(destination, neighbor, nlri.pathId(at));
    }

    /** Returns a neighbor's path to a destination under any ID if it has only stale ones, or {@link PathTable#NONE}. */
    int findOnlyStale(InetAddress neighbor, byte[] nlri, int at) {
        int destination = index.find(nlri, at);
        int found = NONE;
        for (int row = destination; row != NONE; row = paths.after(row, destination)) {
            if (paths.set(row) != NO_SET && senderOf(row).equals(neighbor)) {
                if (!sets.generation(paths.set(row)).stale) {
                    return NONE;
                }
                found = row;
            }
        }
        return found;
    }

    /** Returns the attributes of the path in a row. */
    AttributeSet setOf(int row) {
        return sets.get(paths.set(row));
    }

    AttributeSet set(int id) {
        return sets.get(id);
    }

    /** Returns the neighbor that sent the path in a row. */
    InetAddress senderOf(int row) {
        return sets.generation(paths.set(row)).peering.address();
    }

    RouteGroup groupOf(int row) {
        return sets.group(paths.set(row));
    }

    /** Returns how long the path in a row has been as it is. */
    Duration ageOf(int row) {
        return Duration.ofSeconds(clock.getAsInt() - paths.receivedAt(row));
    }

    /** Returns the destination of a row as text. */
    String describe(int row) {
        return layout.describe(paths.octets(row), paths.offset(row));
    }

    /** Notes that a path is no longer advertised to one neighbor. */
    void release(int row) {
        paths.countAdvertisements(row, -1);
        freeIfIdle(row);
    }

    /** The same for some rows of a word. */
    void release(int word, long bits) {
        for (long left = bits; left != 0; ) {
            int row = RowSet.firstRow(word, left);
            if (paths.set(row) == NO_SET) {
                left &= left - 1;
                release(row);
            } else {
                long slice = paths.leadingWithSet(word, left, paths.set(row));
                left &= ~slice;
                paths.countAdvertisements(word, slice, -1);
            }
        }
    }

    /** Returns the number of destinations that have a path. */
    int destinations() {
        return destinations;
    }

    /** Returns the number of destinations whose best path a neighbor sent. */
    int bestPathsFrom(InetAddress neighbor) {
        return bestPathsBySender.get(neighbor);
    }

    void countBestPaths(InetAddress sender, int change) {
        destinations += change;
        if (bestPathsBySender.addToValue(sender, change) == 0) {
            bestPathsBySender.remove(sender);
        }
    }

    int bytesPerPath() {
        return layout.maxLength() + BYTES_BESIDE_NLRI;
    }

    /** Returns a number that changes whenever a path does. */
    long version() {
        return version;
    }

    boolean isMacRoute(int row) {
        return family.equals(Family.EVPN) && paths.octets(row)[paths.offset(row)] == MAC_IP_ROUTE;
    }

    /** Gives the visitor the rows of a destination's paths, from the best on. */
    void forEachPath(int best, IntConsumer visitor) {
        for (int row = best; row != NONE && paths.set(row) != NO_SET; row = paths.after(row, best)) {
            visitor.accept(row);
        }
    }

    /** Runs the decision process over those rows of a row's destination that are eligible. */
    List<DecisionProcess.Candidate> ranked(int row, IntPredicate eligible) {
        boolean macRoute = isMacRoute(row);
        List<DecisionProcess.Candidate> candidates = new ArrayList<>();
        for (int each = row; each != NONE; each = paths.after(each, row)) {
            if (paths.set(each) != NO_SET && eligible.test(each)) {
                candidates.add(DecisionProcess.Candidate.of(each, paths.pathId(each), setOf(each), macRoute));
            }
        }
        return DecisionProcess.rank(candidates);
    }

    private void announce(AttributeSet set, byte[] nlri, int at, int pathId) {
        int destination = index.find(nlri, at);
        if (destination != NONE) {
            announce(destination, set, nlri, at, pathId);
            return;
        }
        int row = paths.addDestination();
        index.addFound(row);
        setPath(row, set, nlri, at, pathId);
        paths.markReceived(row);
        paths.setBest(row, true);
        fanout.added(row, set);
        if (perFilterNeighbors > 0) {
            newAudiences.mark(set, row, true);
        }
    }

    private void announce(int destination, AttributeSet set, byte[] nlri, int at, int pathId) {
        if (fanout.onlyAdds()) {
            fanout.flush();
        }
        int oldBest = paths.bestInRing(destination);
        AttributeSet oldBestSet = oldBest == NONE ? null : setOf(oldBest);
        boolean repeatsOldBest = oldBest != NONE && hasNlri(oldBest, nlri, at);
        int row = pathFrom(destination, set.from(), pathId);
        boolean repeatsNlri = row != NONE && hasNlri(row, nlri, at);
        AttributeSet replaced = row == NONE ? null : clearPath(row);
        row = row == NONE ? emptyRow(destination) : row;
        setPath(row, set, nlri, at, pathId);
        int best = rank(row, oldBest);
        // Where the old best path was overwritten, its NLRI is known only if the new path repeats it.
        boolean sameNlri =
                (row == oldBest || row == best) ? (repeatsOldBest && sameNlri(row, best)) : sameNlri(oldBest, best);
        if (best != oldBest || oldBestSet == null || paths.set(best) != oldBestSet.id || !sameNlri) {
            fanout.changed(oldBest, oldBestSet, best, setOf(best), sameNlri);
        }
        if (!(repeatsNlri && replaced != null && replaced.isRepeatedBy(set))) {
            paths.markReceived(row);
            markAnnounced(row, replaced, set);
        }
        if (replaced != null) {
            releaseIfEmpty(replaced);
        }
    }

    private void markAnnounced(int row, @Nullable AttributeSet replaced, AttributeSet set) {
        if (perFilterNeighbors == 0) {
            return;
        }
        if (replaced != null) {
            oldAudiences.mark(replaced, row, true);
        }
        newAudiences.mark(set, row, true);
    }

    /** The row may be freed, so where its MED may have ordered two other paths, one of those is marked too. */
    private void markWithdrawn(int row, AttributeSet removed, int best) {
        oldAudiences.mark(removed, row, false);
        if (best != NONE && paths.nextInRing(best) != best && paths.set(paths.nextInRing(best)) != NO_SET) {
            oldAudiences.mark(removed, paths.destinationOf(best), false);
        }
    }

    private void flushFanouts() {
        fanout.flush();
        oldAudiences.flush();
        newAudiences.flush();
    }

    /** Puts the ring of a row in order of preference, and returns its best path or {@link PathTable#NONE}. */
    private int rank(int row, int oldBest) {
        int best = paths.set(row) == NO_SET ? NONE : row;
        if (paths.nextInRing(row) != row) {
            best = reorder(row, ranked(row, any -> true));
        }
        if (oldBest != NONE) {
            paths.setBest(oldBest, false);
        }
        if (best != NONE) {
            paths.setBest(best, true);
        }
        monitors.ranked(oldBest, best);
        return best;
    }

    private int reorder(int row, List<DecisionProcess.Candidate> ranked) {
        var ring = new IntArrayList(ranked.size() + 1);
        ranked.forEach(path -> ring.add(path.row()));
        for (int each = row; each != NONE; each = paths.after(each, row)) {
            if (paths.set(each) == NO_SET) {
                ring.add(each);
            }
        }
        for (int i = 0; i < ring.size(); i++) {
            paths.setNextInRing(ring.get(i), ring.get((i + 1) % ring.size()));
        }
        return ranked.isEmpty() ? NONE : ring.get(0);
    }

    private int pathFrom(int destination, InetAddress neighbor, int pathId) {
        int row = destination;
        while (row != NONE
                && (paths.set(row) == NO_SET
                        || paths.pathId(row) != pathId
                        || !senderOf(row).equals(neighbor))) {
            row = paths.after(row, destination);
        }
        return row;
    }

    /** A withdrawn path's row is used again, so a route that flaps behind a slow neighbor takes no more rows. */
    private int emptyRow(int destination) {
        int row = destination;
        while (row != NONE && paths.set(row) != NO_SET) {
            row = paths.after(row, destination);
        }
        return row == NONE ? paths.addRow(destination) : row;
    }

    private void setPath(int row, AttributeSet set, byte[] nlri, int at, int pathId) {
        targetCounts.add(set.route(), 1);
        paths.setPath(row, set.id, pathId, nlri, at, layout.length(nlri, at));
        sets.countPaths(set, 1);
        set.group.rows.add(row);
        set.generation.rows.add(row >>> 6, 1L << row);
        set.generation.paths++;
        monitors.stored(row);
    }

    private AttributeSet clearPath(int row) {
        AttributeSet set = setOf(row);
        targetCounts.add(set.route(), -1);
        paths.clearPath(row);
        sets.countPaths(set, -1);
        set.group.rows.remove(row);
        set.generation.rows.remove(row >>> 6, 1L << row);
        set.generation.paths--;
        return set;
    }

    /** Tells whether two rows also agree in what is no part of the key, such as the label. */
    private boolean sameNlri(int row, int other) {
        return row != NONE && other != NONE && (row == other || hasNlri(row, paths.octets(other), paths.offset(other)));
    }

    private boolean hasNlri(int row, byte[] nlri, int at) {
        int length = layout.length(nlri, at);
        return Arrays.equals(nlri, at, at + length, paths.octets(row), paths.offset(row), paths.offset(row) + length);
    }

    private void freeIfIdle(int row) {
        if (!paths.isIdle(row)) {
            return;
        }
        int destination = paths.destinationOf(row);
        if (row != destination) {
            paths.free(row);
        }
        if (paths.isIdle(destination) && paths.nextInRing(destination) == destination) {
            index.remove(destination);
            paths.free(destination);
        }
    }

    private void releaseIfEmpty(AttributeSet set) {
        if (sets.isEmpty(set)) {
            flushFanouts();
            sets.release(set);
        }
    }
}
