package io.xrtc.server.bmp;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.util.internal.PlatformDependent;
import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.config.BmpConfig;
import io.xrtc.server.rib.Rib;
import io.xrtc.server.session.Session;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes the events of the BGP sessions to the stations that are connected. It belongs to the routing thread. */
public final class BmpMonitor {
    /** What may wait for all stations together. The BGP sessions' sockets draw on the same direct memory. */
    private static final long BUFFER_OCTETS = PlatformDependent.maxDirectMemory() / 4;

    private final Rib rib;
    private final CodePoints codePoints;
    private final Map<InetAddress, MonitoredPeer> peers = new LinkedHashMap<>();
    private final Map<Channel, BmpSession> stations = new LinkedHashMap<>();

    public BmpMonitor(Rib rib, CodePoints codePoints) {
        this.rib = rib;
        this.codePoints = codePoints;
    }

    public void peerUp(MonitoredPeer peer) {
        InetAddress address = peer.peering.address();
        peers.put(address, peer);
        peer.ribOut.rtc().observeLearned((membership, pathId, path) -> learned(address, membership, pathId, path));
        stations.values().forEach(station -> station.peerUp(peer));
    }

    /** Must come before the peer's RIBs are closed. */
    public void peerDown(InetAddress address) {
        MonitoredPeer peer = peers.remove(address);
        if (peer != null) {
            stations.values().forEach(station -> station.peerDown(peer));
        }
    }

    public void endOfRibReceived(InetAddress from, Family family) {
        stations.values().forEach(station -> station.endOfRibReceived(from, family));
    }

    /** Notes whole messages that a peer is sent, and leaves them unread. */
    public void sent(Session to, ByteBuf messages) {
        if (!stations.isEmpty()) {
            stations.values().forEach(station -> station.sent(to.remoteAddress(), messages));
        }
    }

    /** Gives each station a turn, and returns true if one could take more at once. */
    public boolean doWork() {
        boolean more = false;
        if (!stations.isEmpty()) {
            for (BmpSession station : stations.values()) {
                more |= station.doWork();
            }
        }
        return more;
    }

    public List<InetSocketAddress> connectedStations() {
        return stations.values().stream().map(BmpSession::address).toList();
    }

    void connected(BmpConfig config, Channel channel) {
        var writer = new BmpWriter(channel, config, () -> BUFFER_OCTETS / Math.max(1, stations.size()));
        stations.put(channel, new BmpSession(config, writer, rib, codePoints, peers.values()));
    }

    void disconnected(Channel channel) {
        Optional.ofNullable(stations.remove(channel)).ifPresent(BmpSession::close);
    }

    private void learned(InetAddress from, Membership membership, int pathId, @Nullable PathAttributes path) {
        if (!stations.isEmpty()) {
            stations.values().forEach(station -> station.membershipChanged(from, membership, pathId, path));
        }
    }
}
