package io.xrtc.server.search;

import static java.util.stream.Collectors.joining;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.NlriPart;
import io.xrtc.bgp.wire.NlriParts;
import io.xrtc.core.Family;
import io.xrtc.server.config.AddressRange;
import io.xrtc.server.config.Addresses;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What is known of a route's key: perhaps its type, and some of its parts. It never changes. */
public final class RoutePattern {
    /** How a route's addresses must lie to the pattern's prefix. */
    private enum Containment {
        EQUAL,
        WITHIN,
        COVERING
    }

    /** Where a route names a customer's addresses. */
    private static final NlriPart[] ADDRESSES = {NlriPart.PREFIX, NlriPart.IP, NlriPart.SOURCE, NlriPart.GROUP};

    private static final Set<Family> IPV4_ONLY = Set.of(Family.IPV4, Family.VPNV4);
    private static final Set<Family> IPV6_ONLY = Set.of(Family.IPV6, Family.VPNV6);

    private final Set<Family> families;
    private final String type;
    private final Map<NlriPart, byte[]> values;
    private final Containment containment;

    // The values again, in the form that is quickest to test. The prefix has no octets if there is none.
    private final NlriPart[] exactParts;
    private final byte[][] exactValues;
    private final byte[] prefix;
    private final int prefixBits;

    private RoutePattern(Set<Family> families, String type, Map<NlriPart, byte[]> values, Containment containment) {
        this.families = families;
        this.type = type;
        this.values = new EnumMap<>(values);
        this.containment = containment;
        this.exactParts = values.keySet().stream()
                .filter(part -> part != NlriPart.PREFIX && part != NlriPart.PREFIX_LENGTH)
                .toArray(NlriPart[]::new);
        this.exactValues = Arrays.stream(exactParts).map(values::get).toArray(byte[][]::new);
        this.prefix = values.getOrDefault(NlriPart.PREFIX, new byte[0]);
        byte[] length = values.get(NlriPart.PREFIX_LENGTH);
        this.prefixBits = length == null ? Byte.SIZE * prefix.length : length[0] & 0xFF;
    }

    /**
     * An address without a length stands for the routes that cover it, or that its router originates.
     *
     * @throws IllegalArgumentException if a prefix does not fit its length
     */
    static RoutePattern of(Set<Family> families, String type, Map<NlriPart, byte[]> values) {
        boolean host = values.containsKey(NlriPart.PREFIX) && !values.containsKey(NlriPart.PREFIX_LENGTH);
        var pattern = new RoutePattern(families, type, values, host ? Containment.COVERING : Containment.EQUAL);
        pattern.checkPrefix();
        return pattern;
    }

    /** Returns the families in which a route may match. */
    public Set<Family> families() {
        Set<Family> possible = new HashSet<>(families);
        if (prefix.length > 0) {
            possible.removeAll(prefix.length == 4 ? IPV6_ONLY : IPV4_ONLY);
        }
        if (hasDistinguisher()) {
            possible.removeAll(Set.of(Family.IPV4, Family.IPV6));
        }
        return possible;
    }

    /** Tells whether a route matches. It allocates nothing. */
    public boolean matches(Family family, NlriParts route) {
        for (int i = 0; i < exactParts.length; i++) {
            if (!route.is(exactParts[i], exactValues[i])) {
                return false;
            }
        }
        return (prefix.length == 0 || matchesPrefix(route))
                && (type.equals(RouteTemplate.ANY_TYPE) || (type.equals(route.type()) && families.contains(family)));
    }

    /** Returns an NLRI by which to look the route up, if only one in the family can match. */
    public Optional<byte[]> key(Family family) {
        return containment == Containment.EQUAL && families().contains(family)
                ? Optional.ofNullable(NlriLayout.of(family).withKey(type, values))
                : Optional.empty();
    }

    /** Returns what a list takes this for: a mere prefix stands for all within it, and that of one host for the host. */
    RoutePattern asRange() {
        return isRange() ? new RoutePattern(families, type, values, Containment.WITHIN) : covering();
    }

    /** Returns this for the routes that cover its prefix, if it is a mere prefix. */
    RoutePattern covering() {
        return isMerePrefix() ? new RoutePattern(families, type, values, Containment.COVERING) : this;
    }

