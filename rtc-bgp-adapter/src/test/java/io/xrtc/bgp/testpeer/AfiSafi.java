package io.xrtc.bgp.testpeer;

import java.util.stream.Stream;

/** Address families: the AFI and SAFI, and a next hop that a peer might give. */
public enum AfiSafi {
    IPV4("000101", "c6336401"),
    IPV6("000201", "20010db8000000000000000000000001"),
    VPNV4("000180", "0000000000000000" + "c6336401"),
    VPNV6("000280", "0000000000000000" + "20010db8000000000000000000000001"),
    EVPN("001946", "c6336401"),
    VPLS("001941", "c6336401"),
    MCAST_VPNV4("000105", "c6336401"),
    MCAST_VPNV6("000205", "c6336401"),
    RTC("000184", "c6336401"),
    EXTRA_RTC("0001f1", "c6336401");

    public final String code;
    public final String nextHop;

    AfiSafi(String code, String nextHop) {
        this.code = code;
        this.nextHop = nextHop;
    }

    public static AfiSafi of(String code) {
        return Stream.of(values())
                .filter(each -> each.code.equals(code))
                .findFirst()
                .orElseThrow();
    }

    public String afi() {
        return code.substring(0, 4);
    }

    public String safi() {
        return code.substring(4);
    }

    /** Returns the next hop with another IPv4 address, given in hex. An IPv6 next hop stays as it is. */
    public String nextHopWith(String ipv4) {
        return nextHop.replace(IPV4.nextHop, ipv4);
    }

    public boolean isMembership() {
        return this == RTC || this == EXTRA_RTC;
    }

    /** Tells whether an NLRI is two octets, the second a length in octets, and then that many. */
    public boolean isTyped() {
        return this == EVPN || this == VPLS || this == MCAST_VPNV4 || this == MCAST_VPNV6;
    }

    // The markers, as they appear in PeerAdjRibIn.news.

    public String endOfRib() {
        return "End-of-RIB " + this;
    }

    public String refreshBegins() {
        return "BoRR " + this;
    }

    public String refreshEnds() {
        return "EoRR " + this;
    }
}
