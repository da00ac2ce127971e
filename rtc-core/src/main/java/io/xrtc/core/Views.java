package io.xrtc.core;

import io.xrtc.core.community.Boundary;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.community.XxcMode;

/**
 * The six ways in which peers see a route: across each boundary, with all its XXCs or only the transitive ones. A set
 * of views is a bit mask.
 *
 * <p>A community that would be stripped toward a peer never matches for it, so that an outside AS cannot draw a route
 * by what it may not see.
 */
final class Views {
    private static final Boundary[] BOUNDARIES = Boundary.values();

    static final int ALL = (1 << (2 * BOUNDARIES.length)) - 1;

    private Views() {}

    /** Returns the one view of a peer. */
    static int of(Crossing crossing) {
        return bit(crossing.boundary(), crossing.xxcCapable() || crossing.mode() == XxcMode.PASS);
    }

    /** Returns the views that show the community. */
    static int showing(Community community) {
        int views = 0;
        for (Boundary boundary : BOUNDARIES) {
            views |= Crossing.of(boundary, true).passesOut(community) ? bit(boundary, true) : 0;
            views |= Crossing.of(boundary, false).passesOut(community) ? bit(boundary, false) : 0;
        }
        return views;
    }

    private static int bit(Boundary boundary, boolean takesXxc) {
        return 1 << (2 * boundary.ordinal() + (takesXxc ? 0 : 1));
    }
}
