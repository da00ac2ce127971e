package io.xrtc.core;

import io.xrtc.core.community.Boundary;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.community.XxcMode;
import java.util.List;
import java.util.stream.Stream;

/**
 * Which peers are sent a community. Peers fall into six classes: by the {@link Boundary} of their session, and by
 * whether they get all XXCs or only the transitive ones. A set of classes is a bit mask.
 *
 * <p>A community that would be stripped toward a peer never matches for it, so that an outside AS cannot obtain a route
 * by a community that is hidden from it.
 */
final class Visibility {
    /** A session of each class, in the order of their bits. */
    private static final List<Crossing> CLASSES = Stream.of(Boundary.values())
            .flatMap(boundary -> Stream.of(Crossing.of(boundary, true), Crossing.of(boundary, false)))
            .toList();

    static final int ALL = (1 << CLASSES.size()) - 1;

    private Visibility() {}

    /** Returns the bit of a peer's class. */
    static int of(Crossing crossing) {
        boolean takesXxc = crossing.xxcCapable() || crossing.mode() == XxcMode.PASS;
        return 1 << CLASSES.indexOf(Crossing.of(crossing.boundary(), takesXxc));
    }

    /** Returns the classes that are sent the community. */
    static int ofCommunity(Community community) {
        int mask = 0;
        for (int bit = 0; bit < CLASSES.size(); bit++) {
            mask |= CLASSES.get(bit).passesOut(community) ? 1 << bit : 0;
        }
        return mask;
    }
}
