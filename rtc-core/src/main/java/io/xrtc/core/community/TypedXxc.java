package io.xrtc.core.community;

import static io.xrtc.core.community.AddressText.inet4;
import static io.xrtc.core.community.AddressText.inet6;
import static io.xrtc.core.community.AddressText.number;

import java.math.BigInteger;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.util.List;
import java.util.Optional;

/**
 * The fields of an XXC whose type the draft defines (sections 6 to 14), to build one or to take one apart.
 *
 * <p>Each constructor throws an {@link IllegalArgumentException} that names a field whose value does not fit. Any value
 * that fits is valid, AS 0 too (section 16). The transitivity belongs to no type: see {@link Xxc#withTransitivity}.
 */
public sealed interface TypedXxc {
    /** The sub-type of a Route Target in the IPv6-, IPv4- and AS-specific types (section 9). */
    int ROUTE_TARGET = 2;

    /** Returns the XXC with these fields and T = 0. */
    Xxc toXxc();

    /** Returns the fields of an XXC, or nothing if its type is unknown or it has bits where its type has zeros. */
    static Optional<TypedXxc> of(Xxc xxc) {
        Xxc heeded = xxc.matchKey();
        CommunityLayout layout = switch (xxc.type()) {
            case 0 -> CommunityLayouts.get("xxc:ipv6");
            case 1 -> CommunityLayouts.get("xxc:ipv4");
            case 2 -> CommunityLayouts.get("xxc:as");
            default -> CommunityLayouts.of(CommunityPrefix.of(heeded));
        };
        List<BigInteger> fields = layout.writtenValues(heeded);
        BigInteger first = fields.get(0);
        BigInteger second = fields.get(1);
        return Optional.ofNullable(
                switch (layout.name()) {
                    case "xxc:ipv6" ->
                        new Ipv6Specific(
                                first.intValue(), inet6(second), fields.get(2).longValue());
                    case "xxc:ipv4" -> new Ipv4Specific(first.intValue(), inet4(second), fields.get(2));
                    case "xxc:as" -> new AsSpecific(first.intValue(), second.longValue(), fields.get(2));
                    case "xtarget:evpn-as" -> new EvpnAs(first.longValue(), second.longValue());
                    case "xtarget:evpn-ipv4" -> new EvpnIpv4(inet4(first), second.longValue());
                    case "xtarget:evpn-ipv6" -> new EvpnIpv6(inet6(first), second.longValue());
                    case "xtarget:es-import" -> new EsImport(first.longValue(), new Esi(second));
                    case "xtarget:esi-evi" ->
                        new EsiEvi(
                                first.longValue(),
                                new Esi(second),
                                fields.get(2).longValue());
                    case "xtarget:overlay" ->
                        new Overlay(
                                first.longValue(),
                                second.signum() != 0,
                                fields.get(2).intValue(),
                                fields.get(3).intValue(),
                                fields.get(4));
                    default -> null;
                });
    }

    private static Xxc build(String layout, Number... fields) {
        return (Xxc) CommunityLayouts.get(layout).build(fields);
    }

    /** Type 0 (section 6): an IPv6 address, and a local value of 6 octets. */
    record Ipv6Specific(int subType, Inet6Address address, long local) implements TypedXxc {
        /** Checks the ranges. */
        public Ipv6Specific {
            build("xxc:ipv6", subType, number(address), local);
        }

        @Override
        public Xxc toXxc() {
            return build("xxc:ipv6", subType, number(address), local);
        }
    }

    /** Type 1 (section 7): an IPv4 address, and a local value of 18 octets. */
    record Ipv4Specific(int subType, Inet4Address address, BigInteger local) implements TypedXxc {
        /** Checks the ranges. */
        public Ipv4Specific {
            build("xxc:ipv4", subType, number(address), local);
        }

        @Override
        public Xxc toXxc() {
            return build("xxc:ipv4", subType, number(address), local);
        }
    }

    /** Type 2 (section 8): a four-octet AS number, and a local value of 18 octets. */
    record AsSpecific(int subType, long as, BigInteger local) implements TypedXxc {
        /** Checks the ranges. */
        public AsSpecific {
            build("xxc:as", subType, as, local);
        }

        @Override
        public Xxc toXxc() {
            return build("xxc:as", subType, as, local);
        }
    }

