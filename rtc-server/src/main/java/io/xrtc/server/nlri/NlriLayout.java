package io.xrtc.server.nlri;

import io.xrtc.core.Family;
import java.util.Map;
import java.util.Set;

/** The shape of one family's NLRI. Except for {@link #measure}, methods take an NLRI that it has accepted. */
public abstract sealed class NlriLayout permits PrefixLayout, TypedLayout {
    /** What {@link #measure} says of octets that are no NLRI. */
    public static final int MALFORMED = -1;

    /** In a class of its own, so that two threads cannot deadlock over initializing a class and its subclass. */
    private static final class Table {
        // A VPN next hop starts with a zero RD; an IPv6 one may be followed by a link-local one (RFC 4659, RFC 8950).
        static final Map<Family, NlriLayout> LAYOUTS = Map.of(
                Family.VPNV4, new PrefixLayout(true, 4, Set.of(12, 24, 48)),
                Family.VPNV6, new PrefixLayout(true, 16, Set.of(24, 48)),
                Family.IPV4, new PrefixLayout(false, 4, Set.of(4, 16, 32)),
                Family.IPV6, new PrefixLayout(false, 16, Set.of(16, 32)),
                Family.EVPN, new TypedLayout(RouteTypes.EVPN, Set.of(4, 16, 32)),
                Family.VPLS, new TypedLayout(RouteTypes.VPLS, Set.of(4, 16, 32)),
                Family.MCAST_VPNV4, new TypedLayout(RouteTypes.MCAST_VPN, Set.of(4, 16, 32)),
                Family.MCAST_VPNV6, new TypedLayout(RouteTypes.MCAST_VPN, Set.of(4, 16, 32)));
    }

    private final int maxLength;
    private final Set<Integer> nextHopLengths;

    NlriLayout(int maxLength, Set<Integer> nextHopLengths) {
        this.maxLength = maxLength;
        this.nextHopLengths = nextHopLengths;
    }

    /** Returns the families of routes that we carry. */
    public static Set<Family> families() {
        return Table.LAYOUTS.keySet();
    }

    /** Returns the layout of one of the {@link #families}. */
    public static NlriLayout of(Family family) {
        NlriLayout layout = Table.LAYOUTS.get(family);
        if (layout == null) {
            throw new IllegalArgumentException("routes of the family " + family + " are not supported");
        }
        return layout;
    }

    /** Checks the NLRI at an offset below {@code end}, and returns its length in octets, or {@link #MALFORMED}. */
    public final int measure(byte[] octets, int at, int end) {
        if (end - at < headerLength()) {
            return MALFORMED;
        }
        int length = length(octets, at);
        return length <= end - at && (!isKnown(octets, at) || isWellFormed(octets, at)) ? length : MALFORMED;
    }

    /** Returns the length that the NLRI states, in octets. */
    public abstract int length(byte[] octets, int at);

    /** Tells whether we know the route's type. One that we do not know is discarded (RFC 7606 5.4). */
    public boolean isKnown(byte[] octets, int at) {
        return true;
    }

    /** Copies the octets that identify a known route to the start of {@code key}, and returns their number. */
    public abstract int key(byte[] octets, int at, byte[] key);

    /** Clears the bits that carry no meaning, so that equal routes have equal octets. */
    public void normalize(byte[] octets, int at) {}

    /** Changes a copy of an NLRI into the form that withdraws it. */
    public void makeWithdrawal(byte[] octets, int at) {}

    /** Returns the route's key as text, with no spaces: {@code 65000:1:10.0.0.0/24} for a VPN route. */
    public abstract String describe(byte[] octets, int at);

    /** Returns the length of the longest known NLRI. */
    public final int maxLength() {
        return maxLength;
    }

    /** Tells whether a next hop of this family may have that many octets. */
    public final boolean allowsNextHop(int length) {
        return nextHopLengths.contains(length);
    }

    /** Returns the number of octets that {@link #length} reads. */
    abstract int headerLength();

    abstract boolean isWellFormed(byte[] octets, int at);
}
