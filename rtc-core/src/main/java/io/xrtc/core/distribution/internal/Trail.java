package io.xrtc.core.distribution.internal;

import io.xrtc.core.path.AsPath;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Scope;
import java.util.Arrays;
import java.util.Comparator;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.jspecify.annotations.Nullable;

/** The attributes of a membership, read once for what ranks them and for where they have been. */
final class Trail {
    /**
     * RFC 4271 section 9.1 as far as it applies: every path of a membership draws the same routes, so MED and the IGP
     * have no say. The cluster list counts before any identifier, since RFC 4684 3.2 rewrites the originator on the
     * way, and a preference that a later hop can reverse may never come to rest.
     *
     * <p>One path speaks for all who ask, so one that may not fit in a message comes last, whatever its preference.
     * Before those come the replies of {@link TargetPaths}.
     */
    static final Comparator<Trail> BEST_FIRST = Comparator.<Trail>comparingInt(trail -> trail.isOverlong() ? 1 : 0)
            .thenComparingInt(trail -> trail.reply ? 1 : 0)
            .thenComparingLong(trail -> -trail.localPref)
            .thenComparingInt(trail -> trail.pathLength)
            .thenComparingInt(trail -> trail.origin)
            .thenComparingInt(trail -> trail.members)
            .thenComparingInt(trail -> trail.clusters.length);

    static final Trail LOCAL = new Trail(PathAttributes.LOCAL);

    /** A message of 4,096 octets holds so many ASes and clusters, however they are encoded. */
    private static final int MOST_PLACES = 256;

    // A place is the number of an AS, a member AS or a cluster, with its kind above it.
    private static final long MEMBER_AS = 1L << 32;
    private static final long CLUSTER = 2L << 32;

    private final PathAttributes attributes;

    /** Where it has been, sorted, as a neighbor may send thousands. */
    private final long[] places;

    private final int pathLength;
    private final int[] clusters;
    private final long localPref;
    private final int origin;
    private final int members;
    private final Scope scope;
    private final boolean reply;

    Trail(PathAttributes attributes) {
        this.attributes = attributes;
        AsPath asPath = attributes.asPath();
        this.pathLength = asPath.length();
        this.clusters = attributes.clusterList();
        this.localPref = attributes.localPref();
        this.origin = attributes.origin();
        this.scope = Scope.of(attributes);
        this.reply = TargetPaths.isReply(attributes);
        int crossed = 0;
        for (AsPath.Segment segment : asPath.segments()) {
            crossed += segment.type().isConfederation() ? segment.asns().size() : 0;
        }
        this.members = crossed;
        this.places = places(asPath, clusters);
    }

    PathAttributes attributes() {
        return attributes;
    }

    Scope scope() {
        return scope;
    }

    /** Returns the cluster of the reflector that sent this, or 0 if it was not reflected. */
    int lastCluster() {
        return clusters.length == 0 ? 0 : clusters[0];
    }

    /** Tells whether the neighbor would take this for a loop. Its cluster ID is 0 where we do not know it. */
    boolean wouldBeDroppedBy(Peering neighbor, int clusterId) {
        if (!neighbor.relation().isInternal()) {
            return passed(as(neighbor.asn(), !neighbor.relation().isExternal()));
        }
        return attributes.originatorOr(0) == neighbor.routerId() || (clusterId != 0 && passed(cluster(clusterId)));
    }

    /** Tells whether this can travel to every AS and cluster that the other can. */
    boolean reachesAsFarAs(Trail other) {
        return scope.compareTo(other.scope) <= 0 && Arrays.stream(places).allMatch(other::passed);
    }

    boolean hasOriginatorOf(Trail other) {
        return attributes.originatorOr(0) == other.attributes.originatorOr(0);
    }

    private boolean passed(long place) {
        return Arrays.binarySearch(places, place) >= 0;
    }

    private boolean isOverlong() {
        return places.length > MOST_PLACES;
    }

    private static long[] places(AsPath asPath, int[] clusters) {
        var places = new LongArrayList(clusters.length);
        for (int id : clusters) {
            places.add(cluster(id));
        }
        for (AsPath.Segment segment : asPath.segments()) {
            for (long asn : segment.asns()) {
                places.add(as(asn, segment.type().isConfederation()));
            }
        }
        return places.sortThis().toArray();
    }

    private static long as(long asn, boolean member) {
        return member ? MEMBER_AS | asn : asn;
    }

    private static long cluster(int id) {
        return CLUSTER | Integer.toUnsignedLong(id);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Trail that && attributes.equals(that.attributes);
    }

    @Override
    public int hashCode() {
        return attributes.hashCode();
    }
}