    /** The EVPN target that a PE derives from its AS and all 32 bits of an Ethernet Tag (section 11). */
    record EvpnAs(long as, long ethernetTag) implements TypedXxc {
        /** Checks the ranges. */
        public EvpnAs {
            build("xtarget:evpn-as", as, ethernetTag);
        }

        @Override
        public Xxc toXxc() {
            return build("xtarget:evpn-as", as, ethernetTag);
        }
    }

    /** The EVPN target that a PE derives from an IPv4 address and an Ethernet Tag (section 11). */
    record EvpnIpv4(Inet4Address address, long ethernetTag) implements TypedXxc {
        /** Checks the range. */
        public EvpnIpv4 {
            build("xtarget:evpn-ipv4", number(address), ethernetTag);
        }

        @Override
        public Xxc toXxc() {
            return build("xtarget:evpn-ipv4", number(address), ethernetTag);
        }
    }

    /** The EVPN target that a PE derives from an IPv6 address and an Ethernet Tag (section 11). */
    record EvpnIpv6(Inet6Address address, long ethernetTag) implements TypedXxc {
        /** Checks the range. */
        public EvpnIpv6 {
            build("xtarget:evpn-ipv6", number(address), ethernetTag);
        }

        @Override
        public Xxc toXxc() {
            return build("xtarget:evpn-ipv6", number(address), ethernetTag);
        }
    }

    /** The ES-Import target that a PE derives from its AS and a whole ESI, of any ESI type (section 12). */
    record EsImport(long as, Esi esi) implements TypedXxc {
        /** Checks the range. */
        public EsImport {
            build("xtarget:es-import", as, esi.bits());
        }

        @Override
        public Xxc toXxc() {
            return build("xtarget:es-import", as, esi.bits());
        }
    }

    /** The target of one EVI on one Ethernet Segment, for EVPN route types 7 and 8 (section 13). */
    record EsiEvi(long as, Esi esi, long eviRt) implements TypedXxc {
        /** Checks the ranges. */
        public EsiEvi {
            build("xtarget:esi-evi", as, esi.bits(), eviRt);
        }

        /**
         * Derives the target from the EVI's own Route Target, by the last four octets of its Local Administrator. In an
         * EVPN XXC target those are the Ethernet Tag or the end of the service ID.
         *
         * @throws IllegalArgumentException if that is no Route Target, or has no Local Administrator
         */
        public static EsiEvi derive(long as, Esi esi, Community eviTarget) {
            CommunityLayout layout = CommunityLayouts.of(CommunityPrefix.of(eviTarget));
            if (!eviTarget.isRouteTarget() || !layout.endsWithLocalNumber()) {
                throw new IllegalArgumentException(eviTarget + " is no Route Target with a Local Administrator");
            }
            List<BigInteger> fields = layout.writtenValues(eviTarget);
            return new EsiEvi(
                    as,
                    esi,
                    Integer.toUnsignedLong(fields.get(fields.size() - 1).intValue()));
        }

        @Override
        public Xxc toXxc() {
            return build("xtarget:esi-evi", as, esi.bits(), eviRt);
        }
    }

    /**
     * The target of one overlay service (section 14).
     *
     * @param as the AS that assigns it
     * @param manual the A bit, which is clear in an auto-derived target
     * @param space the {@link OverlaySpace#code} of the kind of identifier, 0 to 127
     * @param domain 0, or which of several numbering spaces of that kind is meant
     * @param serviceId the VNI, VLAN ID or other identifier, in up to 16 octets
     */
    record Overlay(long as, boolean manual, int space, int domain, BigInteger serviceId) implements TypedXxc {
        /** Checks the ranges. */
        public Overlay {
            build("xtarget:overlay", as, manual ? 1 : 0, space, domain, serviceId);
        }

        /**
         * Derives the target of a service, such as a VNI.
         *
         * @throws IllegalArgumentException if the space has no such identifier
         */
        public static Overlay derive(long as, OverlaySpace space, int domain, long serviceId) {
            return new Overlay(as, false, space.code(), domain, space.check(serviceId));
        }

        @Override
        public Xxc toXxc() {
            return build("xtarget:overlay", as, manual ? 1 : 0, space, domain, serviceId);
        }
    }
}
