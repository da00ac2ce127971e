package io.xrtc.server.search;

import io.xrtc.bgp.wire.NextHopFormat;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.NlriPart;
import io.xrtc.bgp.wire.NlriParts;
import io.xrtc.bgp.wire.PmsiTunnel;
import io.xrtc.core.Family;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.RouteDistinguishers;
import io.xrtc.server.policy.RdRange;
import io.xrtc.server.rib.AttributeSet;
import io.xrtc.server.rib.PathFilter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The conditions of one search, all of which must hold. Each method that adds one throws {@link
 * IllegalArgumentException} for text that it cannot read. Add them all before the first test.
 */
public final class RouteSearch implements PathFilter {
    private static final Pattern VNI = Pattern.compile("(?i)(?:vni[\\s:=]*)?(\\d{1,8})");
    private static final int MAX_VNI = 0xFF_FFFF;

    private final Set<Family> families = new HashSet<>(NlriLayout.families());
    private final List<BiPredicate<Family, NlriParts>> onNlri = new ArrayList<>();
    private final List<Predicate<AttributeSet>> onAttributes = new ArrayList<>();

    /** A route that has no label field has its VNI in its PMSI tunnel (RFC 8365 5.1.3). */
    private final List<Predicate<AttributeSet>> withoutLabel = new ArrayList<>();

    /** Returns the families in which a path may match. */
    public Set<Family> families() {
        return Set.copyOf(families);
    }

    public RouteSearch in(Set<Family> only) {
        families.retainAll(only);
        return this;
    }

    /** Keeps the routes that match any of the patterns. */
    public RouteSearch matching(List<RoutePattern> patterns) {
        RoutePattern[] any = patterns.toArray(RoutePattern[]::new);
        onNlri.add((family, route) -> {
            for (RoutePattern pattern : any) {
                if (pattern.matches(family, route)) {
                    return true;
                }
            }
            return false;
        });
        Set<Family> possible = new HashSet<>();
        patterns.forEach(pattern -> possible.addAll(pattern.families()));
        return in(possible);
    }

    /** Keeps the routes within a prefix, or those that cover an address, or the route that the text names. */
    public RouteSearch prefix(String text) {
        return matching(
                RouteReader.read(text).stream().map(RoutePattern::asRange).toList());
    }

    /** Reads a bare number as a VNI, and other text as {@link #prefix} does; or with a prefix, what covers it instead. */
    public RouteSearch anyText(String text, boolean covering) {
        if (VNI.matcher(text.strip()).matches()) {
            return vni(text);
        }
        return covering
                ? matching(RouteReader.read(text).stream()
                        .map(RoutePattern::covering)
                        .toList())
                : prefix(text);
    }

    /** Tells whether {@link #anyText} reads a text as a prefix that other routes may cover. */
    public static boolean isRange(String text) {
        return !VNI.matcher(text.strip()).matches()
                && RouteReader.read(text).stream().anyMatch(RoutePattern::isRange);
    }

    public RouteSearch mac(String text) {
        List<byte[]> mac = FieldText.mac(text.strip().toLowerCase(Locale.ROOT));
        if (mac.isEmpty()) {
            throw new IllegalArgumentException(RouteReader.quoted(text)
                    + " is no MAC address; write one such as 00:00:5e:00:53:01 or 0000.5e00.5301");
        }
        return matching(List.of(RoutePattern.of(Set.of(Family.EVPN), "mac-ip", Map.of(NlriPart.MAC, mac.get(0)))));
    }

    /** PEs may be set to VXLAN without saying so in their routes, so a label field counts whatever the encapsulation. */
    public RouteSearch vni(String text) {
        Matcher number = VNI.matcher(text.strip());
        if (!number.matches() || Integer.parseInt(number.group(1)) > MAX_VNI) {
            throw new IllegalArgumentException(
                    RouteReader.quoted(text) + " is no VNI; write a number from 0 to " + MAX_VNI + ", such as 10100");
        }
        int vni = Integer.parseInt(number.group(1));
        onNlri.add((family, route) -> !route.has(NlriPart.LABEL)
                || route.number(NlriPart.LABEL) == vni
                || route.number(NlriPart.SECOND_LABEL) == vni);
        withoutLabel.add(set -> PmsiTunnel.labelFieldOf(set.attributes()) == vni);
        return in(Set.of(Family.EVPN));
    }

    /** Takes one RD, or a range of them. */
    public RouteSearch distinguisher(String text) {
        RdRange range = RouteDistinguishers.range(FieldText.standardDistinguisher(text.strip()));
        onNlri.add((family, route) -> route.has(NlriPart.RD) && range.contains(route.number(NlriPart.RD)));
        return this;
    }

    /** An IPv4 address also finds the next hops that map it into IPv6. */
    public RouteSearch nextHop(String text) {
        byte[] address = Addresses.parse(text).getAddress();
        return having(
                set -> Arrays.equals(NextHopFormat.address(set.attributes().nextHop()), address));
    }

    public RouteSearch having(Predicate<AttributeSet> condition) {
        onAttributes.add(condition);
        return this;
    }

    @Override
    public boolean admitsNlri(Family family, NlriParts nlri) {
        for (int i = 0; i < onNlri.size(); i++) {
            if (!onNlri.get(i).test(family, nlri)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean readsAttributes(boolean labeled) {
        return !onAttributes.isEmpty() || (!labeled && !withoutLabel.isEmpty());
    }

    @Override
    public boolean admitsAttributes(AttributeSet set, boolean labeled) {
        return holdFor(onAttributes, set) && (labeled || holdFor(withoutLabel, set));
    }

    private static boolean holdFor(List<Predicate<AttributeSet>> conditions, AttributeSet set) {
        for (int i = 0; i < conditions.size(); i++) {
            if (!conditions.get(i).test(set)) {
                return false;
            }
        }
        return true;
    }
}
