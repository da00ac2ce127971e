package io.xrtc.core.community;

import java.util.Optional;

/**
 * Communities that name a VPN but cause no import: RT-derived ones (draft-ietf-idr-rt-derived-community), which are a
 * Route Target with the sub-type 0x15, and the EVI-RT ones that EVPN has for the same purpose (RFC 9251).
 */
public final class Derivation {
    private static final int TARGET = 0x02;
    private static final int DERIVED = 0x15;
    private static final int EVPN = 0x06;
    private static final int FIRST_EVI_RT = 0x0A;

    private Derivation() {}

    /** Tells whether {@link #derive} takes the community. */
    public static boolean isDerivable(Community community) {
        return hasSubType(community, TARGET);
    }

    /** Tells whether the community is RT-derived. Sub-type 0x15 means that only in the types that have targets. */
    public static boolean isDerived(Community community) {
        return hasSubType(community, DERIVED);
    }

    /**
     * Returns the community that is derived from a Route Target.
     *
     * @throws IllegalArgumentException with a message for the user, if it is no target or its type has no derivation
     */
    public static Community derive(Community target) {
        if (isDerivable(target)) {
            return retype(target, target.toBytes()[0], DERIVED);
        }
        if (isDerived(target)) {
            throw new IllegalArgumentException(target + " is derived already, from " + reverse(target));
        }
        if (!target.isRouteTarget()) {
            throw new IllegalArgumentException(target + " is no Route Target; its type is " + target.typeName());
        }
        String type = target instanceof Xxc ? "an XXC" : "a UUID-based";
        throw new IllegalArgumentException(
                target + " is " + type + " Route Target, for which no derived type is assigned");
    }

    /**
     * Returns the Route Target that a community was derived from.
     *
     * @throws IllegalArgumentException with a message for the user, if it is not RT-derived
     */
    public static Community reverse(Community derived) {
        if (!isDerived(derived)) {
            throw new IllegalArgumentException(derived + " is not RT-derived; its type is " + derived.typeName());
        }
        return retype(derived, derived.toBytes()[0], TARGET);
    }

    /** Returns the EVI-RT community of type 0, 1 or 2 for an AS- or IPv4-specific target (RFC 9251 section 9.5). */
    public static Optional<Community> eviRt(Community target) {
        if (target instanceof ExtendedCommunity small && small.isRouteTarget() && small.type() <= 2) {
            return Optional.of(retype(target, EVPN, FIRST_EVI_RT + small.type()));
        }
        return Optional.empty();
    }

    /** Returns the Route Target that an RT-derived or EVI-RT community stands for. */
    public static Optional<Community> namedTarget(Community community) {
        if (community instanceof ExtendedCommunity small && small.type() == EVPN) {
            int type = small.subType() - FIRST_EVI_RT;
            if (type >= 0 && type <= 2) {
                return Optional.of(retype(community, type, TARGET));
            }
        }
        return isDerived(community) ? Optional.of(reverse(community)) : Optional.empty();
    }

    private static boolean hasSubType(Community community, int subType) {
        if (community instanceof ExtendedCommunity small) {
            return small.subType() == subType && small.typeHasTargets();
        }
        return community instanceof Ipv6ExtendedCommunity ipv6 && ipv6.type() == subType;
    }

    private static Community retype(Community community, int type, int subType) {
        byte[] octets = community.toBytes();
        octets[0] = (byte) type;
        octets[1] = (byte) subType;
        return community.kind().read(octets);
    }
}
