package io.xrtc.server.bmp;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.core.Family;
import io.xrtc.core.path.Speaker;
import io.xrtc.server.session.NegotiatedCapabilities;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.Set;

/** The per-peer header of one RIB (RFC 7854 4.2), and how the UPDATEs under it are encoded. */
final class PerPeerHeader {
    private static final int GLOBAL_INSTANCE = 0;
    private static final int LOC_RIB_INSTANCE = 3;

    private static final int IPV6 = 0x80;
    private static final int POST_POLICY = 0x40;
    private static final int TWO_OCTET_AS_PATH = 0x20;
    private static final int ADJ_RIB_OUT = 0x10;

    private static final int LENGTH_BEFORE_TIMESTAMP = 34;
    private static final int ADDRESS_LENGTH = 16;

    final int maxMessageLength;

    private final byte[] fields = new byte[LENGTH_BEFORE_TIMESTAMP];
    private final Set<Family> addPath;

    private PerPeerHeader(Set<Family> addPath, int maxMessageLength) {
        this.addPath = addPath;
        this.maxMessageLength = maxMessageLength;
    }

    /** Only what passes the import policy is stored, and its AS path always has four-octet numbers. */
    static PerPeerHeader adjRibIn(MonitoredPeer peer) {
        return of(peer, POST_POLICY, peer.session.negotiated().addPathReceive());
    }

    /** RFC 8671 5.1: these UPDATEs are as the peer gets them. */
    static PerPeerHeader adjRibOut(MonitoredPeer peer) {
        NegotiatedCapabilities negotiated = peer.session.negotiated();
        int flags = POST_POLICY | ADJ_RIB_OUT | (negotiated.fourOctetAs() ? 0 : TWO_OCTET_AS_PATH);
        return of(peer, flags, negotiated.addPathSend());
    }

    /** RFC 9069 5.1. */
    static PerPeerHeader locRib(Speaker speaker) {
        var header = new PerPeerHeader(Set.of(), MessageHeader.MAX_LENGTH);
        Unpooled.wrappedBuffer(header.fields)
                .clear()
                .writeByte(LOC_RIB_INSTANCE)
                .writeZero(1 + Long.BYTES + ADDRESS_LENGTH)
                .writeInt((int) speaker.asn())
                .writeInt(speaker.routerId());
        return header;
    }

    /** An IPv4 address goes in the last four of 16 octets. */
    static void writeAddress(ByteBuf out, InetAddress address) {
        byte[] octets = address.getAddress();
        out.writeZero(ADDRESS_LENGTH - octets.length).writeBytes(octets);
    }

    boolean hasPathIds(Family family) {
        return !addPath.isEmpty() && addPath.contains(family);
    }

    /** A stale path may have an ID that its peer's new session cannot state, and would pass for the fresh path. */
    boolean canState(Family family, int pathId) {
        return pathId == 0 || hasPathIds(family);
    }

    void write(ByteBuf out, long epochMillis) {
        out.writeBytes(fields).writeInt((int) (epochMillis / 1000)).writeInt((int) (epochMillis % 1000) * 1000);
    }

    private static PerPeerHeader of(MonitoredPeer peer, int flags, Set<Family> addPath) {
        var header = new PerPeerHeader(addPath, peer.session.negotiated().maxMessageLength());
        ByteBuf out = Unpooled.wrappedBuffer(header.fields)
                .clear()
                .writeByte(GLOBAL_INSTANCE)
                .writeByte(flags | (peer.peering.address() instanceof Inet6Address ? IPV6 : 0))
                .writeLong(0);
        writeAddress(out, peer.peering.address());
        out.writeInt((int) peer.peering.asn()).writeInt(peer.peering.routerId());
        return header;
    }
}
