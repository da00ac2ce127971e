package io.xrtc.bgp.wire;

import io.xrtc.core.path.PathAttributes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** Cuts a path down to what ranks it, what keeps it from looping, and what bounds its travel. */
public final class MinimalAttributes {
    private static final List<Attribute> KEPT = List.of(
            Attribute.ORIGIN,
            Attribute.AS_PATH,
            Attribute.MULTI_EXIT_DISC,
            Attribute.LOCAL_PREF,
            Attribute.ORIGINATOR_ID,
            Attribute.CLUSTER_LIST);

    // The well-known communities of RFC 1997 are these two and the one between them.
    private static final int NO_EXPORT = 0xFFFFFF01;
    private static final int NO_EXPORT_SUBCONFED = 0xFFFFFF03;

    private MinimalAttributes() {}

    public static PathAttributes of(PathAttributes path) {
        PathAttributes bare = PathAttributes.NONE.withNextHop(path.nextHop());
        for (Attribute attribute : KEPT) {
            byte[] value = path.value(attribute.type);
            bare = value == null ? bare : bare.with(attribute.flags, attribute.type, value);
        }
        int[] wellKnown = Arrays.stream(path.standardCommunities())
                .filter(community -> community >= NO_EXPORT && community <= NO_EXPORT_SUBCONFED)
                .distinct()
                .toArray();
        ByteBuffer communities = ByteBuffer.allocate(4 * wellKnown.length);
        communities.asIntBuffer().put(wellKnown);
        return bare.withList(Attribute.COMMUNITIES.type, communities.array());
    }
}
