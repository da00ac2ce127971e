package io.xrtc.server.rib;

import static io.xrtc.server.rib.PathTable.NONE;
import static io.xrtc.server.rib.PathTable.NO_SET;

import io.xrtc.bgp.wire.NlriPart;
import io.xrtc.bgp.wire.NlriParts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A search of the Loc-RIBs, a step at a time. It tests each row where it lies, and copies only what it finds. As in a
 * {@link RibWalk}, a destination that is there from the first step to the last is seen exactly once.
 */
public final class RibSearch {
    /** The work of a step, in rows that do not match: some 100 microseconds. */
    private static final int MAX_STEP = 2048;

    /** The first steps are shorter, as their code may not be compiled yet. */
    private static final int FIRST_STEP = 32;

    private static final int COST_OF_A_COPY = 8;
    private static final int COST_OF_ATTRIBUTES = 16;

    /**
     * A path that was found.
     *
     * @param ranked all paths of its destination, the best first
     */
    public record FoundPath(RoutePath path, List<RoutePath> ranked) {}

    private final List<LocRib> locRibs;
    private final PathFilter filter;
    private final NlriParts parts = new NlriParts();
    private int family;
    private int next;
    private int stepLength = FIRST_STEP;

    // These hold within one step, since the number of a set may be given to another after it.
    private int budget;
    private int lastSet;
    private boolean lastLabeled;
    private boolean lastVerdict;
    private boolean advertisedOnly;
    private @Nullable AdvertisedPaths advertised;

    RibSearch(List<LocRib> locRibs, PathFilter filter, long position) {
        this.locRibs = locRibs.stream()
                .filter(locRib -> locRib.number >= position >>> Integer.SIZE)
                .sorted(Comparator.comparingInt(locRib -> locRib.number))
                .toList();
        this.filter = filter;
        this.next = !isDone() && this.locRibs.get(0).number == position >>> Integer.SIZE
                ? (int) position & Integer.MAX_VALUE
                : 0;
    }

    public boolean isDone() {
        return family == locRibs.size();
    }

    /** Returns the position at which another search would go on from here. It must not be done. */
    public long position() {
        return ((long) locRibs.get(family).number << Integer.SIZE) | next;
    }

    /** Has the next step find only what a neighbor is advertised, which is nothing if it has no session. */
    public void advertisedTo(Optional<AdjRibOut> neighbor) {
        advertisedOnly = true;
        advertised = neighbor.filter(each -> each.carries(locRibs.get(family)))
                .map(each -> each.paths(locRibs.get(family)))
                .orElse(null);
    }

    /** Counts the matches among the next rows. */
    public int count() {
        LocRib locRib = startStep();
        int count = 0;
        for (; budget > 0 && next < locRib.paths.limit(); next++) {
            count += matchesAt(locRib, next);
        }
        endStep(locRib);
        return count;
    }

    /**
     * Adds copies of the matches among the next rows to a list. A destination's paths stay together, and so may exceed
     * the limit if they are the first.
     *
     * @return false if it stopped before a destination that the list has no room for
     */
    public boolean copy(List<FoundPath> found, int limit) {
        LocRib locRib = startStep();
        for (; budget > 0 && next < locRib.paths.limit(); next++) {
            int matches = matchesAt(locRib, next);
            if (matches > 0) {
                if (!found.isEmpty() && found.size() + matches > limit) {
                    return false;
                }
                found.addAll(copyOf(locRib, next));
            }
        }
        endStep(locRib);
        return true;
    }

    private LocRib startStep() {
        budget = stepLength;
        stepLength = Math.min(MAX_STEP, stepLength + FIRST_STEP);
        lastSet = NO_SET;
        return locRibs.get(family);
    }

    private void endStep(LocRib locRib) {
        advertised = null;
        if (next >= locRib.paths.limit()) {
            family++;
            next = 0;
        }
    }

    private int matchesAt(LocRib locRib, int destination) {
        PathTable paths = locRib.paths;
        int matches = 0;
        budget--;
        for (int row = paths.isDestination(destination) ? destination : NONE;
                row != NONE;
                row = paths.after(row, destination)) {
            matches += paths.set(row) != NO_SET && matches(locRib, row) ? 1 : 0;
            budget -= row == destination ? 0 : 1;
        }
        return matches;
    }

    private List<FoundPath> copyOf(LocRib locRib, int destination) {
        List<RoutePath> ranked = RoutePath.allOf(locRib, locRib.paths.bestInRing(destination));
        budget -= COST_OF_A_COPY * ranked.size();
        List<FoundPath> found = new ArrayList<>(ranked.size());
        for (RoutePath path : ranked) {
            if (matches(locRib, path.row)) {
                found.add(new FoundPath(path, ranked));
            }
        }
        return found;
    }

    private boolean matches(LocRib locRib, int row) {
        PathTable paths = locRib.paths;
        parts.locate(locRib.layout, paths.octets(row), paths.offset(row));
        if (!filter.admitsNlri(locRib.family, parts) || (advertisedOnly && !isAdvertised(paths, row))) {
            return false;
        }
        boolean labeled = parts.has(NlriPart.LABEL);
        if (!filter.readsAttributes(labeled)) {
            return true;
        }
        if (paths.set(row) != lastSet || labeled != lastLabeled) {
            AttributeSet set = locRib.setOf(row);
            budget -= COST_OF_ATTRIBUTES + set.attributes().length() / Long.BYTES;
            lastSet = paths.set(row);
            lastLabeled = labeled;
            lastVerdict = filter.admitsAttributes(set, labeled);
        }
        return lastVerdict;
    }

    private boolean isAdvertised(PathTable paths, int row) {
        AdvertisedPaths out = advertised;
        return out != null && (out.isPerFilter() ? out.hasPath(row) : paths.isBest(row) && out.hasDestination(row));
    }
}
