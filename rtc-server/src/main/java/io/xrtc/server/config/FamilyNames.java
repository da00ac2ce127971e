package io.xrtc.server.config;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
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

    private FamilyNames() {}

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
