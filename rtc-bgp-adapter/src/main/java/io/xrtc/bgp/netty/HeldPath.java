package io.xrtc.bgp.netty;

import io.xrtc.core.path.PathAttributes;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A route as the speaker wrote it, stored once for all the sessions to which it wrote the same. */
final class HeldPath {
    /** The row of the {@link SharedRoutes} that has its destination. */
    final int row;

    final HeldNlri nlri;
    final PathAttributes attributes;
    final HeldRouteGroup group;

    /** The numbers of the sessions that hold it. */
    final BitSet holders = new BitSet();

    /** Another path to the destination, which other sessions hold. */
    @Nullable
    HeldPath next;

    HeldPath(int row, HeldNlri nlri, PathAttributes attributes, HeldRouteGroup group) {
        this.row = row;
        this.nlri = nlri;
        this.attributes = attributes;
        this.group = group;
    }

    /** The octets count as well as the key, since they have the label. */
    boolean isSameAs(HeldNlri otherNlri, PathAttributes otherAttributes, HeldRouteGroup otherGroup) {
        return group == otherGroup
                && Arrays.equals(nlri.octets, otherNlri.octets)
                && attributes.equals(otherAttributes);
    }
}
