package io.xrtc.bgp.wire;

import io.netty.buffer.Unpooled;
import io.xrtc.bgp.CommunityCodec;
import io.xrtc.bgp.Decoded;
import io.xrtc.bgp.wire.AttributeParser.Span;
import io.xrtc.core.Family;
import io.xrtc.core.community.Communities;
import io.xrtc.core.path.PathAttributes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An UPDATE split into its fields, with no value checked. It is for editing another speaker's message in transit, in
 * any family, where {@link UpdateDecoder} would drop what it does not know.
 *
 * @param withdrawn the Withdrawn Routes field
 * @param announced the NLRI field
 * @param unreach MP_UNREACH_NLRI
 * @param reach MP_REACH_NLRI, whose next hop is in the attributes
 * @param attributes the other attributes, with AS numbers as wide as the session has them
 */
public record RawUpdate(
        RawNlri withdrawn, RawNlri announced, RawNlri unreach, RawNlri reach, PathAttributes attributes) {
    private static final RawNlri ABSENT = new RawNlri(new Family(0, 0), new byte[0]);

    /** The NLRI of one field or attribute. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record RawNlri(Family family, byte[] octets) {
        boolean isEmpty() {
            return octets.length == 0;
        }

        boolean isPresent() {
            return family.afi() != 0 || !isEmpty();
        }
    }

    /** Returns nothing if a length overruns, or a multiprotocol attribute comes twice (RFC 7606 3 g). */
    public static Optional<RawUpdate> decode(byte[] body) {
        try {
            int withdrawnEnd = AttributeParser.fieldEnd(body, 0);
            return read(body, withdrawnEnd, AttributeParser.fieldEnd(body, withdrawnEnd));
        } catch (MessageException overrun) {
            return Optional.empty();
        }
    }

    public boolean announces() {
        return !announced.isEmpty() || !reach.isEmpty();
    }

    public boolean hasRoutes() {
        return announces() || !withdrawn.isEmpty() || !unreach.isEmpty();
    }

    /** Tells whether this is the End-of-RIB of the family in {@link #unreach} (RFC 4724 section 2). */
    public boolean isEndOfRib() {
        return unreach.isPresent() && !reach.isPresent() && !hasRoutes();
    }

    /**
     * Returns the communities of 8, 20 and 24 octets.
     *
     * @throws IllegalArgumentException with the cause, if the routes must be treated as withdrawn (RFC 7606)
     */
    public Communities communities(int xxcType) {
        byte[] all = attributes.toBytes();
        for (int at = 0; at < all.length; ) {
            Span span = AttributeParser.next(all, at, all.length);
            Attribute row = Attribute.of(span.type(all), xxcType);
            if (row != null && row.holdsExtendedCommunities() && !row.allowsFlags(span.flags(all))) {
                throw new IllegalArgumentException(row + " has the wrong flags");
            }
            at = span.end();
        }
        Decoded<Communities> decoded = CommunityCodec.read(attributes, xxcType);
        if (decoded instanceof Decoded.TreatAsWithdraw<Communities> fault) {
            throw new IllegalArgumentException(fault.reason());
        }
        return ((Decoded.Value<Communities>) decoded).value();
    }

    public RawUpdate with(PathAttributes others) {
        return new RawUpdate(withdrawn, announced, unreach, reach, others);
    }

    /** Returns this without either multiprotocol attribute, or both. */
    public RawUpdate without(boolean itsUnreach, boolean itsReach) {
        return new RawUpdate(
                withdrawn, announced, itsUnreach ? ABSENT : unreach, itsReach ? ABSENT : reach, attributes);
    }

    /** Returns the messages that withdraw every route in this one (RFC 7606 section 2). */
    public List<byte[]> toWithdrawals() {
        return Stream.of(
                        new RawUpdate(withdrawn, ABSENT, ABSENT, ABSENT, attributes),
                        new RawUpdate(announced, ABSENT, ABSENT, ABSENT, attributes),
                        new RawUpdate(ABSENT, ABSENT, unreach, ABSENT, attributes),
                        new RawUpdate(ABSENT, ABSENT, reach, ABSENT, attributes))
                .filter(RawUpdate::hasRoutes)
                .map(RawUpdate::toMessage)
                .toList();
    }

    /** RFC 7606 5.1: the multiprotocol attributes come first. */
    public byte[] toMessage() {
        byte[] none = {};
        var list = Unpooled.wrappedBuffer(
                unreach.isPresent() ? UpdateWriter.unreachable(unreach.family, unreach.octets) : none,
                reach.isEmpty() ? none : UpdateWriter.reachable(reach.family, attributes.nextHop(), reach.octets),
                announces() ? attributes.toBytes() : none);
        return MessageHeader.toBytes(out -> MessageHeader.write(
                out,
                MessageHeader.UPDATE,
                body -> body.writeShort(withdrawn.octets.length)
                        .writeBytes(withdrawn.octets)
                        .writeShort(list.readableBytes())
                        .writeBytes(list)
                        .writeBytes(announced.octets)));
    }

    private static Optional<RawUpdate> read(byte[] body, int withdrawnEnd, int attributesEnd) {
        RawNlri unreach = ABSENT;
        RawNlri reach = ABSENT;
        PathAttributes attributes = PathAttributes.NONE;
        for (int at = withdrawnEnd + 2; at < attributesEnd; ) {
            Span span = AttributeParser.next(body, at, attributesEnd);
            at = span.end();
            if (at > attributesEnd) {
                return Optional.empty();
            }
            int type = span.type(body);
            boolean isReach = type == Attribute.MP_REACH_NLRI.type;
            if (!isReach && type != Attribute.MP_UNREACH_NLRI.type) {
                attributes = attributes.has(type)
                        ? attributes
                        : attributes.with(span.flags(body), type, span.copyOfValue(body));
            } else if ((isReach ? reach : unreach).isPresent()
                    || (isReach && span.nextHop() > at)
                    || span.nlri(body) > at) {
                return Optional.empty();
            } else if (isReach) {
                reach = copy(span.family(body), body, span.nlri(body), at);
                attributes = attributes.withNextHop(
                        Arrays.copyOfRange(body, span.nextHop(), span.nextHop() + span.nextHopLength(body)));
            } else {
                unreach = copy(span.family(body), body, span.nlri(body), at);
            }
        }
        RawNlri announced = copy(Family.IPV4, body, attributesEnd, body.length);
        return Optional.of(
                new RawUpdate(copy(Family.IPV4, body, 2, withdrawnEnd), announced, unreach, reach, attributes));
    }

    private static RawNlri copy(Family family, byte[] body, int start, int end) {
        return new RawNlri(family, Arrays.copyOfRange(body, start, end));
    }
}
