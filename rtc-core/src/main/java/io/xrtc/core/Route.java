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
 * <p>Immutable. Its match keys are computed at construction, so that a query of a {@link Snapshot} allocates nothing.
 */
public final class Route {
    /** The origin of a route whose AS path ends in an AS_SET. In Extra RTC only the default membership matches it. */
    public static final long NO_ORIGIN = -1;

    /** The kinds of route that go to every RTC peer, since no RTC membership can name them. */
    enum RtcExemption {
        NONE,
        MULTICAST_WITHOUT_TARGET,
        IPV6_TARGETS_ONLY
    }

    private final Family family;
    private final long originAs;
    private final Communities communities;
    private final boolean vpn;
    private final RtcExemption rtcExemption;

    /** The RTC keys, then the Extra RTC keys. */
    private final Prefix[] keys;

    private final int firstExtraKey;

    /** The length of that array, so that a query need not fetch it. */
    private final int keyCount;

    // The first key of each form in parts, so that a query need not fetch the key. The tail is 0 unless it is whole.
    // A stem is that of the last query. Threads may race to set it, as each query checks it against its snapshot.
    private final int rtcTail;
    private final int extraTail;
    private @Nullable Stem rtcStem;
    private @Nullable Stem extraStem;

    /** For each key, its {@link Visibility} mask; null if every key is visible to all peers, as nearly always. */
    private final byte @Nullable [] visibleTo;

    // Threads may race to set this; each makes an equal route, whose final fields publish it safely.
    private @Nullable Route withoutOrigin;

    private record VisibleKey(Prefix bits, int visibleTo) {}

    private Route(Family family, long originAs, Communities communities) {
        this.family = family;
        this.originAs = originAs;
        this.communities = communities;
        this.vpn = family.isVpn();
        this.rtcExemption = vpn ? rtcExemption(family, communities) : RtcExemption.NONE;
        List<VisibleKey> all = vpn ? rtcKeys(communities) : new ArrayList<>();
        this.firstExtraKey = all.size();
        all.addAll(extraKeys(family, originAs, communities));
        this.keyCount = all.size();
        this.keys = new Prefix[keyCount];
        byte[] masks = new byte[keys.length];
        int common = Visibility.ALL;
        for (int i = 0; i < keys.length; i++) {
            keys[i] = all.get(i).bits;
            masks[i] = (byte) all.get(i).visibleTo;
            common &= masks[i];
        }
        this.visibleTo = common == Visibility.ALL ? null : masks;
        this.rtcTail = (int) computeTail(0);
        this.extraTail = (int) computeTail(firstExtraKey);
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

    RtcExemption rtcExemption() {
        return rtcExemption;
    }

    int keyCount() {
        return keyCount;
    }

    int firstExtraKey() {
        return firstExtraKey;
    }

    Prefix key(int index) {
        return keys[index];
    }

    /** Returns the key's {@linkplain KeyTail tail}, or 0 if the key is not a whole one. */
    long tail(int index) {
        if (index == firstExtraKey) {
            return Integer.toUnsignedLong(extraTail);
        }
        return index == 0 ? Integer.toUnsignedLong(rtcTail) : computeTail(index);
    }

    /** Returns the stem of a whole key, as a snapshot numbers it. */
    Stem stem(int index, StemTable.Numbers stems) {
        Stem last = index == firstExtraKey ? extraStem : index == 0 ? rtcStem : null;
        return last != null && stems.has(last) ? last : findStem(index, stems);
    }

    /** Reads fields from both ends of the object, to bring it into the processor's cache. The result means nothing. */
    int fetch() {
        return keyCount + (extraStem == null ? 0 : extraStem.number);
    }

    Form form(int index) {
        return index < firstExtraKey ? Form.RTC : Form.EXTRA_RTC;
    }

    int visibleTo(int index) {
        return visibleTo == null ? Visibility.ALL : visibleTo[index];
    }

    Route withoutOrigin() {
        Route copy = withoutOrigin;
        if (copy == null) {
            copy = new Route(family, 0, communities);
            withoutOrigin = copy;
        }
        return copy;
    }

    private long computeTail(int index) {
        Prefix key = keys[index];
        return key.length() == MatchKeys.wholeLength(form(index)) ? KeyTail.of(key, key.length() - KeyTail.BITS) : 0;
    }

    private Stem findStem(int index, StemTable.Numbers stems) {
        Stem stem = stems.find(keys[index], keys[index].length() - KeyTail.BITS);
        if (stem != Stem.UNKNOWN && index == firstExtraKey) {
            extraStem = stem;
        } else if (stem != Stem.UNKNOWN && index == 0) {
            rtcStem = stem;
        }
        return stem;
    }

    private static List<VisibleKey> rtcKeys(Communities communities) {
        List<VisibleKey> keys = new ArrayList<>();
        for (ExtendedCommunity community : communities.extended()) {
            if (community.isRouteTarget()) {
                keys.add(new VisibleKey(MatchKeys.of(community), Visibility.ofCommunity(community)));
            }
        }
        return withFallback(keys, hasTarget(communities.ipv6()) ? MatchKeys.SOME_TARGET : Prefix.EMPTY);
    }

    private static List<VisibleKey> extraKeys(Family family, long originAs, Communities communities) {
        List<VisibleKey> keys = new ArrayList<>();
        if (originAs == NO_ORIGIN) {
            return withFallback(keys, Prefix.EMPTY);
        }
        // XXC draft, section 5: any XXC matches, target or not.
        for (Xxc xxc : communities.extra()) {
            keys.add(new VisibleKey(MatchKeys.of(family, originAs, xxc), Visibility.ofCommunity(xxc)));
        }
        return withFallback(keys, MatchKeys.of(family, originAs));
    }

    /** Adds a short key for the peers that are sent none of the communities. The widest memberships still match it. */
    private static List<VisibleKey> withFallback(List<VisibleKey> keys, Prefix fallback) {
        int seeNone = Visibility.ALL;
        for (VisibleKey key : keys) {
            seeNone &= ~key.visibleTo;
        }
        if (seeNone != 0) {
            keys.add(new VisibleKey(fallback, seeNone));
        }
        return keys;
    }

    private static RtcExemption rtcExemption(Family family, Communities communities) {
        if (hasTarget(communities.extended()) || hasTarget(communities.extra())) {
            return RtcExemption.NONE;
        }
        if (hasTarget(communities.ipv6())) {
            return RtcExemption.IPV6_TARGETS_ONLY;
        }
        return family.safi() == Family.MCAST_VPNV4.safi() ? RtcExemption.MULTICAST_WITHOUT_TARGET : RtcExemption.NONE;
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
