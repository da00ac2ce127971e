package io.xrtc.server.config;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The families that the reflector carries, by name. That of Extra RTC depends on the code points. */
public final class FamilyNames {
    private static final String EXTRA_RTC = "extra-rtc";

    private static final List<Family> ASSIGNED = List.of(
            Family.VPNV4,
            Family.VPNV6,
            Family.EVPN,
            Family.VPLS,
            Family.MCAST_VPNV4,
            Family.MCAST_VPNV6,
            Family.IPV4,
            Family.IPV6,
            Family.RTC);

    /** What routers call them, their tables and their OpenConfig identities, without punctuation or "unicast". */
    private static final Map<Family, String> OTHER_NAMES = Map.of(
            Family.VPNV4, "vpnv4|vpn4(mpls)?|vpnipv4|(ipv4|inet)(mpls)?vpn|l3vpn(ipv4)?|vpnv4u",
            Family.VPNV6, "vpnv6|vpn6(mpls)?|vpnipv6|(ipv6|inet6)(mpls)?vpn|l3vpn(ipv6|inet6)|vpnv6u",
            Family.EVPN, "(l2vpn)?evpn",
            Family.VPLS, "(l2vpn)?vpls(vpws)?|l2vpn",
            Family.MCAST_VPNV4, "(ipv4|inet)?(mvpn|mcastvpn)|(mvpn|mcastvpn)(ip)?v4",
            Family.MCAST_VPNV6, "(ipv6|inet6)(mvpn|mcastvpn)|(mvpn|mcastvpn)((ip)?v6|inet6)",
            Family.IPV4, "ipv4|inet|ip",
            Family.IPV6, "ipv6|inet6",
            Family.RTC, "(ipv4)?(rtfilter|rtconstraint)|routetarget|rtarget");

    private FamilyNames() {}

    /** As {@link #parse}, but also takes the names that other routers use, such as {@code inet-vpn} or {@code l2vpn evpn}. */
    public static Family parseAnySpelling(String text, CodePoints codePoints) {
        String name = text.strip().toLowerCase(Locale.ROOT).replaceAll("^bgp\\.|\\.0$|unicast|signaling|[-_ ]", "");
        return OTHER_NAMES.entrySet().stream()
                .filter(family -> name.matches(family.getValue()))
                .map(Map.Entry::getKey)
                .findAny()
                .orElseGet(() -> parse(text, codePoints));
    }

    /**
     * Reads a name in any letter case, or {@code AFI/SAFI}.
     *
     * @throws IllegalArgumentException with the nearest name, if it is unknown
     */
    public static Family parse(String text, CodePoints codePoints) {
        List<Family> all = all(codePoints);
        List<String> names = names(all, codePoints);
        String name = text.strip().toLowerCase(Locale.ROOT);
        int index = name.matches("\\d+/\\d+") ? all.indexOf(Family.parse(name)) : names.indexOf(name);
        if (index < 0) {
            throw new IllegalArgumentException("unknown family \"" + text + "\"; " + Spelling.hint(text, names));
        }
        return all.get(index);
    }

    /** Reads names with commas between them, as {@code show peers} prints them. */
    static List<Family> parseList(String names, CodePoints codePoints) {
        return Stream.of(names.split(",", -1))
                .map(name -> parse(name, codePoints))
                .toList();
    }

    public static String name(Family family, CodePoints codePoints) {
        return family.equals(codePoints.extraRtc()) ? EXTRA_RTC : family.toString();
    }

    /** Returns the names in one fixed order: routes first, then memberships. */
    public static List<String> names(Collection<Family> families, CodePoints codePoints) {
        return inOrder(families, codePoints).stream()
                .map(family -> name(family, codePoints))
                .toList();
    }

    /** Returns the families in that order. */
    public static List<Family> inOrder(Collection<Family> families, CodePoints codePoints) {
        List<Family> order = all(codePoints);
        return families.stream().sorted(Comparator.comparingInt(order::indexOf)).toList();
    }

    private static List<Family> all(CodePoints codePoints) {
        return Stream.concat(ASSIGNED.stream(), Stream.of(codePoints.extraRtc()))
                .toList();
    }
}
