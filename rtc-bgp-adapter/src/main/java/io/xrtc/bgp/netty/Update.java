package io.xrtc.bgp.netty;

import static io.xrtc.bgp.netty.Messages.octet;
import static io.xrtc.bgp.netty.Messages.octets;

import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An UPDATE, cut into its fields (RFC 4271 section 4.3, RFC 4760). No value has been checked.
 *
 * @param withdrawn the IPv4 routes that it withdraws in the field for them
 * @param announced those that it announces
 * @param unreach MP_UNREACH_NLRI
 * @param reach MP_REACH_NLRI, whose next hop is in the attributes
 * @param attributes the other attributes, with AS_PATH as wide as the session has it
 */
record Update(Block withdrawn, Block announced, Block unreach, Block reach, PathAttributes attributes) {
    private static final int MP_REACH_NLRI = 14;
    private static final int MP_UNREACH_NLRI = 15;
    private static final int EXTENDED_LENGTH = 0x10;

    /** The NLRI of one field. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Block(Family family, byte[] nlri) {
        /** Stands for an attribute that is not there. */
        static final Block ABSENT = new Block(new Family(0, 0), new byte[0]);

        boolean isEmpty() {
            return nlri.length == 0;
        }

        boolean isPresent() {
            return family.afi() != 0 || !isEmpty();
        }
    }

    /** Returns nothing if a length overruns, or a multiprotocol attribute comes twice (RFC 7606 section 3 g). */
    static Optional<Update> parse(byte[] message) {
        try {
            ByteBuffer in = Messages.body(message);
            var withdrawn = new Block(Family.IPV4, octets(in, in.getChar()));
            ByteBuffer attributes = ByteBuffer.wrap(octets(in, in.getChar()));
            return read(withdrawn, rest(Family.IPV4, in), attributes);
        } catch (BufferUnderflowException overrun) {
            return Optional.empty();
        }
    }

    static Update announcing(Block routes, PathAttributes attributes) {
        return new Update(Block.ABSENT, Block.ABSENT, Block.ABSENT, routes, attributes);
    }

    static Update withdrawing(Block routes) {
        return new Update(Block.ABSENT, Block.ABSENT, routes, Block.ABSENT, PathAttributes.NONE);
    }

    static byte[] endOfRib(Family family) {
        return withdrawing(new Block(family, new byte[0])).toMessage();
    }

    /** Returns the length of a message that announces so many octets of NLRI with these attributes, and no others. */
    static int announcementLength(PathAttributes attributes, int nlri) {
        return Messages.HEADER + 4 + attributes.length() + attributeLength(5 + attributes.nextHopLength() + nlri);
    }

    static int withdrawalLength(int nlri) {
        return Messages.HEADER + 4 + attributeLength(3 + nlri);
    }

    boolean announces() {
        return !announced.isEmpty() || !reach.isEmpty();
    }

    boolean hasRoutes() {
        return announces() || !withdrawn.isEmpty() || !unreach.isEmpty();
    }

    /** Tells whether this is the End-of-RIB of the family in {@link #unreach} (RFC 4724 section 2). */
    boolean isEndOfRib() {
        return unreach.isPresent() && !reach.isPresent() && !hasRoutes();
    }

    Update with(PathAttributes others) {
        return new Update(withdrawn, announced, unreach, reach, others);
    }

    /** Returns this without either multiprotocol attribute, or both. */
    Update without(boolean itsUnreach, boolean itsReach) {
        return new Update(
                withdrawn, announced, itsUnreach ? Block.ABSENT : unreach, itsReach ? Block.ABSENT : reach, attributes);
    }

    /** Returns the messages that withdraw all that this one names (RFC 7606 section 2). */
    List<byte[]> toWithdrawals() {
        Stream<Update> plain = Stream.of(withdrawn, announced)
                .map(routes -> new Update(routes, Block.ABSENT, Block.ABSENT, Block.ABSENT, PathAttributes.NONE));
        return Stream.concat(plain, Stream.of(unreach, reach).map(Update::withdrawing))
                .filter(Update::hasRoutes)
                .map(Update::toMessage)
                .toList();
    }

    /** RFC 7606 5.1: the multiprotocol attributes come first. */
    @SuppressWarnings("ByteBufferBackingArray") // Messages.start allocates it.
    byte[] toMessage() {
        byte[] others = announces() ? attributes.toBytes() : new byte[0];
        int unreachValue = 3 + unreach.nlri.length;
        int reachValue = 5 + attributes.nextHopLength() + reach.nlri.length;
        int length = (unreach.isPresent() ? attributeLength(unreachValue) : 0)
                + (reach.isEmpty() ? 0 : attributeLength(reachValue))
                + others.length;
        ByteBuffer out = Messages.start(Messages.UPDATE, 4 + withdrawn.nlri.length + length + announced.nlri.length);
        out.putShort((short) withdrawn.nlri.length).put(withdrawn.nlri).putShort((short) length);
        if (unreach.isPresent()) {
            start(out, MP_UNREACH_NLRI, unreachValue, unreach.family).put(unreach.nlri);
        }
        if (!reach.isEmpty()) {
            start(out, MP_REACH_NLRI, reachValue, reach.family).put((byte) attributes.nextHopLength());
            out.put(attributes.nextHop()).put((byte) 0).put(reach.nlri);
        }
        return out.put(others).put(announced.nlri).array();
    }

    private static Optional<Update> read(Block withdrawn, Block announced, ByteBuffer in) {
        Block unreach = Block.ABSENT;
        Block reach = Block.ABSENT;
        PathAttributes attributes = PathAttributes.NONE;
        while (in.hasRemaining()) {
            int flags = octet(in);
            int type = octet(in);
            byte[] value = octets(in, (flags & EXTENDED_LENGTH) == 0 ? octet(in) : in.getChar());
            ByteBuffer fields = ByteBuffer.wrap(value);
            if (type != MP_REACH_NLRI && type != MP_UNREACH_NLRI) {
                attributes = attributes.has(type) ? attributes : attributes.with(flags, type, value);
            } else if ((type == MP_REACH_NLRI ? reach : unreach).isPresent()) {
                return Optional.empty();
            } else if (type == MP_UNREACH_NLRI) {
                unreach = rest(Messages.family(fields), fields);
            } else {
                Family family = Messages.family(fields);
                attributes = attributes.withNextHop(octets(fields, octet(fields)));
                fields.get(); // Reserved.
                reach = rest(family, fields);
            }
        }
        return Optional.of(new Update(withdrawn, announced, unreach, reach, attributes));
    }

    private static Block rest(Family family, ByteBuffer in) {
        return new Block(family, octets(in, in.remaining()));
    }

    private static int attributeLength(int value) {
        return value + (value > 0xFF ? 4 : 3);
    }

    private static ByteBuffer start(ByteBuffer out, int type, int length, Family family) {
        if (length > 0xFF) {
            out.put((byte) (PathAttributes.OPTIONAL | EXTENDED_LENGTH))
                    .put((byte) type)
                    .putShort((short) length);
        } else {
            out.put((byte) PathAttributes.OPTIONAL).put((byte) type).put((byte) length);
        }
        return out.putShort((short) family.afi()).put((byte) family.safi());
    }
}
