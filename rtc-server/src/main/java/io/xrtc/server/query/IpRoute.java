package io.xrtc.server.query;

import io.xrtc.bgp.wire.PrefixLayout;
import io.xrtc.core.Family;
import io.xrtc.server.config.AddressRange;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.RouteDistinguishers;
import io.xrtc.server.rib.RoutePath;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An IP prefix as an operator writes it, with or without an RD before it: {@code 65000:1:10.0.0.0/24}.
 *
 * @param distinguisher the eight octets of the RD
 */
record IpRoute(OptionalLong distinguisher, AddressRange prefix) {
    private static final Pattern VPN = Pattern.compile(RouteDistinguishers.SYNTAX + ":(?<prefix>.+)");

    /**
     * Returns what the text may mean. That can be two things, as {@code 2001:1:2::/48} is an IPv6 prefix, and also
     * {@code 2::/48} in the RD {@code 2001:1}.
     *
     * @throws IllegalArgumentException if it means nothing
     */
    static List<IpRoute> readings(String text) {
        List<IpRoute> readings = new ArrayList<>();
        Matcher vpn = VPN.matcher(text.strip());
        String problem = "";
        for (boolean distinguished : vpn.matches() ? List.of(false, true) : List.of(false)) {
            try {
                readings.add(
                        distinguished
                                ? new IpRoute(
                                        OptionalLong.of(RouteDistinguishers.of(vpn)),
                                        AddressRange.parse(vpn.group("prefix")))
                                : new IpRoute(OptionalLong.empty(), AddressRange.parse(text)));
            } catch (IllegalArgumentException e) {
                problem = distinguished || !text.contains(":") ? " (" + e.getMessage() + ")" : "";
            }
        }
        if (readings.isEmpty()) {
            throw new IllegalArgumentException("\"" + text + "\" is no route" + problem
                    + "; a VPN route has its RD first, as in 65000:1:10.0.0.0/24");
        }
        return readings;
    }

    /** Returns the route of a path, if its family has IP prefixes. */
    static Optional<IpRoute> of(RoutePath path) {
        Family family = path.family();
        boolean vpn = family.equals(Family.VPNV4) || family.equals(Family.VPNV6);
        if (!vpn && !family.equals(Family.IPV4) && !family.equals(Family.IPV6)) {
            return Optional.empty();
        }
        byte[] nlri = path.nlri();
        PrefixLayout layout = PrefixLayout.ofPrefixes(family);
        byte[] address = layout.address(nlri, 0);
        // An IPv4-mapped prefix would come back as an IPv4 address, which its length does not fit.
        InetAddress first = Addresses.of(address);
        return first.getAddress().length == address.length
                ? Optional.of(new IpRoute(
                        vpn ? OptionalLong.of(layout.distinguisher(nlri, 0)) : OptionalLong.empty(),
                        new AddressRange(first, layout.prefixBits(nlri, 0))))
                : Optional.empty();
    }

    Family family() {
        if (prefix.first() instanceof Inet4Address) {
            return distinguisher.isPresent() ? Family.VPNV4 : Family.IPV4;
        }
        return distinguisher.isPresent() ? Family.VPNV6 : Family.IPV6;
    }

    /** Returns an NLRI to look the route up by. The label is no part of a route's key. */
    byte[] nlri() {
        return PrefixLayout.ofPrefixes(family())
                .encode(0, distinguisher.orElse(0), prefix.first().getAddress(), prefix.length());
    }

    /** Tells whether the other lies within this prefix, and in this RD if there is one. */
    boolean covers(IpRoute other) {
        return (distinguisher.isEmpty() || distinguisher.equals(other.distinguisher))
                && prefix.length() <= other.prefix.length()
                && prefix.contains(other.prefix.first());
    }
}
