package io.xrtc.server.demo;

import io.netty.buffer.ByteBuf;
import io.xrtc.core.community.Community;
import io.xrtc.server.config.AddressRange;
import io.xrtc.server.config.Addresses;

/**
 * A VPNv4 route with one target.
 *
 * @param name its NLRI
 */
record VpnRoute(Name name, Community target) {
    /** The NLRI (RFC 4364 4.3.4), with a Route Distinguisher of type 0. */
    record Name(int asn, int number, AddressRange prefix) {
        private static final int LABEL_AND_RD_BITS = 88;
        /** Label 100, at the bottom of its stack. */
        private static final int LABEL = (100 << 4) | 1;

        static Name read(ByteBuf in) {
            int length = in.readUnsignedByte() - LABEL_AND_RD_BITS;
            int asn = in.skipBytes(3 + 2).readUnsignedShort();
            int number = in.readInt();
            byte[] address = new byte[4];
            in.readBytes(address, 0, (length + 7) / 8);
            return new Name(asn, number, new AddressRange(Addresses.of(address), length));
        }

        void write(ByteBuf out) {
            out.writeByte(LABEL_AND_RD_BITS + prefix.length()).writeMedium(LABEL);
            out.writeShort(0).writeShort(asn).writeInt(number);
            out.writeBytes(prefix.first().getAddress(), 0, (prefix.length() + 7) / 8);
        }

        @Override
        public String toString() {
            return asn + ":" + number + ":" + prefix;
        }
    }
}
