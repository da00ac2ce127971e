package io.xrtc.bgp.wire;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.wire.Capability.AddPath;
import io.xrtc.bgp.wire.Capability.CodeOnly;
import io.xrtc.bgp.wire.Capability.ExtendedNextHop;
import io.xrtc.bgp.wire.Capability.FourOctetAsNumber;
import io.xrtc.bgp.wire.Capability.GracefulRestartCapability;
import io.xrtc.bgp.wire.Capability.Multiprotocol;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An OPEN (RFC 4271 4.2).
 *
 * @param asn the sender's AS, from its {@link FourOctetAsNumber} capability where it has one
 * @param holdTime in seconds
 * @param capabilities in the order of the wire, without those whose value we cannot read
 */
public record Open(long asn, int holdTime, int routerId, List<Capability> capabilities) {
    private static final int VERSION = 4;
    private static final int AS_TRANS = 23_456;
    private static final int CAPABILITIES = 2;
    /** As the first parameter's type, says that lengths have two octets (RFC 9072). */
    private static final int EXTENDED = 255;

    private static final int FIXED_LENGTH = MessageHeader.HEADER_LENGTH + 10;

    public Open {
        capabilities = List.copyOf(capabilities);
    }

    /** Returns the capabilities of one kind. */
    public <C extends Capability> Stream<C> all(Class<C> kind) {
        return capabilities.stream().filter(kind::isInstance).map(kind::cast);
    }

    public boolean has(Capability capability) {
        return capabilities.contains(capability);
    }

    /** Returns the NOTIFICATION for a peer that lacks these capabilities (RFC 5492 5). */
    public static Notification lacking(List<? extends Capability> capabilities) {
        return new Notification(Notification.OPEN_ERROR, 7, octets(capabilities));
    }

    /** Reads a body, with those checks of RFC 4271 6.2 that need no config. */
    public static Open decode(ByteBuf body) throws MessageException {
        int version = body.readUnsignedByte();
        if (version != VERSION) {
            throw new MessageException(Notification.UNSUPPORTED_VERSION, "the peer speaks BGP version " + version);
        }
        long asn = body.readUnsignedShort();
        int holdTime = body.readUnsignedShort();
        if (holdTime == 1 || holdTime == 2) {
            throw new MessageException(
                    Notification.UNACCEPTABLE_HOLD_TIME, "a hold time is 0 or at least 3 seconds, not " + holdTime);
        }
        int routerId = body.readInt();
        if (routerId == 0) {
            throw new MessageException(Notification.BAD_IDENTIFIER, "the peer's router ID is 0.0.0.0");
        }
        List<Capability> capabilities = readParameters(body);
        for (Capability capability : capabilities) {
            if (capability instanceof FourOctetAsNumber whole) {
                asn = whole.asn();
            }
        }
        return new Open(asn, holdTime, routerId, capabilities);
    }

    private static List<Capability> readParameters(ByteBuf body) throws MessageException {
        int length = body.readUnsignedByte();
        boolean extended =
                length > 0 && body.readableBytes() >= 3 && body.getUnsignedByte(body.readerIndex()) == EXTENDED;
        if (extended) {
            length = body.skipBytes(1).readUnsignedShort();
        }
        if (length != body.readableBytes()) {
            throw malformed("its parameters claim " + length + " octets and have " + body.readableBytes());
        }
        var capabilities = new ArrayList<Capability>();
        while (body.isReadable()) {
            int type = body.readUnsignedByte();
            ByteBuf parameter = readValue(body, extended ? 2 : 1, "parameter " + type);
            if (type != CAPABILITIES) {
                throw new MessageException(Notification.UNSUPPORTED_PARAMETER, "unknown OPEN parameter " + type);
            }
            while (parameter.isReadable()) {
                int code = parameter.readUnsignedByte();
                readCapability(code, readValue(parameter, 1, "capability " + code))
                        .ifPresent(capabilities::add);
            }
        }
        return capabilities;
    }

    private static ByteBuf readValue(ByteBuf in, int lengthOctets, String what) throws MessageException {
        if (in.isReadable(lengthOctets)) {
            int length = lengthOctets == 1 ? in.readUnsignedByte() : in.readUnsignedShort();
            if (length <= in.readableBytes()) {
                return in.readSlice(length);
            }
        }
        throw malformed(what + " is cut off");
    }

    private static Optional<Capability> readCapability(int code, ByteBuf value) throws MessageException {
        int length = value.readableBytes();
        boolean fits = switch (code) {
            case Multiprotocol.CODE, FourOctetAsNumber.CODE -> length == 4;
            case ExtendedNextHop.CODE -> length % 6 == 0;
            case GracefulRestartCapability.CODE -> length % 4 == 2;
            case AddPath.CODE -> length % 4 == 0;
            default -> true;
        };
        if (!fits) {
            throw malformed("capability " + code + " cannot have " + length + " octets");
        }
        return switch (code) {
            case Multiprotocol.CODE -> Optional.of(Multiprotocol.read(value));
            case FourOctetAsNumber.CODE -> Optional.of(new FourOctetAsNumber(value.readUnsignedInt()));
            case ExtendedNextHop.CODE -> Optional.of(ExtendedNextHop.read(value));
            case GracefulRestartCapability.CODE -> Optional.of(GracefulRestartCapability.read(value));
            case AddPath.CODE -> Optional.of(AddPath.read(value));
            default -> length == 0 ? Optional.of(new CodeOnly(code)) : Optional.empty();
        };
    }

    private static MessageException malformed(String why) {
        return new MessageException(Notification.MALFORMED_OPEN, "malformed OPEN: " + why);
    }

    /** Writes the whole message, in the form of RFC 9072 only where the capabilities need it. */
    public void encode(ByteBuf out) {
        byte[] value = octets(capabilities);
        boolean extended = 2 + value.length > 0xFF;
        int parametersLength = value.length == 0 ? 0 : value.length + (extended ? 3 : 2);
        MessageHeader.writeHeader(out, FIXED_LENGTH + (extended ? 3 : 0) + parametersLength, MessageHeader.OPEN);
        out.writeByte(VERSION).writeShort(asn > 0xFFFF ? AS_TRANS : (int) asn);
        out.writeShort(holdTime).writeInt(routerId);
        if (extended) {
            out.writeByte(0xFF).writeByte(EXTENDED).writeShort(parametersLength);
            out.writeByte(CAPABILITIES).writeShort(value.length).writeBytes(value);
        } else if (value.length > 0) {
            out.writeByte(parametersLength);
            out.writeByte(CAPABILITIES).writeByte(value.length).writeBytes(value);
        } else {
            out.writeByte(0);
        }
    }

    private static byte[] octets(List<? extends Capability> capabilities) {
        ByteBuf out = Unpooled.buffer();
        capabilities.forEach(capability -> capability.encode(out));
        return ByteBufUtil.getBytes(out);
    }
}
