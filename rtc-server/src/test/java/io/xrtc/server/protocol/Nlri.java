package io.xrtc.server.protocol;

import static io.xrtc.server.protocol.Octets.hex;
import static io.xrtc.server.protocol.Octets.sized;
import static io.xrtc.server.protocol.Octets.u16;
import static io.xrtc.server.protocol.Octets.u32;
import static io.xrtc.server.protocol.Octets.u8;

/** One route or membership, as it is on the wire. */
record Nlri(Af family, String octets) {
    /** The Route Distinguisher 65000:1. */
    static final String RD = "0000fde800000001";

    /** Label 16, at the bottom of its stack. */
    static final String LABEL = "000101";

    static final Nlri RTC_DEFAULT = new Nlri(Af.RTC, "00");
    static final Nlri EXTRA_DEFAULT = new Nlri(Af.EXTRA_RTC, "00");

    /** RFC 4364 4.3.4: a host route in 10.0.0.0/8. */
    static Nlri vpnv4(int host) {
        return new Nlri(Af.VPNV4, u8(24 + 64 + 32) + LABEL + RD + u32(0x0A00_0000 + host));
    }

    /** RFC 4659 3.2: a /48 in 2001:db8::/32. */
    static Nlri vpnv6(int site) {
        return new Nlri(Af.VPNV6, u8(24 + 64 + 48) + LABEL + RD + "20010db8" + u16(site));
    }

    /** A route type, a length, and its fields. */
    static Nlri typed(Af family, int type, String fields) {
        return new Nlri(family, u8(type) + sized(hex(fields)));
    }

    /** RFC 4684 section 4: one whole target, from AS 65000. */
    static Nlri member(String target) {
        return rtc(96, 65000, target);
    }

    /** The target is cut at the last octet that is needed, whose spare bits stay as they are. */
    static Nlri rtc(int bits, long origin, String target) {
        return prefix(Af.RTC, bits, u32(origin) + target);
    }

    /** XXC draft, section 5. */
    static Nlri extraRtc(int bits, Af of, long origin, String xxc) {
        return prefix(Af.EXTRA_RTC, bits, of.code + u32(origin) + xxc);
    }

    private static Nlri prefix(Af family, int bits, String value) {
        return new Nlri(family, u8(bits) + value.substring(0, (bits + 7) / 8 * 2));
    }

    /** RFC 7911 section 3. */
    Nlri withPathId(long id) {
        return new Nlri(family, u32(id) + octets);
    }

    /** RFC 8277 2.4: a withdrawal has 0x800000 in the label's place. */
    String withdrawalOctets() {
        boolean labelled = family == Af.VPNV4 || family == Af.VPNV6;
        return labelled ? octets.substring(0, 2) + "800000" + octets.substring(8) : octets;
    }

    /** Returns how its announcement appears in a PE's news. */
    String announced() {
        return "+" + family + " " + octets;
    }

    /** Returns how its withdrawal does. */
    String withdrawn() {
        return "-" + family + " " + withdrawalOctets();
    }
}
