package io.xrtc.bgp.wire;

import static io.xrtc.core.path.PathAttributes.OPTIONAL;
import static io.xrtc.core.path.PathAttributes.TRANSITIVE;

import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The path attributes that we know. A row has the type, the name that {@code rtc decode} prints, the flags, the lengths,
 * the reaction to an error (RFC 7606 section 7, or the attribute's own RFC), and any further check of the value. An
 * optional attribute without a row is passed on if it is transitive.
 *
 * <p>The printed names are fields of released JSON, so those that are only a number stay so.
 */
public enum Attribute {
    RESERVED(0, "attribute-0"),
    ORIGIN(1, "origin", TRANSITIVE, exactly(1), OnError.WITHDRAW, AttributeSyntax::origin),
    AS_PATH(2, "as-path", TRANSITIVE, atLeast(0), OnError.WITHDRAW),
    NEXT_HOP(3, "next-hop", TRANSITIVE, exactly(4), OnError.WITHDRAW),
    MULTI_EXIT_DISC(4, "med", OPTIONAL, exactly(4), OnError.WITHDRAW),
    LOCAL_PREF(5, "local-pref", TRANSITIVE, exactly(4), OnError.WITHDRAW),
    ATOMIC_AGGREGATE(6, "atomic-aggregate", TRANSITIVE, exactly(0), OnError.DISCARD),
    AGGREGATOR(7, "aggregator", OPTIONAL | TRANSITIVE, exactly(6).or(exactly(8)), OnError.DISCARD),
    COMMUNITIES(8, "communities", OPTIONAL | TRANSITIVE, listOf(4), OnError.WITHDRAW),
    ORIGINATOR_ID(9, "originator-id", OPTIONAL, exactly(4), OnError.WITHDRAW),
    CLUSTER_LIST(10, "cluster-list", OPTIONAL, listOf(4), OnError.WITHDRAW),
    MP_REACH_NLRI(14, "announce", OPTIONAL, atLeast(5), OnError.RESET),
    MP_UNREACH_NLRI(15, "withdraw", OPTIONAL, atLeast(3), OnError.RESET),
    EXTENDED_COMMUNITIES(16, "extended-communities", OPTIONAL | TRANSITIVE, listOf(8), OnError.WITHDRAW),
    /** RFC 6793 section 6. */
    AS4_PATH(17, "as4-path", OPTIONAL | TRANSITIVE, atLeast(6), OnError.DISCARD),
    AS4_AGGREGATOR(18, "as4-aggregator", OPTIONAL | TRANSITIVE, exactly(8), OnError.DISCARD),
    PMSI_TUNNEL(
            22, "pmsi-tunnel", OPTIONAL | TRANSITIVE, atLeast(PmsiTunnel.HEADER), OnError.WITHDRAW, PmsiTunnel::check),
    TUNNEL_ENCAPSULATION(
            23, "tunnel-encapsulation", Flags.OPAQUE, atLeast(4), OnError.WITHDRAW, TunnelEncapsulation::check),
    /** RFC 5543. */
    TRAFFIC_ENGINEERING(24, "attribute-24"),
    IPV6_EXTENDED_COMMUNITIES(25, "ipv6-communities", OPTIONAL | TRANSITIVE, listOf(20), OnError.WITHDRAW),
    AIGP(26, "aigp", OPTIONAL, atLeast(3), OnError.DISCARD, Aigp::check),
    PE_DISTINGUISHER_LABELS(
            27, "attribute-27", Flags.OPAQUE, atLeast(7), OnError.WITHDRAW, AttributeSyntax::peDistinguisherLabels),
    /** RFC 7447 deprecates it. */
    ENTROPY_LABEL_CAPABILITY(28, "attribute-28"),
    /** RFC 9552. */
    BGP_LS(29, "attribute-29"),
    /** RFC 8092 section 6. */
    LARGE_COMMUNITIES(
            32,
            "large-communities",
            OPTIONAL | TRANSITIVE,
            listOf(12),
            OnError.WITHDRAW,
            AttributeSyntax::largeCommunities),
    /** RFC 8205. */
    BGPSEC_PATH(33, "attribute-33"),
    /** RFC 9234 section 5. */
    ONLY_TO_CUSTOMER(
            35, "only-to-customer", Flags.OPAQUE, exactly(4), OnError.WITHDRAW, AttributeSyntax::onlyToCustomer),
    /** draft-ietf-bess-evpn-ipvpn-interworking, section 4. */
    D_PATH(36, "attribute-36", Flags.OPAQUE, atLeast(8), OnError.WITHDRAW, AttributeSyntax::domainPath),
    BFD_DISCRIMINATOR(
            38, "attribute-38", Flags.OPAQUE, atLeast(11), OnError.DISCARD, AttributeSyntax::bfdDiscriminator),
    /** draft-ietf-idr-entropy-label. */
    NEXT_HOP_CHARACTERISTICS(
            39, "attribute-39", Flags.OPAQUE, atLeast(4), OnError.DISCARD, AttributeSyntax::nextHopCharacteristics),
    PREFIX_SID(40, "prefix-sid", Flags.OPAQUE, atLeast(1), OnError.DISCARD, PrefixSid::check),
    BIER(41, "attribute-41", Flags.OPAQUE, atLeast(4), OnError.DISCARD, AttributeSyntax::bier),
    /** RFC 6368 section 5, and RFC 7606 7.16. */
    ATTR_SET(128, "attr-set", Flags.OPAQUE, atLeast(4), OnError.WITHDRAW),
    /** XXC draft, section 16. Its type is a setting, and an empty one is discarded. */
    EXTRA_EXTENDED_COMMUNITIES(
            -1, "extra-communities", OPTIONAL | TRANSITIVE, length -> length % 24 == 0, OnError.WITHDRAW);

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
        RESET,
        /** The attribute is never passed on, whatever its flags and value. A receiver would not expect it from us. */
        IGNORE
    }

    /** The flags beside those of {@link io.xrtc.core.path.PathAttributes}. */
    static final class Flags {
        static final int PARTIAL = 0x20;
        static final int EXTENDED_LENGTH = 0x10;

        /** An attribute that we check but do not act on is passed on as Partial, like one that we do not know. */
        static final int OPAQUE = OPTIONAL | TRANSITIVE | PARTIAL;

        private Flags() {}
    }

    /** An error that calls for treat-as-withdraw, in an attribute whose other errors call for attribute discard. */
    static final class UnusableRoute extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        UnusableRoute(String cause) {
            super(cause);
        }
    }

    public final int type;

    /** As {@code rtc decode} prints it. */
    public final String printedName;

    /** As we send them. */
    final int flags;

    final OnError onError;

    @SuppressWarnings("ImmutableEnumChecker") // Pure functions.
    private final IntPredicate lengths;

    @SuppressWarnings("ImmutableEnumChecker")
    private final UnaryOperator<byte[]> syntax;

    Attribute(int type, String printedName) {
        this(type, printedName, OPTIONAL, atLeast(0), OnError.IGNORE);
    }

    Attribute(int type, String printedName, int flags, IntPredicate lengths, OnError onError) {
        this(type, printedName, flags, lengths, onError, UnaryOperator.identity());
    }

    Attribute(
            int type,
            String printedName,
            int flags,
            IntPredicate lengths,
            OnError onError,
            UnaryOperator<byte[]> syntax) {
        this.type = type;
        this.printedName = printedName;
        this.flags = flags;
        this.lengths = lengths;
        this.onError = onError;
        this.syntax = syntax;
    }

    /** Returns the row of a type from 0 to 255, or null. */
    public static @Nullable Attribute of(int type, int xxcType) {
        return type == xxcType ? EXTRA_EXTENDED_COMMUNITIES : BY_TYPE[type];
    }

    boolean holdsExtendedCommunities() {
        return this == EXTENDED_COMMUNITIES || this == IPV6_EXTENDED_COMMUNITIES || this == EXTRA_EXTENDED_COMMUNITIES;
    }

    boolean allowsLength(int length) {
        return lengths.test(length);
    }

    boolean allowsFlags(int received) {
        return ((received ^ flags) & (OPTIONAL | TRANSITIVE)) == 0;
    }

    /** RFC 7606 3 c withdraws for wrong flags, unless the attribute's own RFC says otherwise, as RFC 7311 3.2 does. */
    OnError onWrongFlags() {
        return this == AIGP ? OnError.DISCARD : OnError.WITHDRAW;
    }

    /**
     * Checks a value of an allowed length, and returns it as it may be passed on.
     *
     * @throws IllegalArgumentException with the cause, if it is malformed
     */
    byte[] check(byte[] value) {
        return syntax.apply(value);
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
