package io.xrtc.bgp.wire;

import static io.xrtc.bgp.wire.Attribute.Flags.PARTIAL;
import static io.xrtc.core.path.PathAttributes.OPTIONAL;
import static io.xrtc.core.path.PathAttributes.TRANSITIVE;

import io.xrtc.bgp.wire.Attribute.OnError;
import io.xrtc.bgp.wire.AttributeParser.Span;
import io.xrtc.core.path.AsPath;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Relation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks the path attributes of one UPDATE, each against its row of {@link Attribute}, and collects the valid ones. */
final class AttributeValidator {
    /** An ATTR_SET is pushed for each VPN that a route is carried through, and real routes cross one or two. */
    private static final int MAX_ATTR_SET_DEPTH = 4;

    /** Allows thousands of hops. Such a path still fits an attribute once widened, merged with AS4_PATH and prepended. */
    private static final int MAX_PATH_OCTETS = 16_384;

    private final UpdateContext context;
    private final byte[] message;
    private final BitSet seen = new BitSet(256);

    private PathAttributes attributes = PathAttributes.NONE;
    private @Nullable Span reach;
    private @Nullable Span unreach;
    private @Nullable Span nextHop;
    private @Nullable String withdrawReason;
    private @Nullable String discardReason;

    /** Whether an attribute was malformed, rather than repeated or not allowed on this session. */
    private boolean malformed;

    private boolean overrun;

    /** How many ATTR_SETs enclose these attributes. */
    private final int depth;

    AttributeValidator(UpdateContext context, byte[] message) {
        this(context, message, 0);
    }

    private AttributeValidator(UpdateContext context, byte[] message, int depth) {
        this.context = context;
        this.message = message;
        this.depth = depth;
    }

    void read(int start, int end) throws MessageException {
        for (int at = start; at < end; ) {
            Span span = AttributeParser.next(message, at, end);
            if (span.end() > end) {
                overrun(span, end);
                break;
            }
            accept(span);
            at = span.end();
        }
        if (!context.fourOctetAs()) {
            attributes = TwoOctetAsTranslator.widen(attributes);
        }
    }

    /** RFC 7606 3 d. */
    void require(Attribute attribute) {
        if (!seen.get(attribute.type)) {
            fail(OnError.WITHDRAW, attribute + " is missing");
        }
    }

    /** Returns NEXT_HOP, which counts only beside the NLRI field of RFC 4271 (RFC 4760 section 3). */
    byte[] nextHop() {
        require(Attribute.NEXT_HOP);
        if (nextHop == null || !isSound(Attribute.NEXT_HOP, nextHop)) {
            return new byte[0];
        }
        byte[] address = nextHop.copyOfValue(message);
        if (!isHostAddress(address)) {
            fail(OnError.WITHDRAW, "NEXT_HOP is no host address");
        }
        return address;
    }

    /** RFC 4271 6.3. Some PEs end their session over a NEXT_HOP in 0.0.0.0/8, or in a multicast or reserved range. */
    static boolean isHostAddress(byte[] ipv4) {
        return ipv4[0] != 0 && (ipv4[0] & 0xFF) < 224;
    }

    PathAttributes attributes() {
        return attributes;
    }

    @Nullable
    Span reach() {
        return reach;
    }

    @Nullable
    Span unreach() {
        return unreach;
    }

    int count() {
        return seen.cardinality();
    }

    /** Returns why the UPDATE is to be treated as a withdrawal, or null. */
    @Nullable
    String withdrawReason() {
        return withdrawReason;
    }

    /** Returns why an attribute was discarded, or null. */
    @Nullable
    String discardReason() {
        return discardReason;
    }

    /** Tells whether the last attribute ran past the end of the list, and so may have hidden others. */
    boolean isOverrun() {
        return overrun;
    }

    MessageException error(int subcode, Span attribute, String reason) {
        return new MessageException(Notification.badAttribute(subcode, message, attribute), reason);
    }

    /** RFC 7606 section 4; but routes that cannot be read cannot be treated as withdrawn (3 j). */
    private void overrun(Span span, int end) throws MessageException {
        Attribute cut = span.start() + 1 < end ? known(span.type(message)) : null;
        if (cut != null && cut.onError == OnError.RESET) {
            throw MessageException.malformedAttributeList(cut + " overruns the attributes");
        }
        overrun = true;
        fail(OnError.WITHDRAW, "the last attribute overruns the total attribute length");
    }

