package io.xrtc.server.rib;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** A copy of one path, for any thread. */
public final class RoutePath {
    /** By family, then by what identifies the route, and the best path first. */
    public static final Comparator<RoutePath> ORDER = Comparator.<RoutePath>comparingInt(
                    path -> path.family().hashCode())
            .thenComparing(RoutePath::sortKey, Arrays::compareUnsigned)
            .thenComparing(path -> !path.best);

    private final Traits traits;
    private final NlriLayout layout;
    private final byte[] nlri;
    private final boolean best;
    private byte @Nullable [] sortKey;

    RoutePath(RouteTable table, int row) {
        byte[] octets = table.rows.octets(row);
        int at = table.rows.offset(row);
        this.traits = new Traits(table.set(table.rows.set(row)));
        this.layout = table.layout;
        this.nlri = Arrays.copyOfRange(octets, at, at + layout.length(octets, at));
        this.best = table.rows.isRoute(row);
    }

    public Traits traits() {
        return traits;
    }

    public Family family() {
        return traits.route().family();
    }

    public byte[] nlri() {
        return nlri.clone();
    }

    public boolean isBest() {
        return best;
    }

    /** Returns the route, as in {@code 65000:1:10.0.0.0/24}. */
    public String name() {
        return layout.describe(nlri, 0);
    }

    /** A key starts with a length or a type, which goes last here, so that the routes of an RD stand together. */
    private byte[] sortKey() {
        if (sortKey == null) {
            byte[] key = new byte[layout.maxLength() + 1];
            layout.key(nlri, 0, key);
            key[key.length - 1] = key[0];
            key[0] = 0;
            sortKey = key;
        }
        return sortKey;
    }
}
