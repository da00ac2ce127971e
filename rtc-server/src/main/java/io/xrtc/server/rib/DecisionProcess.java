package io.xrtc.server.rib;

import io.xrtc.bgp.CommunityCodec;
import io.xrtc.bgp.wire.Aigp;
import io.xrtc.core.path.AsPath;
import io.xrtc.core.path.PathAttributes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The decision process (RFC 4271 9.1.2), which orders the paths of one destination. A reflector is off the forwarding
 * path, so it neither resolves next hops nor compares their distance.
 */
public final class DecisionProcess {
    private static final int MAC_MOBILITY = 0x0600;
    private static final long STICKY_AND_SEQUENCE = 0x0100_FFFF_FFFFL;

    /** The tie-breaking steps, in order. Each compares the better path as the smaller. */
    public enum Step {
        /** RFC 9494: a long-lived stale path loses to any other. */
        LONG_LIVED_STALE((a, b) -> Boolean.compare(a.set.longLivedStale, b.set.longLivedStale)),
        /** RFC 7432 section 15: a sticky MAC, then the higher sequence number. For EVPN type 2 alone. */
        MAC_MOBILITY((a, b) -> Long.compare(b.macMobility, a.macMobility)),
        LOCAL_PREF((a, b) ->
                Long.compare(b.attributes().localPref(), a.attributes().localPref())),
        /** RFC 7611 section 3. */
        ACCEPT_OWN((a, b) -> Boolean.compare(b.set.acceptsOwn, a.set.acceptsOwn)),
        /** RFC 7311 4.1. */
        AIGP((a, b) -> Long.compareUnsigned(Aigp.metric(a.attributes()), Aigp.metric(b.attributes()))),
        /** RFC 5065 5.3: member ASes do not count. */
        AS_PATH_LENGTH(Comparator.comparingInt(Candidate::asPathLength)),
        ORIGIN(Comparator.comparingInt(path -> path.attributes().origin())),
        /** Only among the paths from one neighboring AS. */
        MED(Comparator.comparingLong(path -> path.attributes().med())),
        EXTERNAL(Comparator.comparing(path -> !path.set.peering().relation().isExternal())),
        /** RFC 4456 section 9: ORIGINATOR_ID stands in for the router ID. */
        ROUTER_ID((a, b) -> Integer.compareUnsigned(a.originator(), b.originator())),
        CLUSTER_LIST_LENGTH(Comparator.comparingInt(path -> path.attributes().clusterList().length)),
        NEIGHBOR_ADDRESS(Comparator.comparing(path -> path.set.from().getAddress(), Arrays::compareUnsigned)),
        /** Among the paths that one neighbor sends under ADD-PATH. */
        PATH_ID((a, b) -> Integer.compareUnsigned(a.pathId, b.pathId));

        @SuppressWarnings("ImmutableEnumChecker") // Pure functions.
        private final Comparator<Candidate> order;

        Step(Comparator<Candidate> order) {
            this.order = order;
        }
    }

    private static final Step[] BEFORE_MED =
            EnumSet.range(Step.LONG_LIVED_STALE, Step.ORIGIN).toArray(Step[]::new);
    private static final Step[] AFTER_MED =
            EnumSet.range(Step.EXTERNAL, Step.PATH_ID).toArray(Step[]::new);
    private static final Comparator<Candidate> BY_EARLIER_STEPS = (a, b) -> compare(BEFORE_MED, a, b);
    private static final Comparator<Candidate> BY_LATER_STEPS = (a, b) -> compare(AFTER_MED, a, b);
    private static final Comparator<Candidate> BY_NEIGHBOR_AS = BY_EARLIER_STEPS
            .thenComparingLong(Candidate::neighborAs)
            .thenComparing(Step.MED.order)
            .thenComparing(BY_LATER_STEPS);

    /** A path, its row, and what is costly to read from its attributes. */
    record Candidate(int row, int pathId, AttributeSet set, int asPathLength, long neighborAs, long macMobility) {
        static Candidate of(int row, int pathId, AttributeSet set, boolean macRoute) {
            AsPath path = set.attributes().asPath();
            // No neighbor has AS 0, so it can stand for our own.
            return new Candidate(
                    row, pathId, set, path.length(), path.neighbor(0), macRoute ? mobility(set.attributes()) : 0);
        }

