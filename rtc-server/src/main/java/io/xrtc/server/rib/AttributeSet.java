package io.xrtc.server.rib;

import io.xrtc.bgp.wire.AcceptOwn;
import io.xrtc.bgp.wire.LlgrCommunities;
import io.xrtc.core.Route;
import io.xrtc.core.community.Communities;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Scope;
import io.xrtc.server.policy.RoutePolicy;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * The attributes that some of one neighbor's paths share: an immutable copy of a record in {@link AttributeSets}, which
 * any thread may read. Copies of one record are equal.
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

    private final PathAttributes attributes;
    private final Route route;

    AttributeSet(int id, AdjRibIn.Generation generation, PathAttributes attributes, RouteGroup group) {
        this(id, generation, attributes, group, group.indexEntry.route());
    }

    private AttributeSet(
            int id, AdjRibIn.Generation generation, PathAttributes attributes, RouteGroup group, Route route) {
        this.route = route;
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
        return route;
    }

    /** Returns the set as another import policy would leave it. No RIB may be given the result. */
    public AttributeSet edited(PathAttributes next, Communities carried) {
        return new AttributeSet(id, generation, next, group, Route.of(route.family(), route.originAs(), carried));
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

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AttributeSet that
                && id == that.id
                && generation == that.generation
                && attributes.equals(that.attributes);
    }

    @Override
    public int hashCode() {
        return id;
    }

    Peering peering() {
        return generation.peering;
    }
}
