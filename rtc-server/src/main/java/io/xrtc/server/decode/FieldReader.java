package io.xrtc.server.decode;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.util.NetUtil;
import io.xrtc.bgp.wire.Plural;

/** Reads a named run of octets. Reading past its end is an {@link IllegalArgumentException} that names it. */
final class FieldReader {
    private final String name;
    private final ByteBuf octets;

    FieldReader(String name, byte[] octets) {
        this(name, Unpooled.wrappedBuffer(octets));
    }

    FieldReader(String name, ByteBuf octets) {
        this.name = name;
        this.octets = octets;
    }

    int left() {
        return octets.readableBytes();
    }

    boolean hasMore() {
        return octets.isReadable();
    }

    int peek() {
        return need(1).getUnsignedByte(octets.readerIndex());
    }

    int u8() {
        return need(1).readUnsignedByte();
    }

    int u16() {
        return need(2).readUnsignedShort();
    }

    long u32() {
        return need(4).readUnsignedInt();
    }

    FieldReader skip(int count) {
        need(count).skipBytes(count);
        return this;
    }

    byte[] bytes(int count) {
        return ByteBufUtil.getBytes(need(count).readSlice(count));
    }

    /** Reads an address of 4 or 16 octets. */
    String address(int size) {
        return NetUtil.bytesToIpAddress(bytes(size));
    }

    /** Reads all that is left. */
    String hex() {
        return ByteBufUtil.hexDump(bytes(left()));
    }

    /** Takes a part; if it is cut off, takes what there is of it and adds an error to the item. */
    FieldReader part(String partName, int count, DecodedItem item) {
        if (count > left()) {
            item.error(partName + " claims " + Plural.of(count, "octet") + ", and has " + left());
        }
        return new FieldReader(partName, octets.readSlice(Math.min(count, left())));
    }

    /** Returns what is left, for a codec. Reading the buffer does not move this reader. */
    ByteBuf view() {
        return octets.slice();
    }

    /** Returns a reader of what is left, which does not move this one. */
    FieldReader copy() {
        return new FieldReader(name, view());
    }

    void expectEnd() {
        if (hasMore()) {
            throw new IllegalArgumentException(name + " has " + Plural.of(left(), "octet") + " too many: " + hex());
        }
    }

    /** Returns the error for a field of so many octets that is cut off. */
    String endsInside(int count) {
        return name + " ends inside a field of " + Plural.of(count, "octet");
    }

    private ByteBuf need(int count) {
        if (count > left()) {
            throw new IllegalArgumentException(endsInside(count));
        }
        return octets;
    }
}
