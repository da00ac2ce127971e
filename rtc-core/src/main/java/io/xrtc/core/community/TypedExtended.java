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
 * The fields of an Extended Community of 8 or 20 octets (4360-bis section 3, RFC 5668, RFC 5701), to build one or to
 * take one apart. Each constructor throws an {@link IllegalArgumentException} that names a field that does not fit.
 */
public sealed interface TypedExtended {
    /** The sub-type of a Route Target in the transitive AS- and address-specific types. */
    int ROUTE_TARGET = 0x02;
    /** The sub-type of a Route Origin in those types. */
    int ROUTE_ORIGIN = 0x03;

    /** Returns the community with these fields. */
    Community toCommunity();

    /** Returns the fields of a community, or nothing if it is an XXC or of another type. */
    static Optional<TypedExtended> of(Community community) {
        int type = community.toBytes()[0] & 0xFF;
        boolean transitive = (type & 0x40) == 0;
        int shape = type & ~0x40;
        if (community.kind() == CommunityKind.IPV6 && shape == 0) {
            List<BigInteger> fields = CommunityLayouts.get("ext6:ipv6").writtenValues(community);
            return Optional.of(new Ipv6Specific(
                    transitive,
                    fields.get(0).intValue(),
                    inet6(fields.get(1)),
                    fields.get(2).intValue()));
        }
        if (!(community instanceof ExtendedCommunity small)) {
            return Optional.empty();
        }
        long value = small.bits() & 0xFFFF_FFFF_FFFFL;
        int last = (int) value & 0xFFFF;
        return Optional.ofNullable(
                switch (shape) {
                    case 0 -> new TwoOctetAs(transitive, small.subType(), (int) (value >>> 32), value & 0xFFFF_FFFFL);
                    case 1 ->
                        new Ipv4Specific(transitive, small.subType(), inet4(BigInteger.valueOf(value >>> 16)), last);
                    case 2 -> new FourOctetAs(transitive, small.subType(), value >>> 16, last);
                    case 3 -> new Opaque(transitive, small.subType(), value);
                    default -> null;
                });
    }

    private static Community build(String shape, boolean transitive, Number... fields) {
        return CommunityLayouts.get(transitive ? shape : shape.replace(":", ":non-transitive-"))
                .build(fields);
    }

    /** Types 0x00 and 0x40. An AS that needs four octets takes {@link FourOctetAs}, or AS_TRANS (23456) here. */
    record TwoOctetAs(boolean transitive, int subType, int as, long local) implements TypedExtended {
        /** Checks the ranges. */
        public TwoOctetAs {
            build("ext:as2", transitive, subType, as, local);
        }

        @Override
        public ExtendedCommunity toCommunity() {
            return (ExtendedCommunity) build("ext:as2", transitive, subType, as, local);
        }
    }

    /** Types 0x01 and 0x41. */
    record Ipv4Specific(boolean transitive, int subType, Inet4Address address, int local) implements TypedExtended {
        /** Checks the ranges. */
        public Ipv4Specific {
            build("ext:ipv4", transitive, subType, number(address), local);
        }

        @Override
        public ExtendedCommunity toCommunity() {
            return (ExtendedCommunity) build("ext:ipv4", transitive, subType, number(address), local);
        }
    }

    /** Types 0x02 and 0x42. */
    record FourOctetAs(boolean transitive, int subType, long as, int local) implements TypedExtended {
        /** Checks the ranges. */
        public FourOctetAs {
            build("ext:as4", transitive, subType, as, local);
        }

        @Override
        public ExtendedCommunity toCommunity() {
            return (ExtendedCommunity) build("ext:as4", transitive, subType, as, local);
        }
    }

    /** Types 0x03 and 0x43, with a value of six octets. */
    record Opaque(boolean transitive, int subType, long value) implements TypedExtended {
        /** Checks the ranges. */
        public Opaque {
            build("ext:opaque", transitive, subType, value);
        }

        @Override
        public ExtendedCommunity toCommunity() {
            return (ExtendedCommunity) build("ext:opaque", transitive, subType, value);
        }
    }

    /** The 20-octet types 0x00 and 0x40. */
    record Ipv6Specific(boolean transitive, int subType, Inet6Address address, int local) implements TypedExtended {
        /** Checks the ranges. */
        public Ipv6Specific {
            build("ext6:ipv6", transitive, subType, number(address), local);
        }

        @Override
        public Ipv6ExtendedCommunity toCommunity() {
            return (Ipv6ExtendedCommunity) build("ext6:ipv6", transitive, subType, number(address), local);
        }
    }
}
