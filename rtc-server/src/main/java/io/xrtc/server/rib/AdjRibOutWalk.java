package io.xrtc.server.rib;

import static io.xrtc.server.rib.PathTable.NONE;
import static io.xrtc.server.rib.PathTable.NO_SET;

import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.policy.RoutePolicy;

/**
 * A walk over one family of an Adj-RIB-Out, in the form that the neighbor was sent, which sends the neighbor nothing. It
 * goes by destination, so a path that replaces another in another row is not missed. The session must stay up.
 */
public final class AdjRibOutWalk {
    private static final int ROWS_PER_STEP = 8192;
    private static final int ATTRIBUTE_OCTETS_PER_STEP = 64 << 10;

    /** Takes advertised paths. The NLRI is valid only during the call. */
    @FunctionalInterface
    public interface AdvertisementSink {
        void accept(PathAttributes attributes, int pathId, byte[] nlri, int at);
    }

    private final AdjRibOut neighbor;
    private final LocRib locRib;
    private int next;

    public AdjRibOutWalk(Rib rib, AdjRibOut neighbor, Family family) {
        this.neighbor = neighbor;
        this.locRib = rib.locRib(family);
    }

    public Family family() {
        return locRib.family;
    }

    /** Reports the paths of the next destinations, and returns true if those were the last. */
    public boolean step(AdvertisementSink sink) {
        if (!neighbor.carries(locRib)) {
            return true;
        }
        PathTable paths = locRib.paths;
        int end = Math.min(paths.limit(), next + ROWS_PER_STEP);
        UpdateGroup group = neighbor.updateGroup();
        RoutePolicy lastRules = group.policy();
        int lastSet = NO_SET;
        PathAttributes attributes = null;
        for (int octets = 0; next < end && octets < ATTRIBUTE_OCTETS_PER_STEP; next++) {
            for (int row = paths.isDestination(next) ? next : NONE; row != NONE; row = paths.after(row, next)) {
                if (!isAdvertised(row)) {
                    continue;
                }
                RoutePolicy rules = group.policy().readsNlri() ? group.rulesFor(locRib, row) : group.policy();
                if (paths.set(row) != lastSet || !rules.equals(lastRules)) {
                    lastRules = rules;
                    lastSet = paths.set(row);
                    attributes = group.attributesOf(locRib.setOf(row), rules);
                    octets += attributes == null ? 0 : attributes.length();
                }
                if (attributes != null) {
                    sink.accept(attributes, UpdatePacker.sentPathId(row), paths.octets(row), paths.offset(row));
                }
            }
        }
        return next >= paths.limit();
    }

    /** A path that is gone or withheld by now is left out, since its withdrawal or its replacement is pending. */
    private boolean isAdvertised(int row) {
        return neighbor.paths(locRib).advertised(row >>> 6, 1L << row) != 0
                && locRib.paths.set(row) != NO_SET
                && neighbor.reasonToWithhold(locRib, row) == null;
    }
}
