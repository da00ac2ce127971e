package io.xrtc.core;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * An address family (RFC 4760).
 *
 * @param afi the address family identifier, 0 to 65535
 * @param safi the subsequent address family identifier, 0 to 255
 */
public record Family(int afi, int safi) {
    /** IPv4 unicast. */
    public static final Family IPV4 = new Family(1, 1);
    /** IPv6 unicast. */
    public static final Family IPV6 = new Family(2, 1);
    /** VPN-IPv4 (RFC 4364). */
    public static final Family VPNV4 = new Family(1, 128);
    /** VPN-IPv6 (RFC 4659). */
    public static final Family VPNV6 = new Family(2, 128);
    /** EVPN (RFC 7432). */
    public static final Family EVPN = new Family(25, 70);
    /** VPLS (RFC 4761). */
    public static final Family VPLS = new Family(25, 65);
    /** MCAST-VPN for IPv4 (RFC 6514). */
    public static final Family MCAST_VPNV4 = new Family(1, 5);
    /** MCAST-VPN for IPv6 (RFC 6514). */
    public static final Family MCAST_VPNV6 = new Family(2, 5);
    /** Route Target membership (RFC 4684). Extra RTC has no assigned code point, and so no constant. */
    public static final Family RTC = new Family(1, 132);

    private static final Pattern NUMBERS = Pattern.compile("(\\d{1,5})/(\\d{1,3})");

    private static final List<Row> ROWS = List.of(
            new Row(VPNV4, "vpnv4", true),
            new Row(VPNV6, "vpnv6", true),
            new Row(EVPN, "evpn", true),
            new Row(VPLS, "vpls", true),
            new Row(MCAST_VPNV4, "mcast-vpnv4", true),
            new Row(MCAST_VPNV6, "mcast-vpnv6", true),
            new Row(IPV4, "ipv4", false),
            new Row(IPV6, "ipv6", false),
            new Row(RTC, "rtc", false));

    private record Row(Family family, String name, boolean vpn) {}

    /** Checks the ranges. */
    public Family {
        if (afi < 0 || afi > 0xFFFF || safi < 0 || safi > 0xFF) {
            throw new IllegalArgumentException("an AFI is 0 to 65535 and a SAFI 0 to 255, not " + afi + "/" + safi);
        }
    }

    /**
     * Reads a name such as {@code vpnv4}, in any letter case, or numbers such as {@code 1/128}.
     *
     * @throws IllegalArgumentException if the text is neither
     */
    public static Family parse(String text) {
        String name = text.strip().toLowerCase(Locale.ROOT);
        var numbers = NUMBERS.matcher(name);
        if (numbers.matches()) {
            return new Family(Integer.parseInt(numbers.group(1)), Integer.parseInt(numbers.group(2)));
        }
        return ROWS.stream()
                .filter(row -> row.name.equals(name))
                .map(Row::family)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("unknown family \"" + text + "\"; use one of "
                        + ROWS.stream().map(Row::name).toList() + ", or AFI/SAFI"));
    }

    /** Tells whether this family's routes are imported by Route Target, so that RTC constrains it. */
    public boolean isVpn() {
        for (Row row : ROWS) {
            if (row.family.equals(this)) {
                return row.vpn;
            }
        }
        return false;
    }

    // By hand, as the generated methods are slow until compiled and these run for every UPDATE.
    @Override
    public boolean equals(Object other) {
        return other instanceof Family that && afi == that.afi && safi == that.safi;
    }

    @Override
    public int hashCode() {
        return (afi << 8) | safi;
    }

    /** Returns the form that {@link #parse} reads. */
    @Override
    public String toString() {
        return ROWS.stream()
                .filter(row -> row.family.equals(this))
                .map(Row::name)
                .findFirst()
                .orElse(afi + "/" + safi);
    }
}
