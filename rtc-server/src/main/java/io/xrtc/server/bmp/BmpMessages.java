package io.xrtc.server.bmp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.wire.Capability;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.bgp.wire.Open;
import io.xrtc.core.Family;
import io.xrtc.core.path.Speaker;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.session.SessionTranscript;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Encodes the messages of RFC 7854 section 4. */
final class BmpMessages {
    /** RFC 7854 4.2: the timestamp where the time is not known. */
    static final long NO_TIME = 0;

    /** The families of the Loc-RIB. */
    static final List<Family> ROUTE_FAMILIES = NlriLayout.families().stream()
            .sorted(Comparator.comparingInt(Family::afi).thenComparingInt(Family::safi))
            .toList();

    // The reasons for a Termination (4.5).
    static final int ADMINISTRATIVELY_CLOSED = 0;
    static final int PERMANENTLY_CLOSED = 4;

    private static final int VERSION = 3;

    private static final int ROUTE_MONITORING = 0;
    private static final int STATISTICS_REPORT = 1;
    private static final int PEER_DOWN = 2;
    private static final int PEER_UP = 3;
    private static final int INITIATION = 4;
    private static final int TERMINATION = 5;

    // The types of TLVs.
    private static final int SYS_DESCR = 1;
    private static final int SYS_NAME = 2;
    private static final int TERMINATION_REASON = 1;

    // The reasons for a Peer Down (4.9).
    private static final int LOCAL_NOTIFICATION = 1;
    private static final int REMOTE_NOTIFICATION = 3;
    private static final int REMOTE_WITHOUT_NOTIFICATION = 4;

    // The types of statistics (4.8, and RFC 8671 6.2).
    private static final int REJECTED_PREFIXES = 0;
    private static final int ADJ_RIB_IN_ROUTES = 7;
    private static final int LOC_RIB_ROUTES = 8;
    private static final int LOC_RIB_ROUTES_IN_FAMILY = 10;
    private static final int ADJ_RIB_OUT_ROUTES = 15;

    private BmpMessages() {}

    static void initiation(ByteBuf out, Speaker speaker) {
        int start = begin(out, INITIATION);
        text(out, SYS_DESCR, "xrtc route reflector in AS " + speaker.asn());
        text(out, SYS_NAME, Addresses.dotted(speaker.routerId()));
        end(out, start);
    }

    static void termination(ByteBuf out, int reason) {
        int start = begin(out, TERMINATION);
        out.writeShort(TERMINATION_REASON).writeShort(Short.BYTES).writeShort(reason);
        end(out, start);
    }

    /** Wraps the UPDATE that takes up a part of a buffer. */
    static void routeMonitoring(ByteBuf out, PerPeerHeader peer, long time, ByteBuf update, int at, int length) {
        int start = begin(out, ROUTE_MONITORING);
        peer.write(out, time);
        out.writeBytes(update, at, length);
        end(out, start);
    }

    static void peerUp(ByteBuf out, PerPeerHeader header, MonitoredPeer peer) {
        SessionTranscript transcript = peer.session.transcript();
        int start = begin(out, PEER_UP);
        header.write(out, peer.upSinceMillis);
        PerPeerHeader.writeAddress(out, peer.peering.localAddress());
        out.writeShort(transcript.localPort()).writeShort(transcript.remotePort());
        transcript.writeOpens(out);
        end(out, start);
    }

    /**
     * RFC 9069 5.2: no address or ports, and twice an OPEN that says how the Loc-RIB is encoded. The table's name is
     * optional, and left out since Wireshark 4.0 takes whatever follows the OPENs for a malformed BGP message.
     */
    static void locRibUp(ByteBuf out, PerPeerHeader header, Speaker speaker) {
        List<Capability> capabilities = new ArrayList<>();
        ROUTE_FAMILIES.forEach(family -> capabilities.add(new Capability.Multiprotocol(family)));
        capabilities.add(new Capability.FourOctetAsNumber(speaker.asn()));
        capabilities.add(Capability.CodeOnly.EXTENDED_MESSAGES);
        capabilities.add(new Capability.ExtendedNextHop(Set.of(Family.IPV4, Family.VPNV4)));
        var open = new Open(speaker.asn(), 0, speaker.routerId(), capabilities);
        int start = begin(out, PEER_UP);
        header.write(out, System.currentTimeMillis());
        out.writeZero(16 + 2 * Short.BYTES);
        open.encode(out);
        open.encode(out);
        end(out, start);
    }

    static void peerDown(ByteBuf out, PerPeerHeader header, MonitoredPeer peer) {
        Optional<SessionTranscript.SessionEnd> cause = peer.session.transcript().end();
        Optional<Notification> notification = cause.flatMap(SessionTranscript.SessionEnd::notification);
        int start = begin(out, PEER_DOWN);
        header.write(out, System.currentTimeMillis());
        if (notification.isPresent()) {
            out.writeByte(cause.orElseThrow().byUs() ? LOCAL_NOTIFICATION : REMOTE_NOTIFICATION);
            notification.get().encode(out);
        } else {
            out.writeByte(REMOTE_WITHOUT_NOTIFICATION);
        }
        end(out, start);
    }

    /** A membership counts as a route. */
    static void statistics(ByteBuf out, PerPeerHeader header, MonitoredPeer peer) {
        int start = begin(out, STATISTICS_REPORT);
        header.write(out, System.currentTimeMillis());
        out.writeInt(3);
        out.writeShort(REJECTED_PREFIXES).writeShort(Integer.BYTES).writeInt((int) peer.rejected.getAsLong());
        gauge(out, ADJ_RIB_IN_ROUTES, peer.ribIn.paths() + peer.ribOut.rtc().learned());
        gauge(
                out,
                ADJ_RIB_OUT_ROUTES,
                peer.ribOut.advertised() + peer.ribOut.rtc().told().size());
        end(out, start);
    }

    /** RFC 9069 5.6. */
    static void locRibStatistics(ByteBuf out, PerPeerHeader header, Map<Family, Integer> routes) {
        int start = begin(out, STATISTICS_REPORT);
        header.write(out, System.currentTimeMillis());
        out.writeInt(1 + routes.size());
        gauge(
                out,
                LOC_RIB_ROUTES,
                routes.values().stream().mapToLong(Integer::longValue).sum());
        routes.forEach((family, count) -> out.writeShort(LOC_RIB_ROUTES_IN_FAMILY)
                .writeShort(3 + Long.BYTES)
                .writeShort(family.afi())
                .writeByte(family.safi())
                .writeLong(count.longValue()));
        end(out, start);
    }

    private static void gauge(ByteBuf out, int type, long value) {
        out.writeShort(type).writeShort(Long.BYTES).writeLong(value);
    }

    private static void text(ByteBuf out, int type, String text) {
        byte[] octets = text.getBytes(UTF_8);
        out.writeShort(type).writeShort(octets.length).writeBytes(octets);
    }

    private static int begin(ByteBuf out, int type) {
        int start = out.writerIndex();
        out.writeByte(VERSION).writeInt(0).writeByte(type);
        return start;
    }

    private static void end(ByteBuf out, int start) {
        out.setInt(start + 1, out.writerIndex() - start);
    }
}
