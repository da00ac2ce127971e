package io.xrtc.server.rib;

import io.xrtc.core.Route;
import io.xrtc.core.path.PathAttributes;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** All that some paths have in common, which is all but their NLRI. It never changes, so any thread may read it. */
public final class Traits {
    private final AttributeSet set;

    Traits(AttributeSet set) {
        this.set = set;
    }

    public InetAddress from() {
        return set.source.peering.address();
    }

    public PathAttributes attributes() {
        return set.attributes;
    }

    /** Returns what a filter sees of them. */
    public Route route() {
        return set.group.indexed.route();
    }

    /** Tells whether such a path would go to a neighbor whose filter asked for it. */
    public boolean mayGoTo(InetAddress neighbor, Export export) {
        return (!from().equals(neighbor) || export.goesBack(set)) && export.barrier(set) == null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Traits that && set == that.set;
    }

    @Override
    public int hashCode() {
        return set.id;
    }
}
