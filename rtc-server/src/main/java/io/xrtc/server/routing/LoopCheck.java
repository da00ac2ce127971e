package io.xrtc.server.routing;

import io.xrtc.core.path.AsPath;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Speaker;
import java.util.Collections;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The checks that tell a route which has been here before (RFC 4271 9.1.2, RFC 4456 section 8). */
public enum LoopCheck {
    AS_PATH("the AS path holds our AS more often than the neighbor's allow-own-as permits"),
    ORIGINATOR_ID("ORIGINATOR_ID is our router ID"),
    CLUSTER_LIST("CLUSTER_LIST holds our cluster ID");

    private final String cause;

    LoopCheck(String cause) {
        this.cause = cause;
    }

    /** Returns the check that a received path fails, or null. */
    static @Nullable LoopCheck failedBy(PathAttributes path, Speaker speaker, int allowOwnAs) {
        if (!speaker.isLoop(path)) {
            return null;
        }
        if (path.originatorOr(0) == speaker.routerId()) {
            return ORIGINATOR_ID;
        }
        for (int cluster : path.clusterList()) {
            if (cluster == speaker.clusterId()) {
                return CLUSTER_LIST;
            }
        }
        int times = 0;
        for (AsPath.Segment segment : path.asPath().segments()) {
            long ours = segment.type().isConfederation() ? speaker.asn() : speaker.publicAsn();
            times += Collections.frequency(segment.asns(), ours);
        }
        return times > allowOwnAs ? AS_PATH : null;
    }

    public String cause() {
        return cause;
    }

    /** Returns the name in the API, such as {@code as-path}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
