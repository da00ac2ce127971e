package io.xrtc.bgp.wire;

import io.xrtc.core.path.PathAttributes;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** The ACCEPT_OWN community (RFC 7611), with which a PE takes its own VPN route back into another VRF. */
public final class AcceptOwn {
    public static final int COMMUNITY = 0xFFFF0001;

    private AcceptOwn() {}

    public static boolean isOn(PathAttributes path) {
        for (int community : path.standardCommunities()) {
            if (community == COMMUNITY) {
                return true;
            }
        }
        return false;
    }

    /** Section 2.2: it is discarded from a route that has no RD to name its VRF. */
    public static PathAttributes takenOff(PathAttributes path) {
        if (!isOn(path)) {
            return path;
        }
        int[] others = Arrays.stream(path.standardCommunities())
                .filter(community -> community != COMMUNITY)
                .toArray();
        ByteBuffer value = ByteBuffer.allocate(4 * others.length);
        value.asIntBuffer().put(others);
        return path.withList(Attribute.COMMUNITIES.type, value.array());
    }
}
