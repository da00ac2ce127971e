package io.xrtc.server.rib;

import io.xrtc.server.policy.RoutePolicy;
import io.xrtc.server.rib.AdjRibOut.Withheld;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * Asks one neighbor's export policy about single routes, where it {@linkplain UpdateGroup#judgesEachRoute must be}. Only
 * the conditions on the NLRI are tested for each. The rules that those leave run once for an attribute set.
 */
final class ExportVerdicts {
    private static final int SLOTS = 64;

    private record ExportVerdict(
            AttributeSet set, RoutePolicy rules, @Nullable Withheld reason) {}

    private final InetAddress neighbor;
    private final UpdateGroup updateGroup;
    private final @Nullable ExportVerdict[] latest = new ExportVerdict[SLOTS];

    ExportVerdicts(InetAddress neighbor, UpdateGroup updateGroup) {
        this.neighbor = neighbor;
        this.updateGroup = updateGroup;
    }

    /** Returns why policy keeps the path in a row from the neighbor, or null. */
    @Nullable
    Withheld reasonToWithhold(LocRib locRib, int row) {
        AttributeSet set = locRib.setOf(row);
        RoutePolicy rules = updateGroup.rulesFor(locRib, row);
        int slot = (set.id + rules.hashCode()) & (SLOTS - 1);
        ExportVerdict verdict = latest[slot];
        if (verdict == null || !verdict.set.equals(set) || !verdict.rules.equals(rules)) {
            verdict = new ExportVerdict(set, rules, updateGroup.reasonByPolicy(set, rules, neighbor));
            latest[slot] = verdict;
        }
        return verdict.reason;
    }
}
