package io.xrtc.server.rib;

import io.xrtc.bgp.RtcModule;
import io.xrtc.core.Route;
import io.xrtc.core.RouteIndex;
import io.xrtc.core.path.PathAttributes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Interns the attribute sets of one table, numbers them for its rows, and files each in its group. */
final class AttributeSets {
    private final RtcModule<Recipient, RouteGroup> rtc;
    private final BitSet taken = new BitSet();
    private @Nullable AttributeSet[] byId = new AttributeSet[16];

    /** No number below this is free. */
    private int lowestFree = Rows.NO_SET + 1;

    AttributeSets(RtcModule<Recipient, RouteGroup> rtc) {
        this.rtc = rtc;
    }

    AttributeSet get(int id) {
        return Objects.requireNonNull(byId[id]);
    }

    AttributeSet intern(Source source, PathAttributes attributes, Route route) {
        return source.sets.computeIfAbsent(attributes, first -> create(source, attributes, route));
    }

    void release(AttributeSet set) {
        set.source.sets.remove(set.attributes);
        set.group.remove(set);
        byId[set.id] = null;
        taken.clear(set.id);
        lowestFree = Math.min(lowestFree, set.id);
    }

    private AttributeSet create(Source source, PathAttributes attributes, Route route) {
        RouteIndex.Group<Recipient, RouteGroup> indexed = rtc.find(route);
        RouteGroup group = indexed == null ? new RouteGroup(source.table, rtc, route) : indexed.routes();
        int id = taken.nextClearBit(lowestFree);
        taken.set(id);
        lowestFree = id + 1;
        if (id == byId.length) {
            byId = Arrays.copyOf(byId, id + id / 2);
        }
        var set = new AttributeSet(id, source, attributes, group);
        byId[id] = set;
        group.add(set);
        return set;
    }
}