    private void accept(Span span) throws MessageException {
        int type = span.type(message);
        Attribute attribute = known(type);
        boolean repeated = seen.get(type);
        seen.set(type);
        if (attribute != null && attribute.onError == OnError.RESET) {
            acceptRoutes(attribute, span, repeated);
        } else if (repeated) {
            fail(OnError.DISCARD, "attribute " + type + " appears twice");
        } else if (attribute == null) {
            acceptUnknown(type, span);
        } else if (attribute == Attribute.NEXT_HOP) {
            nextHop = span;
        } else if (attribute.onError == OnError.IGNORE) {
            if ((span.flags(message) & TRANSITIVE) != 0) {
                fail(OnError.DISCARD, attribute + " is marked transitive");
            }
        } else if (!isOutOfPlace(attribute) && isSound(attribute, span)) {
            acceptKnown(attribute, type, span);
        }
    }

    /** RFC 7606 3 g and 5.3. */
    private void acceptRoutes(Attribute attribute, Span span, boolean repeated) throws MessageException {
        if (repeated) {
            throw MessageException.malformedAttributeList(attribute + " appears twice");
        }
        if (!attribute.allowsFlags(span.flags(message))) {
            throw error(Notification.ATTRIBUTE_FLAGS, span, attribute + " has the wrong flags");
        }
        if (!attribute.allowsLength(span.length())) {
            throw error(Notification.OPTIONAL_ATTRIBUTE, span, attribute + " is too short");
        }
        if (attribute == Attribute.MP_REACH_NLRI) {
            reach = span;
        } else {
            unreach = span;
        }
    }

    /** RFC 4271 section 5: a transitive one is passed on with the Partial flag, and any other optional one is ignored. */
    private void acceptUnknown(int type, Span span) throws MessageException {
        int flags = span.flags(message);
        if ((flags & OPTIONAL) == 0) {
            throw error(Notification.UNRECOGNIZED_WELL_KNOWN, span, "well-known attribute " + type + " is unknown");
        }
        if ((flags & TRANSITIVE) != 0) {
            attributes = attributes.with(flags | PARTIAL, type, span.copyOfValue(message));
        }
    }

    private void acceptKnown(Attribute attribute, int type, Span span) {
        byte[] value = span.copyOfValue(message);
        try {
            value = checked(attribute, value);
        } catch (IllegalArgumentException error) {
            malformed = true;
            fail(
                    error instanceof Attribute.UnusableRoute ? OnError.WITHDRAW : attribute.onError,
                    attribute + " is malformed: " + error.getMessage());
            return;
        }
        if (value.length < span.length() && attribute.flags == Attribute.Flags.OPAQUE) {
            fail(OnError.DISCARD, "a TLV of " + attribute + " is repeated or unusable");
        }
        if (attribute == Attribute.EXTRA_EXTENDED_COMMUNITIES && value.length == 0) {
            fail(OnError.DISCARD, attribute + " is empty");
            return;
        }
        int partial = attribute.flags == (OPTIONAL | TRANSITIVE) ? span.flags(message) & PARTIAL : 0;
        attributes = attributes.with(attribute.flags | partial, type, value);
    }

    /** Returns the value as we keep it. The cases are the checks that depend on the session. */
    private byte[] checked(Attribute attribute, byte[] value) {
        return switch (attribute) {
            case AS_PATH -> checkedPath(value);
            case AS4_PATH -> checkedWidePath(value);
            case AGGREGATOR -> checkedAggregator(value, context.fourOctetAs() ? 4 : 2);
            case AS4_AGGREGATOR -> checkedAggregator(value, 4);
            case ATTR_SET -> checkedAttributeSet(value);
            default -> attribute.check(value);
        };
    }

    /** RFC 6368 section 5 asks for four-octet AS numbers inside, but PEs that predate it send two. */
    private byte[] checkedAttributeSet(byte[] value) {
        if (depth == MAX_ATTR_SET_DEPTH) {
            throw new IllegalArgumentException("it is nested more than " + MAX_ATTR_SET_DEPTH + " deep");
        }
        String error = errorInAttributeSet(value, true);
        if (error != null && errorInAttributeSet(value, false) != null) {
            throw new IllegalArgumentException("inside it, " + error);
        }
        return value;
    }

