package io.xrtc.core;

import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.community.Xxc;
import io.xrtc.trie.Prefix;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a filter sees of a route: its family, its origin AS and its communities. The prefix takes no part, so one
 * instance serves all routes that agree in these.
 *
 * <p>Immutable. Making one works out its keys, so that asking a {@link Snapshot} about it allocates nothing.
 */
public final class Route {
    /** The origin of a route whose AS path ends in an AS_SET. In Extra RTC only the default membership matches it. */
    public static final long NO_ORIGIN = -1;

    /** Why a route goes to every RTC peer, since no RTC membership can name it. */
    enum Unnamed {
        NO,
        MULTICAST_WITHOUT_TARGET,
        IPV6_TARGETS_ONLY
    }

    private final Family family;
    private final long originAs;
    private final Communities communities;
    private final boolean vpn;
    private final Unnamed unnamed;

    /** The RTC keys, then the Extra RTC keys. */
    private final Prefix[] keys;

    private final int firstExtraKey;

    /** For each key, the views that show it; null where all views show all, as nearly always. */
    private final byte @Nullable [] views;

    // Threads may race to set this; each makes an equal route, whose final fields publish it safely.
    private @Nullable Route withoutOrigin;

    private record Key(Prefix bits, int views) {}

    private Route(Family family, long originAs, Communities communities) {
        this.family = family;
        this.originAs = originAs;
        this.communities = communities;
        this.vpn = family.isVpn();
        this.unnamed = vpn ? unnamed(family, communities) : Unnamed.NO;
        List<Key> all = vpn ? rtcKeys(communities) : new ArrayList<>();
        this.firstExtraKey = all.size();
        all.addAll(extraKeys(family, originAs, communities));
        this.keys = new Prefix[all.size()];
        byte[] shownIn = new byte[keys.length];
        int common = Views.ALL;
        for (int i = 0; i < keys.length; i++) {
            keys[i] = all.get(i).bits;
            shownIn[i] = (byte) all.get(i).views;
            common &= shownIn[i];
        }
        this.views = common == Views.ALL ? null : shownIn;
    }

    /**
     * Returns a route.
     *
     * @param originAs the last AS of its path, or our own where the path is empty, or {@link #NO_ORIGIN}
     * @throws IllegalArgumentException if the origin is out of range
     */
    public static Route of(Family family, long originAs, Communities communities) {
        if (originAs < NO_ORIGIN || originAs > 0xFFFF_FFFFL) {
            throw new IllegalArgumentException("an origin AS is 0 to 4294967295, or Route.NO_ORIGIN, not " + originAs);
        }
        return new Route(family, originAs, communities);
    }

    /** Returns the address family. */
    public Family family() {
        return family;
    }

    /** Returns the origin AS, or {@link #NO_ORIGIN}. */
    public long originAs() {
        return originAs;
    }

    /** Returns the communities. */
    public Communities communities() {
        return communities;
    }

    boolean isVpn() {
        return vpn;
    }

    Unnamed unnamed() {
        return unnamed;
    }

    int keyCount() {
        return keys.length;
    }

    int firstExtraKey() {
        return firstExtraKey;
    }

    Prefix key(int index) {
        return keys[index];
    }

    Form form(int index) {
        return index < firstExtraKey ? Form.RTC : Form.EXTRA_RTC;
    }

    int views(int index) {
        return views == null ? Views.ALL : views[index];
    }

    Route withoutOrigin() {
        Route twin = withoutOrigin;
        if (twin == null) {
            twin = new Route(family, 0, communities);
            withoutOrigin = twin;
        }
        return twin;
    }

    private static List<Key> rtcKeys(Communities communities) {
        List<Key> keys = new ArrayList<>();
        for (ExtendedCommunity community : communities.extended()) {
            if (community.isRouteTarget()) {
                keys.add(new Key(MatchKeys.of(community), Views.showing(community)));
            }
        }
        return withFallback(keys, hasTarget(communities.ipv6()) ? MatchKeys.SOME_TARGET : Prefix.EMPTY);
    }

    private static List<Key> extraKeys(Family family, long originAs, Communities communities) {
        List<Key> keys = new ArrayList<>();
        if (originAs == NO_ORIGIN) {
            return withFallback(keys, Prefix.EMPTY);
        }
        // XXC draft, section 5: any XXC matches, target or not.
        for (Xxc xxc : communities.extra()) {
            keys.add(new Key(MatchKeys.of(family, originAs, xxc), Views.showing(xxc)));
        }
        return withFallback(keys, MatchKeys.of(family, originAs));
    }

    /** Gives the views that show no community a short key, which the widest memberships still cover. */
    private static List<Key> withFallback(List<Key> keys, Prefix fallback) {
        int blind = Views.ALL;
        for (Key key : keys) {
            blind &= ~key.views;
        }
        if (blind != 0) {
            keys.add(new Key(fallback, blind));
        }
        return keys;
    }

    private static Unnamed unnamed(Family family, Communities communities) {
        if (hasTarget(communities.extended()) || hasTarget(communities.extra())) {
            return Unnamed.NO;
        }
        if (hasTarget(communities.ipv6())) {
            return Unnamed.IPV6_TARGETS_ONLY;
        }
        return family.safi() == Family.MCAST_VPNV4.safi() ? Unnamed.MULTICAST_WITHOUT_TARGET : Unnamed.NO;
    }

    private static boolean hasTarget(List<? extends Community> communities) {
        for (Community community : communities) {
            if (community.isRouteTarget()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Route that
                && originAs == that.originAs
                && family.equals(that.family)
                && communities.equals(that.communities);
    }

    @Override
    public int hashCode() {
        return (communities.hashCode() * 31 + Long.hashCode(originAs)) * 31 + family.hashCode();
    }

    @Override
    public String toString() {
        return family + " origin " + (originAs == NO_ORIGIN ? "none" : originAs) + " " + communities.all();
    }
}
