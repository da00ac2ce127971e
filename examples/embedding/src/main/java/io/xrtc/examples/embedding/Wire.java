package io.xrtc.examples.embedding;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;

/** The messages of the two reflectors. Octets are kept in hex, which is slow and easy to read. */
final class Wire {
    static final int OPEN = 1;
    static final int UPDATE = 2;
    static final int NOTIFICATION = 3;
    static final int KEEPALIVE = 4;
    static final int ROUTE_REFRESH = 5;

    static final int MP_REACH_NLRI = 14;
    static final int MP_UNREACH_NLRI = 15;

    private static final int ORIGINATOR_ID = 9;
    private static final int CLUSTER_LIST = 10;
    private static final String VPNV4 = "000180";

    /** A prefix is an NLRI without its label: the length, the RD and the address. */
    record Path(String prefix, String label, String nextHop, String attributes) {}

    record PlainUpdate(List<String> withdrawn, List<Path> announced) {}

    private Wire() {}

    /** Offers VPNv4, route refresh, four-octet AS numbers and some further capabilities, and a hold time of 0: no timers. */
    static ByteBuf open(int as, int routerId, String further) {
        String capabilities = "010400010080" + "0200" + "4104%08x".formatted(as) + further;
        return message(OPEN, "04%04x0000%08x".formatted(as, routerId) + sized("02" + sized(capabilities)));
    }

    static ByteBuf keepalive() {
        return message(KEEPALIVE, "");
    }

    static ByteBuf notification(int code, int subcode) {
        return message(NOTIFICATION, "%02x%02x".formatted(code, subcode));
    }

    static ByteBuf announcement(Path path) {
        String reach = VPNV4 + sized(path.nextHop) + "00" + nlri(path.prefix, path.label);
        return update(attribute(0x80, MP_REACH_NLRI, reach) + path.attributes);
    }

    static ByteBuf withdrawal(String prefix) {
        return update(attribute(0x80, MP_UNREACH_NLRI, VPNV4 + nlri(prefix, "800000")));
    }

    static ByteBuf endOfRib() {
        return update(attribute(0x80, MP_UNREACH_NLRI, VPNV4));
    }

    /** Reads the body of an UPDATE, and marks its paths as reflected (RFC 4456 section 8). */
    static PlainUpdate reflect(ByteBuf body, int sender, int cluster) {
        ByteBuf all = body.skipBytes(body.readUnsignedShort()).readSlice(body.readUnsignedShort());
        var others = new StringBuilder();
        String originator = "%08x".formatted(sender);
        String clusters = "%08x".formatted(cluster);
        ByteBuf reach = Unpooled.EMPTY_BUFFER;
        ByteBuf unreach = Unpooled.EMPTY_BUFFER;
        while (all.isReadable()) {
            int flags = all.readUnsignedByte();
            int type = all.readUnsignedByte();
            ByteBuf value = all.readSlice((flags & 0x10) == 0 ? all.readUnsignedByte() : all.readUnsignedShort());
            switch (type) {
                case MP_REACH_NLRI -> reach = hex(value, 3).equals(VPNV4) ? value : reach;
                case MP_UNREACH_NLRI -> unreach = hex(value, 3).equals(VPNV4) ? value : unreach;
                case ORIGINATOR_ID -> originator = hex(value, 4);
                case CLUSTER_LIST -> clusters += ByteBufUtil.hexDump(value);
                default -> others.append(attribute(flags, type, ByteBufUtil.hexDump(value)));
            }
        }
        others.append(attribute(0x80, ORIGINATOR_ID, originator)).append(attribute(0x80, CLUSTER_LIST, clusters));
        List<Path> announced = List.of();
        if (reach.isReadable()) {
            String nextHop = hex(reach, reach.readUnsignedByte());
            announced = paths(reach.skipBytes(1), nextHop, others.toString());
        }
        return new PlainUpdate(paths(unreach, "", "").stream().map(Path::prefix).toList(), announced);
    }

    static List<Path> paths(ByteBuf nlri, String nextHop, String attributes) {
        List<Path> paths = new ArrayList<>();
        while (nlri.isReadable()) {
            int bits = nlri.readUnsignedByte();
            String label = hex(nlri, 3);
            paths.add(new Path("%02x".formatted(bits) + hex(nlri, (bits + 7) / 8 - 3), label, nextHop, attributes));
        }
        return paths;
    }

    static String nlri(String prefix, String label) {
        return prefix.substring(0, 2) + label + prefix.substring(2);
    }

    static ByteBuf update(String attributes) {
        return message(UPDATE, "0000%04x".formatted(attributes.length() / 2) + attributes);
    }

    private static ByteBuf message(int type, String body) {
        String header = "ff".repeat(16) + "%04x%02x".formatted(19 + body.length() / 2, type);
        return Unpooled.wrappedBuffer(ByteBufUtil.decodeHexDump(header + body));
    }

    static String attribute(int flags, int type, String value) {
        return "%02x%02x%04x".formatted(flags | 0x10, type, value.length() / 2) + value;
    }

    static String sized(String value) {
        return "%02x".formatted(value.length() / 2) + value;
    }

    private static String hex(ByteBuf in, int octets) {
        return ByteBufUtil.hexDump(in.readSlice(octets));
    }
}
