package io.xrtc.server.rib;

import io.xrtc.bgp.CommunityCodec;
import io.xrtc.bgp.wire.Aigp;
import io.xrtc.core.path.AsPath;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import java.nio.ByteBuffer;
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
    private static final int MAC_MOBILITY = 0x0600;
    private static final long STICKY_AND_SEQUENCE = 0x0100_FFFF_FFFFL;

    /** RFC 7611 section 3 and RFC 7311 4.1 put their steps after LOCAL_PREF. */
    private static final Comparator<Candidate> BEFORE_MED = Comparator.<Candidate>comparingLong(
                    path -> -path.attributes.localPref())
            .thenComparing(path -> !path.set.acceptsOwn)
            .thenComparing(path -> Aigp.metric(path.attributes), Long::compareUnsigned)
            .thenComparingInt(path -> path.asPath.length())
            .thenComparingInt(path -> path.attributes.origin());

    /** RFC 7432 section 15: where a MAC is now decides before any preference for a PE. */
    private static final Comparator<Candidate> MAC_BEFORE_MED = Comparator.<Candidate>comparingLong(
                    path -> -macMobility(path.attributes))
            .thenComparing(BEFORE_MED);

    private static final Comparator<Candidate> AFTER_MED = Comparator.<Candidate, Boolean>comparing(
                    path -> !path.from.relation().isExternal())
            .thenComparingLong(path -> Integer.toUnsignedLong(path.attributes.originatorOr(path.from.routerId())))
            .thenComparingInt(path -> path.attributes.clusterList().length)
            .thenComparing(path -> path.from.address().getAddress(), Arrays::compareUnsigned);

    /** A path, and the row that holds it. */
    record Candidate(int row, AttributeSet set, Peering from, PathAttributes attributes, AsPath asPath) {
        Candidate(int row, AttributeSet set) {
            this(row, set, set.source.peering, set.attributes, set.attributes.asPath());
        }

        // No neighbor has AS 0, so it can stand for our own.
        long neighborAs() {
            return asPath.neighbor(0);
        }
    }

    private Decision() {}

    /** Returns the best of the paths of one route; {@code macRoute} says that it is of EVPN type 2. */
    static Candidate best(List<Candidate> paths, boolean macRoute) {
        Comparator<Candidate> first = macRoute ? MAC_BEFORE_MED : BEFORE_MED;
        Candidate leader = Collections.min(paths, first);
        List<Candidate> left = new ArrayList<>(paths);
        left.removeIf(path -> first.compare(path, leader) > 0);
        Map<Long, Long> lowestMed = new HashMap<>();
        left.forEach(path -> lowestMed.merge(path.neighborAs(), path.attributes.med(), Math::min));
        left.removeIf(path -> path.attributes.med() > lowestMed.getOrDefault(path.neighborAs(), 0L));
        return Collections.min(left, AFTER_MED);
    }

    /** RFC 7432 7.7: returns the sticky flag above the sequence number, and 0 without a MAC Mobility community. */
    private static long macMobility(PathAttributes path) {
        byte[] value = path.value(CommunityCodec.EXTENDED_COMMUNITIES);
        long highest = 0;
        for (ByteBuffer in = ByteBuffer.wrap(value == null ? new byte[0] : value); in.hasRemaining(); ) {
            long community = in.getLong();
            highest = Math.max(highest, community >>> 48 == MAC_MOBILITY ? community & STICKY_AND_SEQUENCE : 0);
        }
        return highest;
    }
}
