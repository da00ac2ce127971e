package io.xrtc.bgp.wire;

import io.netty.buffer.ByteBuf;
import io.xrtc.core.Family;
import java.util.Optional;

/** A ROUTE-REFRESH (RFC 2918), or the BoRR or EoRR marker around the answer to one (RFC 7313). */
public record RouteRefresh(Family family, Subtype kind) {
    private static final int BODY_LENGTH = 4;

    /** The message subtype. */
    public enum Subtype {
        REQUEST(0),
        BEGIN(1),
        END(2);

        private final int subtype;

        Subtype(int subtype) {
            this.subtype = subtype;
        }
    }

    /**
     * Reads a body. The result is empty for an unknown subtype, which RFC 7313 5 has us ignore.
     *
     * @param enhanced whether RFC 7313 is in use; without it the subtype is a reserved octet
     */
    public static Optional<RouteRefresh> decode(ByteBuf body, boolean enhanced) throws MessageException {
        int subtype = enhanced && body.readableBytes() > 2 ? body.getUnsignedByte(body.readerIndex() + 2) : 0;
        for (Subtype kind : Subtype.values()) {
            if (kind.subtype == subtype) {
                checkLength(body, kind);
                int afi = body.readUnsignedShort();
                return Optional.of(
                        new RouteRefresh(new Family(afi, body.skipBytes(1).readUnsignedByte()), kind));
            }
        }
        return Optional.empty();
    }

    private static void checkLength(ByteBuf body, Subtype kind) throws MessageException {
        if (body.readableBytes() == BODY_LENGTH) {
            return;
        }
        int length = MessageHeader.HEADER_LENGTH + body.readableBytes();
        String reason = "a ROUTE-REFRESH has 23 octets, not " + length;
        if (kind == Subtype.REQUEST) {
            throw new MessageException(Notification.badLength(length), reason);
        }
        byte[] data = MessageHeader.toBytes(
                out -> MessageHeader.write(out, MessageHeader.ROUTE_REFRESH, whole -> whole.writeBytes(body)));
        throw new MessageException(new Notification(Notification.ROUTE_REFRESH_ERROR, 1, data), reason);
    }

    /** Writes the whole message. */
    public void encode(ByteBuf out) {
        MessageHeader.writeHeader(out, MessageHeader.HEADER_LENGTH + BODY_LENGTH, MessageHeader.ROUTE_REFRESH);
        out.writeShort(family.afi()).writeByte(kind.subtype).writeByte(family.safi());
    }
}
