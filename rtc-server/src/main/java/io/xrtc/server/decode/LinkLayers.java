package io.xrtc.server.decode;

import java.util.Optional;
import java.util.Set;

/** The link types of pcap and pcapng, each with the way to the IP header of its frames. */
final class LinkLayers {
    /** Juniper's link types with a header of their own that we do not read. Junos mostly leaves that header out. */
    private static final Set<Integer> OTHER_JUNIPER =
            Set.of(130, 131, 132, 133, 134, 135, 136, 137, 164, 167, 168, 180, 183, 194, 200, 232, 233);

    private static final int JUNIPER_MAGIC = 0x4D4743;
    private static final int JUNIPER_NO_LINK_HEADER = 0x02;
    private static final int JUNIPER_EXTENSIONS = 0x80;
    private static final Set<Integer> JUNIPER_MPLS = Set.of(4, 5, 8);
    private static final int NFLOG_PAYLOAD = 9;

    /** A link layer. */
    interface LinkLayer {
        /** Moves to the IP header, or returns false if the frame has none. */
        boolean skipHeader(FieldReader frame);
    }

    private LinkLayers() {}

    /** The result is empty if we cannot read this frame of this link type. */
    static Optional<LinkLayer> of(int linkType, byte[] packet) {
        if (OTHER_JUNIPER.contains(linkType) && packet.length > 3 && (packet[3] & JUNIPER_NO_LINK_HEADER) != 0) {
            return Optional.of(frame -> juniper(frame, FieldReader::hasMore));
        }
        return Optional.ofNullable(
                switch (linkType) {
                    case 0, 108 -> frame -> frame.skip(4).hasMore(); // BSD loopback
                    case 1 -> LinkLayers::ethernet;
                    case 9, 50 -> LinkLayers::ppp;
                    case 12, 14, 101, 228, 229 -> FieldReader::hasMore; // raw IP
                    case 104 -> LinkLayers::ciscoHdlc;
                    case 113 -> frame -> carriesIp(frame.skip(14).u16(), frame); // Linux cooked
                    case 178 -> frame -> juniper(frame, LinkLayers::ethernet);
                    case 179 -> frame -> juniper(frame, LinkLayers::ppp);
                    case 181 -> frame -> juniper(frame, LinkLayers::ciscoHdlc);
                    case 239 -> LinkLayers::nflog;
                    case 276 -> frame -> carriesIp(frame.u16(), frame.skip(18)); // Linux cooked, version 2
                    default -> null;
                });
    }

    private static boolean ethernet(FieldReader frame) {
        return carriesIp(frame.skip(12).u16(), frame);
    }

    private static boolean ciscoHdlc(FieldReader frame) {
        return carriesIp(frame.skip(2).u16(), frame);
    }

    /** A magic number, flags and extensions. Then the link's header, or a protocol number in the router's byte order. */
    private static boolean juniper(FieldReader frame, LinkLayer link) {
        long start = frame.u32();
        if (start >>> 8 != JUNIPER_MAGIC) {
            return false;
        }
        if ((start & JUNIPER_EXTENSIONS) != 0) {
            frame.skip(frame.u16());
        }
        if ((start & JUNIPER_NO_LINK_HEADER) == 0) {
            return link.skipHeader(frame);
        }
        int protocol = frame.u8() | frame.skip(2).u8();
        return JUNIPER_MPLS.contains(protocol) ? skipLabels(frame) : frame.hasMore();
    }

    /** Four octets, and then TLVs in the host's byte order. Each type is below 256, which shows that order. */
    private static boolean nflog(FieldReader frame) {
        for (frame.skip(4); ; ) {
            int length = frame.u16();
            int type = frame.u16();
            if (type > 0xFF) {
                length = Character.reverseBytes((char) length);
                type = Character.reverseBytes((char) type);
            }
            if (type == NFLOG_PAYLOAD || length < 4) {
                return type == NFLOG_PAYLOAD;
            }
            frame.skip((length - 1) / 4 * 4);
        }
    }

    private static boolean carriesIp(int firstEtherType, FieldReader frame) {
        int etherType = firstEtherType;
        while (etherType == 0x8100 || etherType == 0x88A8 || etherType == 0x9100) {
            etherType = frame.skip(2).u16();
        }
        return etherType == 0x0800 || etherType == 0x86DD || (etherType == 0x8847 && skipLabels(frame));
    }

    private static boolean ppp(FieldReader frame) {
        if (frame.peek() == 0xFF) {
            frame.skip(2);
        }
        int protocol = (frame.peek() & 1) == 1 ? frame.u8() : frame.u16();
        return protocol == 0x21 || protocol == 0x57 || (protocol == 0x281 && skipLabels(frame));
    }

    private static boolean skipLabels(FieldReader frame) {
        boolean bottomOfStack = false;
        while (!bottomOfStack) {
            bottomOfStack = (frame.u32() & 0x100) != 0;
        }
        return frame.hasMore();
    }
}
