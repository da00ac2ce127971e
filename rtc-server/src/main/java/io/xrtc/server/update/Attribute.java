package io.xrtc.server.update;

import static io.xrtc.core.path.PathAttributes.OPTIONAL;
import static io.xrtc.core.path.PathAttributes.TRANSITIVE;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The path attributes that we know: their flags, their lengths, and what an error in each one costs (RFC 7606 section
 * 7, and the attribute's own RFC where it has one). Any other optional attribute is carried if it is transitive.
 */
enum Attribute {
    ORIGIN(1, TRANSITIVE, exactly(1), OnError.WITHDRAW),
    AS_PATH(2, TRANSITIVE, atLeast(0), OnError.WITHDRAW),
    NEXT_HOP(3, TRANSITIVE, exactly(4), OnError.WITHDRAW),
    MULTI_EXIT_DISC(4, OPTIONAL, exactly(4), OnError.WITHDRAW),
    LOCAL_PREF(5, TRANSITIVE, exactly(4), OnError.WITHDRAW),
    ATOMIC_AGGREGATE(6, TRANSITIVE, exactly(0), OnError.DISCARD),
    AGGREGATOR(7, OPTIONAL | TRANSITIVE, exactly(6).or(exactly(8)), OnError.DISCARD),
    COMMUNITIES(8, OPTIONAL | TRANSITIVE, listOf(4), OnError.WITHDRAW),
    ORIGINATOR_ID(9, OPTIONAL, exactly(4), OnError.WITHDRAW),
    CLUSTER_LIST(10, OPTIONAL, listOf(4), OnError.WITHDRAW),
    MP_REACH_NLRI(14, OPTIONAL, atLeast(5), OnError.RESET),
    MP_UNREACH_NLRI(15, OPTIONAL, atLeast(3), OnError.RESET),
    EXTENDED_COMMUNITIES(16, OPTIONAL | TRANSITIVE, listOf(8), OnError.WITHDRAW),
    /** RFC 6793 section 6. */
    AS4_PATH(17, OPTIONAL | TRANSITIVE, atLeast(6), OnError.DISCARD),
    AS4_AGGREGATOR(18, OPTIONAL | TRANSITIVE, exactly(8), OnError.DISCARD),
    /** RFC 6514 section 5: flags, a tunnel type and a label, then an identifier that is for the PEs to judge. */
    PMSI_TUNNEL(22, OPTIONAL | TRANSITIVE, atLeast(5), OnError.WITHDRAW),
    IPV6_EXTENDED_COMMUNITIES(25, OPTIONAL | TRANSITIVE, listOf(20), OnError.WITHDRAW),
    /** RFC 8092 section 6. */
    LARGE_COMMUNITIES(32, OPTIONAL | TRANSITIVE, listOf(12), OnError.WITHDRAW),
    /** XXC draft, section 16. Its type is a setting, and an empty one is discarded. */
    EXTRA_EXTENDED_COMMUNITIES(-1, OPTIONAL | TRANSITIVE, length -> length % 24 == 0, OnError.WITHDRAW);

    private static final @Nullable Attribute[] BY_TYPE = new Attribute[256];

    static {
        for (Attribute attribute : values()) {
            if (attribute.type >= 0) {
                BY_TYPE[attribute.type] = attribute;
            }
        }
    }

    /** The reactions of RFC 7606 section 2. */
    enum OnError {
        DISCARD,
        WITHDRAW,
        RESET
    }

    final int type;
    final int flags;
    final OnError onError;

    @SuppressWarnings("ImmutableEnumChecker") // Pure functions.
    private final IntPredicate lengths;

    Attribute(int type, int flags, IntPredicate lengths, OnError onError) {
        this.type = type;
        this.flags = flags;
        this.lengths = lengths;
        this.onError = onError;
    }

    static @Nullable Attribute of(int type, int xxcType) {
        return type == xxcType ? EXTRA_EXTENDED_COMMUNITIES : BY_TYPE[type];
    }

    boolean allowsLength(int length) {
        return lengths.test(length);
    }

    private static IntPredicate exactly(int octets) {
        return length -> length == octets;
    }

    private static IntPredicate atLeast(int octets) {
        return length -> length >= octets;
    }

    private static IntPredicate listOf(int octets) {
        return length -> length > 0 && length % octets == 0;
    }
}
