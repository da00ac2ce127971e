package io.xrtc.bgp.netty;

import io.xrtc.bgp.CommunityCodec;
import io.xrtc.bgp.Decoded;
import io.xrtc.core.community.Communities;
import io.xrtc.core.path.AsPath;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Relation;
import java.util.List;
import java.util.function.Predicate;

/** Reads and writes the attributes that RTC cares about, as one session has them on the wire. */
final class Attributes {
    private static final int ORIGIN = 1;
    private static final int AS_PATH = 2;
    private static final int ATOMIC_AGGREGATE = 6;
    private static final int AS4_PATH = 17;
    private static final int OPTIONAL_TRANSITIVE = PathAttributes.OPTIONAL | PathAttributes.TRANSITIVE;

    /** What a membership keeps beside ORIGIN, AS_PATH and ATOMIC_AGGREGATE. We pass on no other attribute. */
    private static final List<Numbers> KEPT = List.of(
            new Numbers("MULTI_EXIT_DISC", 4, PathAttributes.OPTIONAL, false, from -> true),
            new Numbers("LOCAL_PREF", 5, PathAttributes.TRANSITIVE, false, from -> !from.isExternal()),
            new Numbers("COMMUNITIES", 8, OPTIONAL_TRANSITIVE, true, from -> true),
            new Numbers("ORIGINATOR_ID", 9, PathAttributes.OPTIONAL, false, Relation::isInternal),
            new Numbers("CLUSTER_LIST", 10, PathAttributes.OPTIONAL, true, Relation::isInternal));

    /** An attribute of one four-octet number, or of several, and from whom it is taken (RFC 7606 section 7). */
    private record Numbers(String name, int type, int flags, boolean several, Predicate<Relation> takenFrom) {}

    /** Attributes that make their UPDATE a withdrawal (RFC 7606 section 2). */
    static final class Unusable extends Exception {
        private static final long serialVersionUID = 1;

        Unusable(String reason) {
            super(reason, null, false, false);
        }
    }

    private final Dialect dialect;

    Attributes(Dialect dialect) {
        this.dialect = dialect;
    }

    Communities communities(PathAttributes attributes) throws Unusable {
        Decoded<Communities> decoded =
                CommunityCodec.read(attributes, dialect.codePoints().xxcAttribute());
        if (decoded instanceof Decoded.TreatAsWithdraw<Communities> fault) {
            throw new Unusable(fault.reason());
        }
        return ((Decoded.Value<Communities>) decoded).value();
    }

    /** Returns the attributes with exactly these communities of 8, 20 and 24 octets. */
    PathAttributes with(PathAttributes attributes, Communities communities) {
        return CommunityCodec.write(attributes, dialect.codePoints().xxcAttribute(), communities);
    }

    AsPath asPath(PathAttributes attributes) throws Unusable {
        byte[] value = attributes.value(AS_PATH);
        if (value == null) {
            throw new Unusable("AS_PATH is missing");
        }
        try {
            AsPath path = AsPath.fromBytes(value, dialect.fourOctetAs());
            return dialect.fourOctetAs() ? path : widen(path, attributes);
        } catch (IllegalArgumentException malformed) {
            throw new Unusable("AS_PATH is malformed: " + malformed.getMessage());
        }
    }

    /** Checks the attributes of a membership that the neighbor sent, and returns them as the module takes them. */
    PathAttributes heard(PathAttributes attributes) throws Unusable {
        byte[] origin = attributes.value(ORIGIN);
        if (origin == null || origin.length != 1 || (origin[0] & 0xFF) > 2) {
            throw new Unusable("ORIGIN is missing or malformed");
        }
        PathAttributes kept = PathAttributes.NONE
                .withNextHop(attributes.nextHop())
                .with(PathAttributes.TRANSITIVE, ORIGIN, origin)
                .withAsPath(asPath(attributes));
        for (Numbers row : KEPT) {
            byte[] value = attributes.value(row.type);
            if (value == null || !row.takenFrom.test(dialect.terms().peering().relation())) {
                continue;
            }
            if (row.several ? value.length == 0 || value.length % 4 != 0 : value.length != 4) {
                throw new Unusable(row.name + " has " + value.length + " octets");
            }
            kept = kept.with(row.flags, row.type, value);
        }
        // It ranks a membership, and has no value to check.
        return attributes.has(ATOMIC_AGGREGATE)
                ? kept.with(PathAttributes.TRANSITIVE, ATOMIC_AGGREGATE, new byte[0])
                : kept;
    }

    /** Returns the attributes of a membership as the neighbor reads them (RFC 6793 4.2.2). */
    PathAttributes told(PathAttributes attributes) {
        if (dialect.fourOctetAs()) {
            return attributes;
        }
        AsPath path = attributes.asPath();
        byte[] narrow = path.toBytes(false);
        boolean fits = AsPath.fromBytes(narrow, false).equals(path);
        return attributes
                .with(PathAttributes.TRANSITIVE, AS_PATH, narrow)
                .withList(
                        AS4_PATH,
                        fits ? new byte[0] : path.withoutConfederation().toBytes(true));
    }

    /** RFC 6793 section 6: a malformed AS4_PATH is discarded. */
    private static AsPath widen(AsPath path, PathAttributes attributes) {
        byte[] wide = attributes.value(AS4_PATH);
        try {
            return wide == null ? path : path.widenedBy(AsPath.fromBytes(wide, true));
        } catch (IllegalArgumentException malformed) {
            return path;
        }
    }
}
