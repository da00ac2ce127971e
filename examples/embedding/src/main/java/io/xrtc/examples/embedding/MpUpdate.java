package io.xrtc.examples.embedding;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import java.util.Optional;

/** An UPDATE of any family (RFC 4760), in xrtc's types. It stands for your speaker's codec, and checks little. */
record MpUpdate(Optional<Field> withdrawn, Optional<Field> announced, PathAttributes attributes) {
    /** The NLRI of MP_REACH_NLRI or MP_UNREACH_NLRI, still encoded. */
    record Field(Family family, ByteBuf nlri) {}

    static MpUpdate read(ByteBuf body) {
        ByteBuf all = body.skipBytes(body.readUnsignedShort()).readSlice(body.readUnsignedShort());
        Optional<Field> withdrawn = Optional.empty();
        Optional<Field> announced = Optional.empty();
        PathAttributes attributes = PathAttributes.NONE;
        while (all.isReadable()) {
            int flags = all.readUnsignedByte();
            int type = all.readUnsignedByte();
            ByteBuf value = all.readSlice((flags & 0x10) == 0 ? all.readUnsignedByte() : all.readUnsignedShort());
            switch (type) {
                case Wire.MP_UNREACH_NLRI -> withdrawn = Optional.of(new Field(family(value), value));
                case Wire.MP_REACH_NLRI -> {
                    Family family = family(value);
                    attributes =
                            attributes.withNextHop(ByteBufUtil.getBytes(value.readSlice(value.readUnsignedByte())));
                    announced = Optional.of(new Field(family, value.skipBytes(1)));
                }
                default -> attributes = attributes.with(flags, type, ByteBufUtil.getBytes(value));
            }
        }
        return new MpUpdate(withdrawn, announced, attributes);
    }

    static ByteBuf reach(Family family, String nlri, PathAttributes attributes) {
        String value = code(family) + Wire.sized(ByteBufUtil.hexDump(attributes.nextHop())) + "00" + nlri;
        return Wire.update(Wire.attribute(0x80, Wire.MP_REACH_NLRI, value) + ByteBufUtil.hexDump(attributes.toBytes()));
    }

    /** With no NLRI, this is End-of-RIB. */
    static ByteBuf unreach(Family family, String nlri) {
        return Wire.update(Wire.attribute(0x80, Wire.MP_UNREACH_NLRI, code(family) + nlri));
    }

    private static Family family(ByteBuf value) {
        return new Family(value.readUnsignedShort(), value.readUnsignedByte());
    }

    private static String code(Family family) {
        return "%04x%02x".formatted(family.afi(), family.safi());
    }
}