    /** Returns what may have been meant, the likeliest first: another RD; then a covering route, or the same MAC or host. */
    public List<RoutePattern> nearMisses() {
        List<RoutePattern> near = new ArrayList<>();
        Map<NlriPart, byte[]> fewer = new EnumMap<>(values);
        if (fewer.remove(NlriPart.RD) != null && !fewer.isEmpty()) {
            near.add(new RoutePattern(families, type, fewer, containment));
        }
        if (prefix.length > 0) {
            fewer = new EnumMap<>(values);
            fewer.remove(NlriPart.TAG);
            near.add(new RoutePattern(NlriLayout.families(), RouteTemplate.ANY_TYPE, fewer, Containment.COVERING));
        }
        for (NlriPart telling : List.of(NlriPart.MAC, NlriPart.IP, NlriPart.ESI, NlriPart.GROUP)) {
            byte[] value = values.get(telling);
            if (value != null && value.length > 0) {
                near.add(new RoutePattern(families, type, Map.of(telling, value), Containment.EQUAL));
            }
        }
        return near;
    }

    public boolean isDefaultRoute() {
        return prefix.length > 0 && prefixBits == 0;
    }

    public boolean hasDistinguisher() {
        return values.containsKey(NlriPart.RD);
    }

    /** Returns the route as we print it, with or without its RD; or what is known of it, as in {@code with MAC ...}. */
    @Override
    public String toString() {
        Map<NlriPart, byte[]> known = new EnumMap<>(values);
        known.remove(NlriPart.PREFIX_LENGTH);
        if (isMerePrefix() && values.containsKey(NlriPart.PREFIX_LENGTH)) {
            return known.keySet().stream().map(this::text).collect(joining(":"));
        }
        List<NlriPart> key = NlriLayout.of(families.iterator().next()).keyParts().getOrDefault(type, List.of()).stream()
                .filter(part -> part != NlriPart.RD || hasDistinguisher())
                .toList();
        if (!key.isEmpty() && known.keySet().containsAll(key)) {
            return key.stream().map(this::text).collect(joining(",", type + "[", "]"));
        }
        return (type.equals(RouteTemplate.ANY_TYPE) ? "" : "of type " + type + " ")
                + known.keySet().stream()
                        .map(part -> FieldText.name(part) + " " + text(part))
                        .collect(joining(", ", "with ", ""));
    }

    private String text(NlriPart part) {
        boolean hasLength = part == NlriPart.PREFIX && values.containsKey(NlriPart.PREFIX_LENGTH);
        return FieldText.of(part, values.getOrDefault(part, new byte[0])) + (hasLength ? "/" + prefixBits : "");
    }

    /** Tells whether this is a mere prefix of more than one address. */
    boolean isRange() {
        return isMerePrefix() && prefixBits < Byte.SIZE * prefix.length;
    }

    private boolean isMerePrefix() {
        return prefix.length > 0 && type.equals(RouteTemplate.ANY_TYPE);
    }

    private boolean matchesPrefix(NlriParts route) {
        for (NlriPart part : ADDRESSES) {
            int bits = route.bits(part);
            boolean fits = switch (containment) {
                case EQUAL -> bits == prefixBits;
                case WITHIN -> bits >= prefixBits;
                case COVERING -> bits <= prefixBits;
            };
            if (fits && route.sharesBits(part, prefix, Math.min(bits, prefixBits))) {
                return true;
            }
        }
        return containment == Containment.COVERING
                && !values.containsKey(NlriPart.PREFIX_LENGTH)
                && route.is(NlriPart.ORIGINATOR, prefix);
    }

    /** The key of an EVPN route keeps the bits past its length, so there they may be set. */
    private void checkPrefix() {
        boolean spareBits = false;
        for (int bit = prefixBits; bit < Byte.SIZE * prefix.length; bit++) {
            spareBits |= (prefix[bit / Byte.SIZE] & (0x80 >>> (bit % Byte.SIZE))) != 0;
        }
        if (prefixBits > Byte.SIZE * prefix.length || (spareBits && isMerePrefix())) {
            // This throws, and says what to write.
            AddressRange.parse(Addresses.text(Addresses.of(prefix)) + "/" + prefixBits);
        }
    }
}