        private PathAttributes attributes() {
            return set.attributes();
        }

        private int originator() {
            return DecisionProcess.originator(set);
        }
    }

    private DecisionProcess() {}

    /**
     * Orders paths so that each is the one that RFC 4271 9.1.2.2 selects once those before it are gone. MEDs compare only
     * within a neighboring AS, so preference is not transitive and one sort cannot do it. Each AS's paths are sorted,
     * and the lists are then merged.
     */
    static List<Candidate> rank(List<Candidate> paths) {
        paths.sort(BY_NEIGHBOR_AS);
        if (paths.stream().allMatch(path -> path.neighborAs == paths.get(0).neighborAs)) {
            return paths;
        }
        Queue<Integer> heads =
                new PriorityQueue<>(Comparator.comparing(paths::get, BY_EARLIER_STEPS.thenComparing(BY_LATER_STEPS)));
        for (int i = 0; i < paths.size(); i++) {
            if (i == 0 || !competeByMed(paths.get(i - 1), paths.get(i))) {
                heads.add(i);
            }
        }
        List<Candidate> ranked = new ArrayList<>(paths.size());
        while (!heads.isEmpty()) {
            int next = heads.remove();
            ranked.add(paths.get(next));
            if (next + 1 < paths.size() && competeByMed(paths.get(next), paths.get(next + 1))) {
                heads.add(next + 1);
            }
        }
        return ranked;
    }

    /** Returns the step that removes a path from consideration, or null for the best of the ranked paths. */
    static @Nullable Step lostAt(Candidate path, List<Candidate> ranked) {
        Step early = decidingStep(BEFORE_MED, path, ranked.get(0));
        if (early != null) {
            return early;
        }
        boolean lowerMed =
                ranked.stream().anyMatch(other -> competeByMed(other, path) && Step.MED.order.compare(other, path) < 0);
        return lowerMed ? Step.MED : decidingStep(AFTER_MED, path, ranked.get(0));
    }

    /** Returns the best of the paths that beat one which lost at {@link Step#MED}. */
    public static RoutePath winnerByMed(RoutePath loser, List<RoutePath> ranked) {
        Candidate lost = candidate(loser);
        return ranked.stream()
                .filter(path -> competeByMed(candidate(path), lost))
                .findFirst()
                .orElseThrow();
    }

    /** Returns what {@link Step#ROUTER_ID} compares. */
    public static int originator(AttributeSet set) {
        return set.attributes().originatorOr(set.peering().routerId());
    }

    /** Returns what {@link Step#MAC_MOBILITY} compares, such as {@code sticky with sequence 0}. */
    public static String describeMobility(PathAttributes path) {
        long mobility = mobility(path);
        return (mobility >>> Integer.SIZE == 0 ? "" : "sticky with ") + "sequence " + (mobility & 0xFFFF_FFFFL);
    }

    private static Candidate candidate(RoutePath path) {
        return Candidate.of(path.row, path.pathId(), path.set(), path.isMacRoute());
    }

    private static boolean competeByMed(Candidate a, Candidate b) {
        return a.neighborAs == b.neighborAs && compare(BEFORE_MED, a, b) == 0;
    }

    private static int compare(Step[] steps, Candidate a, Candidate b) {
        Step step = decidingStep(steps, a, b);
        return step == null ? 0 : step.order.compare(a, b);
    }

    private static @Nullable Step decidingStep(Step[] steps, Candidate a, Candidate b) {
        for (Step step : steps) {
            if (step.order.compare(a, b) != 0) {
                return step;
            }
        }
        return null;
    }

    /** RFC 7432 7.7: returns the sticky flag above the sequence number, and 0 without a MAC Mobility community. */
    private static long mobility(PathAttributes path) {
        byte[] value = path.value(CommunityCodec.EXTENDED_COMMUNITIES);
        long highest = 0;
        for (ByteBuffer in = ByteBuffer.wrap(value == null ? new byte[0] : value); in.hasRemaining(); ) {
            long community = in.getLong();
            highest = Math.max(highest, community >>> 48 == MAC_MOBILITY ? community & STICKY_AND_SEQUENCE : 0);
        }
        return highest;
    }
}
