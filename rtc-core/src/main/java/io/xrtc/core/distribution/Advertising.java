package io.xrtc.core.distribution;

import io.xrtc.core.Membership;
import java.util.List;

/**
 * Which memberships are advertised to a neighbor.
 *
 * @param mode where they come from
 * @param list the memberships of {@link Mode#LIST}; empty in the other modes
 * @param aggregate whether sibling prefixes are merged and covered ones left out, which matches the same routes
 * @param wholeTargetsOnly whether every range widens to the default membership, which then replaces all others until
 *     the session ends: GoBGP 3.10 reads no range, and crashes unless the default comes once and alone
 */
public record Advertising(Mode mode, List<Membership> list, boolean aggregate, boolean wholeTargetsOnly) {
    /** The default membership alone: "send me everything". Right for a PE that is our client. */
    public static final Advertising DEFAULT = new Advertising(Mode.DEFAULT, List.of(), false, false);

    /** The memberships learned from the other neighbors. */
    public static final Advertising LEARNED = new Advertising(Mode.LEARNED, List.of(), false, false);

    /** Where advertised memberships come from. */
    public enum Mode {
        /** The default membership alone. */
        DEFAULT,
        /** The memberships of the other neighbors, learned or static. */
        LEARNED,
        /** A fixed list. */
        LIST
    }

    /** Refuses settings that contradict each other. */
    public Advertising {
        list = List.copyOf(list);
        if (mode != Mode.LIST && !list.isEmpty()) {
            throw new IllegalArgumentException("only the mode LIST takes a list of memberships");
        }
        if (aggregate && wholeTargetsOnly) {
            throw new IllegalArgumentException(
                    "aggregation makes ranges, which a neighbor that takes whole targets only cannot read");
        }
    }

    /** Returns the setting that advertises exactly these memberships. */
    public static Advertising of(List<Membership> list) {
        return new Advertising(Mode.LIST, list, false, false);
    }

    /** Returns this setting with aggregation. */
    public Advertising aggregated() {
        return new Advertising(mode, list, true, wholeTargetsOnly);
    }

    /** Returns this setting for a neighbor that reads no range. */
    public Advertising forWholeTargetsOnly() {
        return new Advertising(mode, list, aggregate, true);
    }
}
