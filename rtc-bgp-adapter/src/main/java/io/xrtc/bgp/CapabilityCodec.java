package io.xrtc.bgp;

import io.netty.buffer.ByteBuf;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import java.util.Optional;

/** The capabilities (RFC 5492) that offer RTC, Extra RTC and XXCs. The host frames the optional parameter. */
public final class CapabilityCodec {
    private static final int MULTIPROTOCOL = 1;
    private static final int MULTIPROTOCOL_LENGTH = 4;

    private CapabilityCodec() {}

    /** Writes the code and the length, 0, of the XXC capability (XXC draft section 4). */
    public static void encodeXxc(CodePoints codePoints, ByteBuf out) {
        out.writeByte(codePoints.xxcCapability()).writeByte(0);
    }

    /** Writes the code, length and value of the multiprotocol capability for a form (RFC 4760 section 8). */
    public static void encode(CodePoints codePoints, Form form, ByteBuf out) {
        Family family = codePoints.family(form);
        out.writeByte(MULTIPROTOCOL).writeByte(MULTIPROTOCOL_LENGTH);
        out.writeShort(family.afi()).writeByte(0).writeByte(family.safi());
    }

    /** Tells whether a capability is that of XXCs. One with a value is someone else's use of an experimental code. */
    public static boolean isXxc(CodePoints codePoints, int code, ByteBuf value) {
        return code == codePoints.xxcCapability() && !value.isReadable();
    }

    /** Returns the form that a capability offers, if any. The value's reader index stays where it is. */
    public static Optional<Form> form(CodePoints codePoints, int code, ByteBuf value) {
        if (code != MULTIPROTOCOL || value.readableBytes() != MULTIPROTOCOL_LENGTH) {
            return Optional.empty();
        }
        int start = value.readerIndex();
        return codePoints.form(new Family(value.getUnsignedShort(start), value.getUnsignedByte(start + 3)));
    }
}
