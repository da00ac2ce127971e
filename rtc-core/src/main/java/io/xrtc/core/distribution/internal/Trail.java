package io.xrtc.core.distribution.internal;

import io.xrtc.core.path.AsPath;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Scope;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** The attributes of a membership, read once for what ranks them and for where they have been. */
final class Trail {
    /**
     * RFC 4271 section 9.1 as far as it applies: every path of a membership draws the same routes, so MED and the IGP
     * have no say. The cluster list counts before any identifier, since RFC 4684 3.2 rewrites the originator on the
     * way, and a preference that a later hop can reverse may never come to rest.
     */
    static final Comparator<Trail> BEST_FIRST = Comparator.<Trail>comparingLong(trail -> -trail.localPref)
            .thenComparingInt(trail -> trail.asPath.length())
            .thenComparingInt(trail -> trail.origin)
            .thenComparingInt(trail -> trail.members)
            .thenComparingInt(trail -> trail.clusters.length);

    static final Trail LOCAL = new Trail(PathAttributes.LOCAL);

    private final PathAttributes attributes;
    private final AsPath asPath;
    private final int[] clusters;
    private final long localPref;
    private final int origin;
    private final int members;
    private final Scope scope;

    Trail(PathAttributes attributes) {
        this.attributes = attributes;
        this.asPath = attributes.asPath();
        this.clusters = attributes.clusterList();
        this.localPref = attributes.localPref();
        this.origin = attributes.origin();
        this.scope = Scope.of(attributes);
        int crossed = 0;
        for (AsPath.Segment segment : asPath.segments()) {
            crossed += segment.type().isConfederation() ? segment.asns().size() : 0;
        }
        this.members = crossed;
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
            return asPath.contains(neighbor.asn(), !neighbor.relation().isExternal());
        }
        return attributes.originatorOr(0) == neighbor.routerId()
                || passed(clusterId == 0 ? neighbor.routerId() : clusterId);
    }

    /** Tells whether this can travel to every AS and cluster that the other can. */
    boolean reachesAsFarAs(Trail other) {
        for (AsPath.Segment segment : asPath.segments()) {
            for (long asn : segment.asns()) {
                if (!other.asPath.contains(asn, segment.type().isConfederation())) {
                    return false;
                }
            }
        }
        return scope.compareTo(other.scope) <= 0 && Arrays.stream(clusters).allMatch(other::passed);
    }

    boolean hasOriginatorOf(Trail other) {
        return attributes.originatorOr(0) == other.attributes.originatorOr(0);
    }

    private boolean passed(int clusterId) {
        for (int cluster : clusters) {
            if (cluster == clusterId) {
                return true;
            }
        }
        return false;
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
