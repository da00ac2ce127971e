package io.xrtc.server.rib;

import io.xrtc.core.path.AsPath;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The decision process: RFC 4271 9.1.2.2, with RFC 4456 section 9 and RFC 5065 5.3. A reflector is off the forwarding
 * path, so it neither resolves next hops nor compares their distance.
 *
 * <p>MEDs compare only within a neighboring AS, so no order ranks all paths. Paths are struck out step by step, as the
 * RFC has it, and the result does not depend on which came first.
 */
final class Decision {
    private static final Comparator<Candidate> BEFORE_MED = Comparator.<Candidate>comparingLong(
                    path -> -path.attributes.localPref())
            .thenComparingInt(path -> path.asPath.length())
            .thenComparingInt(path -> path.attributes.origin());

    private static final Comparator<Candidate> AFTER_MED = Comparator.<Candidate, Boolean>comparing(
                    path -> !path.from.relation().isExternal())
            .thenComparingLong(path -> Integer.toUnsignedLong(path.attributes.originatorOr(path.from.routerId())))
            .thenComparingInt(path -> path.attributes.clusterList().length)
            .thenComparing(path -> path.from.address().getAddress(), Arrays::compareUnsigned);

    /** A path, and the row that holds it. */
    record Candidate(int row, Peering from, PathAttributes attributes, AsPath asPath) {
        Candidate(int row, Peering from, PathAttributes attributes) {
            this(row, from, attributes, attributes.asPath());
        }

        // No neighbor has AS 0, so it can stand for our own.
        long neighborAs() {
            return asPath.neighbor(0);
        }
    }

    private Decision() {}

    static Candidate best(List<Candidate> paths) {
        Candidate leader = Collections.min(paths, BEFORE_MED);
        List<Candidate> left = new ArrayList<>(paths);
        left.removeIf(path -> BEFORE_MED.compare(path, leader) > 0);
        Map<Long, Long> lowestMed = new HashMap<>();
        left.forEach(path -> lowestMed.merge(path.neighborAs(), path.attributes.med(), Math::min));
        left.removeIf(path -> path.attributes.med() > lowestMed.getOrDefault(path.neighborAs(), 0L));
        return Collections.min(left, AFTER_MED);
    }
}
