package io.xrtc.server.rib;

import io.xrtc.bgp.RtcModule;
import io.xrtc.bgp.wire.AcceptOwn;
import io.xrtc.bgp.wire.LlgrCommunities;
import io.xrtc.core.Route;
import io.xrtc.core.RouteIndex;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Scope;
import io.xrtc.server.policy.RoutePolicy;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The attributes that some of one neighbor's paths share, stored once, with the list of those paths. What its public
 * methods return never changes, so any thread may call them.
 */
public final class AttributeSet {
    final int id;
    final AdjRibIn.Generation generation;
    final RouteGroup group;
    final Scope scope;

    /** Whether it carries ACCEPT_OWN, from a neighbor for which that is enabled. */
    final boolean acceptsOwn;

    /** Whether it carries LLGR_STALE, from a neighbor for which that is enabled. */
    final boolean longLivedStale;

    /** The head of the list of its paths, which the {@link PathTable} keeps. */
    int firstRow = PathTable.NONE;

    int bestPaths;

    // Its place in its group's list.
    @Nullable
    AttributeSet previous;

    @Nullable
    AttributeSet next;

    private final PathAttributes attributes;

    private AttributeSet(int id, AdjRibIn.Generation generation, PathAttributes attributes, RouteGroup group) {
        this.id = id;
        this.generation = generation;
        this.attributes = attributes;
        this.group = group;
        this.scope = Scope.of(attributes);
        this.acceptsOwn = generation.acceptOwn && AcceptOwn.isOn(attributes);
        this.longLivedStale = generation.honoursLlgrStale && LlgrCommunities.hasLlgrStale(attributes);
    }

    public PathAttributes attributes() {
        return attributes;
    }

    /** Tells whether the paths are long-lived stale (RFC 9494), here or at a speaker before us. */
    public boolean isLongLivedStale() {
        return longLivedStale;
    }

    /** Returns the neighbor that sent the paths. */
    public InetAddress from() {
        return generation.peering.address();
    }

    /** Returns what a filter sees of the paths. */
    public Route route() {
        return group.indexEntry.route();
    }

    /** Tells whether such a path would be advertised to a neighbor, if the neighbor's filter permitted it. */
    public boolean mayGoTo(InetAddress neighbor, UpdateGroup updateGroup, NlriSample nlri) {
        RoutePolicy rules = nlri.rulesOf(updateGroup.policy(), route().family());
        return updateGroup.reasonToWithhold(this) == null && updateGroup.reasonByPolicy(this, rules, neighbor) == null;
    }

    /** Tells whether the same paths would look the same under another set, as they do after a refresh. */
    boolean isRepeatedBy(AttributeSet other) {
        return attributes.equals(other.attributes) && peering().equals(other.peering());
    }

    Peering peering() {
        return generation.peering;
    }

    /** Interns the attribute sets of one family, numbers them for its rows, and puts each in its route group. */
    static final class Pool {
        private final RtcModule<AdjRibOut, RouteGroup> rtc;
        private final BitSet taken = new BitSet();
        private @Nullable AttributeSet[] byId = new AttributeSet[16];

        /** No number below this is free. */
        private int lowestFree = PathTable.NO_SET + 1;

        Pool(RtcModule<AdjRibOut, RouteGroup> rtc) {
            this.rtc = rtc;
        }

        AttributeSet get(int id) {
            return Objects.requireNonNull(byId[id]);
        }

        AttributeSet intern(AdjRibIn.Generation from, PathAttributes attributes, Route route) {
            return from.sets.computeIfAbsent(attributes, first -> create(from, attributes, route));
        }

        void release(AttributeSet set) {
            set.generation.sets.remove(set.attributes);
            set.group.remove(set);
            byId[set.id] = null;
            taken.clear(set.id);
            lowestFree = Math.min(lowestFree, set.id);
        }

        private AttributeSet create(AdjRibIn.Generation from, PathAttributes attributes, Route route) {
            RouteIndex.Group<AdjRibOut, RouteGroup> indexEntry = rtc.find(route);
            RouteGroup group = indexEntry == null ? new RouteGroup(from.locRib, rtc, route) : indexEntry.routes();
            int id = taken.nextClearBit(lowestFree);
            taken.set(id);
            lowestFree = id + 1;
            if (id == byId.length) {
                byId = Arrays.copyOf(byId, id + id / 2);
            }
            var set = new AttributeSet(id, from, attributes, group);
            byId[id] = set;
            group.add(set);
            return set;
        }
    }
}
