package io.xrtc.bgp.wire;

import io.xrtc.core.Family;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The shape of one family's NLRI. {@link #measure} finds where one ends, and {@link #isSound} tells whether it can be
 * stored and sent as it is. If not, {@link #repair} recovers its key. The other methods take a sound NLRI.
 */
public abstract sealed class NlriLayout permits PrefixLayout, TypedLayout, VplsLayout {
    /** What {@link #measure} says where the next NLRI cannot be found. */
    public static final int MALFORMED = -1;

    /** A row for each family. In a class of its own, so that two threads cannot deadlock over initializing a class and its subclass. */
    private static final class FamilyTable {
        static final Map<Family, NlriLayout> LAYOUTS = Map.of(
                Family.VPNV4, new PrefixLayout(true, 4, NextHopFormat.VPN),
                Family.VPNV6, new PrefixLayout(true, 16, NextHopFormat.VPN_IPV6),
                Family.IPV4, new PrefixLayout(false, 4, NextHopFormat.PLAIN),
                Family.IPV6, new PrefixLayout(false, 16, NextHopFormat.IPV6),
                Family.EVPN, new TypedLayout(RouteTypes.EVPN),
                Family.VPLS, new VplsLayout(),
                Family.MCAST_VPNV4, new TypedLayout(RouteTypes.MCAST_VPN),
                Family.MCAST_VPNV6, new TypedLayout(RouteTypes.MCAST_VPN));
    }

    /**
     * What can be recovered from an NLRI that is not sound.
     *
     * @param route a sound NLRI with the same key, which is enough to withdraw the route; null if the key is unreadable
     * @param flaw why the route cannot be announced; null if the NLRI is only another encoding of {@code route}
     */
    @SuppressWarnings("ArrayRecordComponent") // Handed over, and never compared.
    public record NlriRepair(
            byte @Nullable [] route, @Nullable String flaw) {}

    private final int maxLength;
    private final NextHopFormat nextHops;

    NlriLayout(int maxLength, NextHopFormat nextHops) {
        this.maxLength = maxLength;
        this.nextHops = nextHops;
    }

    /** Returns the families of routes that we carry. */
    public static Set<Family> families() {
        return FamilyTable.LAYOUTS.keySet();
    }

    /** Returns the layout of one of the {@link #families}. */
    public static NlriLayout of(Family family) {
        NlriLayout layout = FamilyTable.LAYOUTS.get(family);
        if (layout == null) {
            throw new IllegalArgumentException("routes of the family " + family + " are not supported");
        }
        return layout;
    }

    /** Returns the length in octets of the NLRI at an offset below {@code end}, or {@link #MALFORMED}. */
    public final int measure(byte[] octets, int at, int end) {
        return isFramed(octets, at, end) && length(octets, at) <= end - at ? length(octets, at) : MALFORMED;
    }

    /** Returns the length that the NLRI states, in octets. */
    public abstract int length(byte[] octets, int at);

    /** Tells whether a measured NLRI is of a known type, in the standard form, and no longer than we store. */
    public abstract boolean isSound(byte[] octets, int at);

    /** As {@link #isSound}, but without the form that only a withdrawal has. */
    public boolean isSoundAnnouncement(byte[] octets, int at) {
        return isSound(octets, at);
    }

    /** Tells whether a measured NLRI has a route type that we do not know. */
    public boolean hasUnknownType(byte[] octets, int at) {
        return false;
    }

    /** Reads a measured NLRI that is not sound. */
    public abstract NlriRepair repair(byte[] octets, int at);

    /** Copies the octets that identify the route to the start of {@code key}, and returns their number. */
    public abstract int key(byte[] octets, int at, byte[] key);

    /** Returns the route's type, RD and IP prefix. */
    public abstract KeyFields keyFields(byte[] octets, int at);

    /** Returns the parts that {@link #describe} prints in brackets, by the name of the route type before them. */
    public abstract Map<String, List<NlriPart>> keyParts();

    /**
     * Returns an NLRI by which to look a route up, or null unless the values are the whole key of such a route.
     *
     * @param type as {@link NlriParts#type} names it
     */
    public abstract byte @Nullable [] withKey(String type, Map<NlriPart, byte[]> values);

    /** Fixes the bits that a receiver must ignore, so that equal routes have equal octets. */
    public void normalize(byte[] octets, int at) {}

    /** Changes a copy of an NLRI into the form that withdraws it. */
    public void makeWithdrawal(byte[] octets, int at) {}

    /** Returns the route's key as text, with no spaces: {@code 65000:1:10.0.0.0/24} for a VPN route. */
    public abstract String describe(byte[] octets, int at);

    /** Returns the octets of a measured NLRI whose key is unreadable, as text. */
    public String describeUnsound(byte[] octets, int at) {
        return NlriText.hex(octets, at, length(octets, at));
    }

    /** Returns the length of the longest sound NLRI. */
    public final int maxLength() {
        return maxLength;
    }

    public final NextHopFormat nextHops() {
        return nextHops;
    }

    /** Notes where each part lies, and returns the name of the route type. */
    abstract String locate(byte[] octets, int at, NlriParts parts);

    /** Tells whether the NLRI's length field is all there, and can be trusted to lead to the next NLRI. */
    abstract boolean isFramed(byte[] octets, int at, int end);
}
