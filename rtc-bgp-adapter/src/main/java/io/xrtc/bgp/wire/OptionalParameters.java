package io.xrtc.bgp.wire;

import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;

/** The optional parameters of an OPEN (RFC 4271 4.2, RFC 9072), and the capabilities inside them (RFC 5492). */
public final class OptionalParameters {
    /** The type of the parameter that holds capabilities. */
    public static final int CAPABILITIES = 2;

    /** As the first parameter's type, says that lengths have two octets (RFC 9072). */
    private static final int EXTENDED = 255;

    /**
     * A parameter or a capability.
     *
     * @param length the length that it states, or -1 if the input ends before that
     * @param value as much of its value as the input holds
     */
    public record Element(int type, int length, ByteBuf value) {
        boolean isCutOff() {
            return length != value.readableBytes();
        }
    }

    private OptionalParameters() {}

    /** Tells whether parameters of this stated length, which start at the reader index, have the form of RFC 9072. */
    public static boolean isExtended(int length, ByteBuf in) {
        return length > 0 && in.isReadable() && in.getUnsignedByte(in.readerIndex()) == EXTENDED;
    }

    /** Splits the readable octets into parameters, or a parameter's value into capabilities. Consumes nothing. */
    public static List<Element> split(ByteBuf octets, boolean extended) {
        List<Element> elements = new ArrayList<>();
        for (ByteBuf in = octets.slice(); in.isReadable(); ) {
            int type = in.readUnsignedByte();
            int length = -1;
            if (in.isReadable(extended ? 2 : 1)) {
                length = extended ? in.readUnsignedShort() : in.readUnsignedByte();
            }
            boolean whole = length >= 0 && in.isReadable(length);
            elements.add(new Element(type, length, in.readSlice(whole ? length : in.readableBytes())));
        }
        return elements;
    }

    /** Reads the end of an OPEN's body, from the length of its parameters on. The last one may be cut off. */
    static List<Element> read(ByteBuf body) throws MessageException {
        int length = body.readUnsignedByte();
        boolean extended = body.isReadable(3) && isExtended(length, body);
        if (extended) {
            length = body.skipBytes(1).readUnsignedShort();
        }
        if (length != body.readableBytes()) {
            throw MessageException.malformedOpen(
                    "its parameters claim " + Plural.of(length, "octet") + " and have " + body.readableBytes());
        }
        return split(body, extended);
    }

    /** Writes the parameters after their length, in the form of RFC 9072 only where they need it. */
    static void write(List<Element> parameters, ByteBuf out) {
        int length = parameters.stream().mapToInt(each -> 2 + each.length).sum();
        boolean extended = length > 0xFF;
        if (extended) {
            out.writeByte(0xFF).writeByte(EXTENDED).writeShort(length + parameters.size());
        } else {
            out.writeByte(length);
        }
        for (Element parameter : parameters) {
            out.writeByte(parameter.type);
            if (extended) {
                out.writeByte(parameter.length >>> 8);
            }
            out.writeByte(parameter.length).writeBytes(parameter.value.slice());
        }
    }
}
