package io.xrtc.server.rib;

import io.xrtc.bgp.wire.AcceptOwn;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Scope;
import org.jspecify.annotations.Nullable;

/** The attributes that some of one neighbor's paths share, kept once, with the list of those paths. */
final class AttributeSet {
    final int id;
    final Source source;
    final PathAttributes attributes;
    final RouteGroup group;
    final Scope scope;

    /** Whether it carries ACCEPT_OWN, from a neighbor for which that is enabled. */
    final boolean acceptsOwn;

    /** The head of a list that {@link Rows} keeps. */
    int firstRow = Rows.NONE;

    /** How many of its paths are best. */
    int best;

    // Its place in its group's list.
    @Nullable
    AttributeSet previous;

    @Nullable
    AttributeSet next;

    AttributeSet(int id, Source source, PathAttributes attributes, RouteGroup group) {
        this.id = id;
        this.source = source;
        this.attributes = attributes;
        this.group = group;
        this.scope = Scope.of(attributes);
        this.acceptsOwn = source.acceptOwn && AcceptOwn.isOn(attributes);
    }
}
