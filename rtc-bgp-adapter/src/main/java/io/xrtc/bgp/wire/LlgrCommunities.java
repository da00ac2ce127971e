package io.xrtc.bgp.wire;

import io.xrtc.core.path.PathAttributes;
import java.nio.ByteBuffer;

/** The two communities of long-lived graceful restart (RFC 9494). */
public final class LlgrCommunities {
    private static final int LLGR_STALE = 0xFFFF0006;
    private static final int NO_LLGR = 0xFFFF0007;

    private LlgrCommunities() {}

    public static boolean hasLlgrStale(PathAttributes path) {
        return has(path, LLGR_STALE);
    }

    public static boolean hasNoLlgr(PathAttributes path) {
        return has(path, NO_LLGR);
    }

    /**
     * Returns the path with LLGR_STALE after its other communities.
     *
     * @throws IllegalArgumentException if the attribute has no room for it
     */
    public static PathAttributes withLlgrStale(PathAttributes path) {
        int[] others = path.standardCommunities();
        ByteBuffer value = ByteBuffer.allocate(4 * others.length + 4);
        value.asIntBuffer().put(others).put(LLGR_STALE);
        return path.withList(Attribute.COMMUNITIES.type, value.array());
    }

    private static boolean has(PathAttributes path, int wanted) {
        for (int community : path.standardCommunities()) {
            if (community == wanted) {
                return true;
            }
        }
        return false;
    }
}