    private @Nullable String errorInAttributeSet(byte[] value, boolean fourOctetAs) {
        var customer = new UpdateContext(context.codePoints(), Relation.NON_CLIENT, fourOctetAs, Set.of(), Set.of());
        var inner = new AttributeValidator(customer, value, depth + 1);
        try {
            inner.read(4, value.length);
        } catch (MessageException error) {
            return error.getMessage();
        }
        if (inner.reach != null || inner.unreach != null) {
            return "there is MP_REACH_NLRI or MP_UNREACH_NLRI";
        }
        if (inner.nextHop != null) {
            inner.isSound(Attribute.NEXT_HOP, inner.nextHop);
        }
        return inner.withdrawReason != null || !inner.malformed ? inner.withdrawReason : inner.discardReason;
    }

    private static byte[] checkedAggregator(byte[] value, int asOctets) {
        if (value.length != asOctets + 4) {
            throw new IllegalArgumentException("its AS number has the wrong size");
        }
        // RFC 7607.
        if (Arrays.equals(value, 0, asOctets, new byte[asOctets], 0, asOctets)) {
            throw new IllegalArgumentException("it holds AS 0");
        }
        return value;
    }

    private byte[] checkedPath(byte[] value) {
        AsPath path = readPath(value, context.fourOctetAs());
        Relation relation = context.relation();
        boolean fromMember =
                !path.segments().isEmpty() && path.segments().get(0).type() == AsPath.Type.CONFED_SEQUENCE;
        // RFC 4271 5.1.2. Extra RTC would take such a route for one that our own AS originates.
        if (relation.isExternal() && path.segments().isEmpty()) {
            throw new IllegalArgumentException("it is empty, from another AS");
        }
        // RFC 5065 section 5.
        if (relation.isExternal() && !path.equals(path.withoutConfederation())) {
            throw new IllegalArgumentException("it has a confederation segment, from outside the confederation");
        }
        if (relation == Relation.CONFEDERATION && !fromMember) {
            throw new IllegalArgumentException("it is from another member AS, and starts with no AS_CONFED_SEQUENCE");
        }
        return context.fourOctetAs() ? value : path.toBytes(true);
    }

    /** RFC 6793 section 6. */
    private byte[] checkedWidePath(byte[] value) {
        AsPath path = readPath(value, true);
        AsPath outside = path.withoutConfederation();
        if (!outside.equals(path)) {
            fail(OnError.DISCARD, "a confederation segment has no place in AS4_PATH");
        }
        return outside.toBytes(true);
    }

    private static AsPath readPath(byte[] value, boolean fourOctetAs) {
        if (value.length > MAX_PATH_OCTETS) {
            throw new IllegalArgumentException("it has more than " + MAX_PATH_OCTETS + " octets");
        }
        AsPath path = AsPath.fromBytes(value, fourOctetAs);
        // RFC 7607.
        if (path.contains(0, false) || path.contains(0, true)) {
            throw new IllegalArgumentException("it holds AS 0");
        }
        return path;
    }

    /** RFC 7606 7.5, 7.9 and 7.10, RFC 6793 section 6 and RFC 7311 3.3: these are discarded unread. */
    private boolean isOutOfPlace(Attribute attribute) {
        boolean outOfPlace = switch (attribute) {
            case LOCAL_PREF, AIGP -> context.relation().isExternal();
            case ORIGINATOR_ID, CLUSTER_LIST -> !context.relation().isInternal();
            case AS4_PATH, AS4_AGGREGATOR -> context.fourOctetAs();
            default -> false;
        };
        if (outOfPlace) {
            fail(OnError.DISCARD, attribute + " has no place on this session");
        }
        return outOfPlace;
    }

    private boolean isSound(Attribute attribute, Span span) {
        if (!attribute.allowsFlags(span.flags(message))) {
            fail(attribute.onWrongFlags(), attribute + " has the wrong flags");
        } else if (!attribute.allowsLength(span.length())) {
            fail(attribute.onError, attribute + " cannot have " + Plural.of(span.length(), "octet"));
        } else {
            return true;
        }
        malformed = true;
        return false;
    }

    private @Nullable Attribute known(int type) {
        return Attribute.of(type, context.codePoints().xxcAttribute());
    }

    private void fail(OnError reaction, String reason) {
        if (reaction == OnError.DISCARD) {
            discardReason = discardReason == null ? reason : discardReason;
        } else {
            withdrawReason = withdrawReason == null ? reason : withdrawReason;
        }
    }
}
