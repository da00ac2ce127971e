package io.xrtc.core;

import io.xrtc.core.community.Boundary;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.community.XxcMode;
import java.util.List;
import java.util.stream.Stream;

/**
 * The six ways in which peers see a route: across each boundary, with all its XXCs or only the transitive ones. A set
 * of views is a bit mask.
 *
 * <p>A community that would be stripped toward a peer never matches for it, so that an outside AS cannot draw a route
 * by what it may not see.
 */
final class Views {
    /** A session of each view, in the order of their bits. */
    private static final List<Crossing> VIEWS = Stream.of(Boundary.values())
            .flatMap(boundary -> Stream.of(Crossing.of(boundary, true), Crossing.of(boundary, false)))
            .toList();

    static final int ALL = (1 << VIEWS.size()) - 1;

    private Views() {}

    /** Returns the one view of a peer. */
    static int of(Crossing crossing) {
        boolean takesXxc = crossing.xxcCapable() || crossing.mode() == XxcMode.PASS;
        return 1 << VIEWS.indexOf(Crossing.of(crossing.boundary(), takesXxc));
    }

    /** Returns the views that show the community. */
    static int showing(Community community) {
        int views = 0;
        for (int view = 0; view < VIEWS.size(); view++) {
            views |= VIEWS.get(view).passesOut(community) ? 1 << view : 0;
        }
        return views;
    }
}
