package io.xrtc.core.distribution.internal;

import io.xrtc.core.path.AsPath;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Scope;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.jspecify.annotations.Nullable;

/** The attributes of a membership path, parsed once for the decision process and for loop detection. */
final class MembershipAttributes {
    /**
     * The decision process of RFC 4271 section 9.1, as far as it applies: every path of a membership matches the same
     * routes, so MED and the IGP cost are skipped. The cluster list is compared before any identifier, since RFC 4684
     * 3.2 rewrites the originator on the way, and a preference that a later hop can reverse may never converge.
     *
     * <p>The best path is advertised on behalf of all the others, so one that may not fit in a message ranks last,
     * whatever its preference. The paths that {@link WholeTargetPaths} re-originates rank just above those.
     */
    static final Comparator<MembershipAttributes> BEST_FIRST = Comparator.<MembershipAttributes>comparingInt(
                    path -> path.isOverlong() ? 1 : 0)
            .thenComparingInt(path -> path.reoriginated ? 1 : 0)
            .thenComparingLong(path -> -path.localPref)
            .thenComparingInt(path -> path.pathLength)
            .thenComparingInt(path -> path.origin)
            .thenComparingInt(path -> path.memberAsCount)
            .thenComparingInt(path -> path.clusters.length);

    static final MembershipAttributes LOCAL = new MembershipAttributes(PathAttributes.LOCAL);

    /** A message of 4,096 octets holds so many ASes and clusters, however they are encoded. */
    private static final int MAX_HOPS = 256;

    /** The objects, beside what their arrays hold. */
    private static final int BYTES = 160;

    // A hop is the number of an AS, a member AS or a cluster, with its kind in the bits above.
    private static final long MEMBER_AS = 1L << 32;
    private static final long CLUSTER = 2L << 32;

    private final PathAttributes raw;

    /** The ASes and clusters that the path has traversed. Sorted for search, as a neighbor may send thousands. */
    private final long[] hops;

    private final int pathLength;
    private final int[] clusters;
    private final long localPref;
    private final int origin;
    private final int memberAsCount;
    private final Scope scope;
    private final boolean reoriginated;

    /** How many paths of the Adj-RIB-In that received them have these attributes. */
    int paths;

    MembershipAttributes(PathAttributes raw) {
        this.raw = raw;
        AsPath asPath = raw.asPath();
        this.pathLength = asPath.length();
        this.clusters = raw.clusterList();
        this.localPref = raw.localPref();
        this.origin = raw.origin();
        this.scope = Scope.of(raw);
        this.reoriginated = WholeTargetPaths.isReoriginated(raw);
        int crossed = 0;
        for (AsPath.Segment segment : asPath.segments()) {
            crossed += segment.type().isConfederation() ? segment.asns().size() : 0;
        }
        this.memberAsCount = crossed;
        this.hops = hops(asPath, clusters);
    }

    /** Parses what a host reports. It is to have applied RFC 7606, or a number would be read from the next attribute. */
    static MembershipAttributes received(PathAttributes raw) {
        checkLength(raw, 1, "ORIGIN", length -> length == 1);
        checkLength(raw, 5, "LOCAL_PREF", length -> length == 4);
        checkLength(raw, 8, "COMMUNITIES", length -> length % 4 == 0);
        checkLength(raw, 9, "ORIGINATOR_ID", length -> length == 4);
        checkLength(raw, 10, "CLUSTER_LIST", length -> length % 4 == 0);
        return new MembershipAttributes(raw);
    }

    PathAttributes raw() {
        return raw;
    }

    /** Returns roughly how much memory they take. */
    long bytes() {
        return BYTES + raw.length() + (long) Long.BYTES * hops.length + (long) Integer.BYTES * clusters.length;
    }

    Scope scope() {
        return scope;
    }

    /** Returns the cluster of the reflector that sent this, or 0 if it was not reflected. */
    int lastCluster() {
        return clusters.length == 0 ? 0 : clusters[0];
    }

    /** Tells whether the neighbor's loop detection would drop this path. Its cluster ID is 0 if unknown. */
    boolean wouldBeDroppedBy(Peering neighbor, int clusterId) {
        if (!neighbor.relation().isInternal()) {
            return hasTraversed(as(neighbor.asn(), !neighbor.relation().isExternal()));
        }
        return raw.originatorOr(0) == neighbor.routerId() || (clusterId != 0 && hasTraversed(cluster(clusterId)));
    }

    /** Tells whether this path can propagate to every AS and cluster that the other can. */
    boolean reachesAsFarAs(MembershipAttributes other) {
        return scope.compareTo(other.scope) <= 0 && Arrays.stream(hops).allMatch(other::hasTraversed);
    }

    boolean hasOriginatorOf(MembershipAttributes other) {
        return raw.originatorOr(0) == other.raw.originatorOr(0);
    }

    private boolean hasTraversed(long hop) {
        return Arrays.binarySearch(hops, hop) >= 0;
    }

    private boolean isOverlong() {
        return hops.length > MAX_HOPS;
    }

    private static void checkLength(PathAttributes raw, int type, String name, IntPredicate isLegal) {
        byte[] value = raw.value(type);
        if (value != null && !isLegal.test(value.length)) {
            throw new IllegalArgumentException(
                    name + " cannot have " + value.length + " octets; apply RFC 7606 before reporting a membership");
        }
    }

    private static long[] hops(AsPath asPath, int[] clusters) {
        var hops = new LongArrayList(clusters.length);
        for (int id : clusters) {
            hops.add(cluster(id));
        }
        for (AsPath.Segment segment : asPath.segments()) {
            for (long asn : segment.asns()) {
                hops.add(as(asn, segment.type().isConfederation()));
            }
        }
        return hops.sortThis().toArray();
    }

    private static long as(long asn, boolean member) {
        return member ? MEMBER_AS | asn : asn;
    }

    private static long cluster(int id) {
        return CLUSTER | Integer.toUnsignedLong(id);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MembershipAttributes that && raw.equals(that.raw);
    }

    @Override
    public int hashCode() {
        return raw.hashCode();
    }
}
