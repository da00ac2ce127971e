package io.xrtc.bgp.wire;

import io.xrtc.core.path.PathAttributes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** Reduces a path to the attributes that the decision process, loop detection and RFC 1997 need. */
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
        int[] wellKnown = Arrays.stream(path.standardCommunities())
                .filter(community -> community >= NO_EXPORT && community <= NO_EXPORT_SUBCONFED)
                .distinct()
                .toArray();
        ByteBuffer communities = ByteBuffer.allocate(4 * wellKnown.length);
        communities.asIntBuffer().put(wellKnown);
        return keep(path).withList(Attribute.COMMUNITIES.type, communities.array());
    }

    /** As {@link #of}, but with all standard communities, and ATOMIC_AGGREGATE, which ranks a membership. */
    public static PathAttributes withCommunities(PathAttributes path) {
        return copy(Attribute.ATOMIC_AGGREGATE, path, copy(Attribute.COMMUNITIES, path, keep(path)));
    }

    private static PathAttributes keep(PathAttributes path) {
        PathAttributes bare = PathAttributes.NONE.withNextHop(path.nextHop());
        for (Attribute attribute : KEPT) {
            bare = copy(attribute, path, bare);
        }
        return bare;
    }

    private static PathAttributes copy(Attribute attribute, PathAttributes from, PathAttributes to) {
        byte[] value = from.value(attribute.type);
        return value == null ? to : to.with(attribute.flags, attribute.type, value);
    }
}
