package io.xrtc.bgp.testpeer;

import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static io.xrtc.bgp.testpeer.Octets.u16;
import static io.xrtc.bgp.testpeer.Octets.u32;
import static io.xrtc.bgp.testpeer.Octets.u8;

import io.netty.util.NetUtil;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** One route or membership, as it is on the wire. */
public record Nlri(AfiSafi family, String octets, boolean hasPathId) {
    /** The Route Distinguisher 65000:1. */
    public static final String RD = "0000fde800000001";

    /** Label 16, at the bottom of its stack. */
    public static final String LABEL = "000101";

    public static final Nlri RTC_DEFAULT = new Nlri(AfiSafi.RTC, "00");
    public static final Nlri EXTRA_DEFAULT = new Nlri(AfiSafi.EXTRA_RTC, "00");

    public Nlri(AfiSafi family, String octets) {
        this(family, octets, false);
    }

    /** RFC 4364 4.3.4: a host route in 10.0.0.0/8. */
    public static Nlri vpnv4(int host) {
        return new Nlri(AfiSafi.VPNV4, u8(24 + 64 + 32) + LABEL + RD + u32(0x0A00_0000 + host));
    }

    /** A /24 such as "10.1.2.0/24". */
    public static Nlri vpnv4(String prefix) {
        byte[] network = Objects.requireNonNull(
                NetUtil.createByteArrayFromIpAddressString(prefix.replace("/24", "")), prefix + " is no /24");
        return new Nlri(
                AfiSafi.VPNV4, u8(24 + 64 + 24) + LABEL + RD + hex(network).substring(0, 6));
    }

    /** 10.X.Y.0/24, where X and Y are the octets of the number. */
    public static Nlri vpnv4Subnet(int number) {
        return vpnv4("10.%d.%d.0/24".formatted(number >> 8, number & 0xFF));
    }

    /** Returns the host routes from one number up to, but without, another. */
    public static List<Nlri> routes(int from, int to) {
        return IntStream.range(from, to).mapToObj(Nlri::vpnv4).toList();
    }

    /** Returns the memberships in the targets 65000:FROM up to, but without, 65000:TO. */
    public static List<Nlri> members(int from, int to) {
        return IntStream.range(from, to).mapToObj(each -> member(target(each))).toList();
    }

    /** RFC 4659 3.2: a /48 in 2001:db8::/32. */
    public static Nlri vpnv6(int site) {
        return new Nlri(AfiSafi.VPNV6, u8(24 + 64 + 48) + LABEL + RD + "20010db8" + u16(site));
    }

    /** A route type, a length, and its fields. */
    public static Nlri typed(AfiSafi family, int type, String fields) {
        return new Nlri(family, u8(type) + sized(hex(fields)));
    }

    /** RFC 4684 section 4: one whole target, from AS 65000. */
    public static Nlri member(String target) {
        return rtc(96, 65000, target);
    }

    /** The target is cut at the last octet that is needed, whose spare bits stay as they are. */
    public static Nlri rtc(int bits, long origin, String target) {
        return prefix(AfiSafi.RTC, bits, u32(origin) + target);
    }

    /** XXC draft, section 5. */
    public static Nlri extraRtc(int bits, AfiSafi of, long origin, String xxc) {
        return prefix(AfiSafi.EXTRA_RTC, bits, of.code + u32(origin) + xxc);
    }

    private static Nlri prefix(AfiSafi family, int bits, String value) {
        return new Nlri(family, u8(bits) + value.substring(0, (bits + 7) / 8 * 2));
    }

    /** RFC 7911 section 3. */
    public Nlri withPathId(long id) {
        return new Nlri(family, u32(id) + octets, true);
    }

    public Nlri withoutPathId() {
        return hasPathId ? new Nlri(family, octets.substring(8)) : this;
    }

    /** RFC 8277 2.4: a withdrawal has 0x800000 in the label's place. */
    public String withdrawalOctets() {
        boolean labelled = family == AfiSafi.VPNV4 || family == AfiSafi.VPNV6;
        int label = hasPathId ? 10 : 2;
        return labelled ? octets.substring(0, label) + "800000" + octets.substring(label + 6) : octets;
    }

    /** Returns how its announcement appears in {@link PeerAdjRibIn#news}. */
    public String announced() {
        return "+" + family + " " + octets;
    }

    /** Returns how its withdrawal appears there. */
    public String withdrawn() {
        return "-" + family + " " + withdrawalOctets();
    }
}
