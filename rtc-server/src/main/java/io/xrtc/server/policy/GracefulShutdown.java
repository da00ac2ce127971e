package io.xrtc.server.policy;

import io.xrtc.bgp.wire.Attribute;
import io.xrtc.core.path.PathAttributes;
import java.nio.ByteBuffer;

/** The GRACEFUL_SHUTDOWN community of RFC 8326, which asks that a path be used only if there is no other. */
public final class GracefulShutdown {
    static final int COMMUNITY = 0xFFFF0000;

    private GracefulShutdown() {}

    /**
     * Returns attributes that are about to be sent, with the community, and with 0 for their LOCAL_PREF if they have one.
     *
     * @throws IllegalArgumentException if the attribute has no room for another community
     */
    public static PathAttributes tagged(PathAttributes path) {
        PathAttributes lowered = path.has(Attribute.LOCAL_PREF.type) ? withLowestPreference(path) : path;
        if (isTagged(path)) {
            return lowered;
        }
        int[] others = path.standardCommunities();
        ByteBuffer all = ByteBuffer.allocate(Integer.BYTES * (others.length + 1));
        all.asIntBuffer().put(others).put(COMMUNITY);
        return lowered.withList(Attribute.COMMUNITIES.type, all.array());
    }

    /** Section 4.1: returns received attributes with a LOCAL_PREF of 0 if they have the community. */
    public static PathAttributes lowerIfTagged(PathAttributes path) {
        return isTagged(path) ? withLowestPreference(path) : path;
    }

    private static boolean isTagged(PathAttributes path) {
        for (int community : path.standardCommunities()) {
            if (community == COMMUNITY) {
                return true;
            }
        }
        return false;
    }

    private static PathAttributes withLowestPreference(PathAttributes path) {
        return path.with(PathAttributes.TRANSITIVE, Attribute.LOCAL_PREF.type, new byte[Integer.BYTES]);
    }
}
