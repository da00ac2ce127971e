package io.xrtc.server.mrt;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.core.path.Peering;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.rib.RibWalk;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.RoutingLoop;
import java.net.InetAddress;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One dump, a piece at a time: the peers, every path of every route, and then each peer's memberships. Routing goes on
 * between the pieces. The index of peers comes first, so the paths of a peer that comes up later are left out.
 */
public final class TableDump {
    private static final Logger LOG = LoggerFactory.getLogger(TableDump.class);
    private static final int PIECE_OCTETS = 64 << 10;

    private final RoutingLoop routing;
    private final CodePoints codePoints;
    private final MrtWriter writer = new MrtWriter();
    private final ByteBuf peerIndexTable = Unpooled.buffer();
    private final RibWalk routes;
    private final Deque<InetAddress> peersLeft = new ArrayDeque<>();
    private final Deque<RibEntry> entries = new ArrayDeque<>();
    private boolean omissionLogged;

    /** Waits for the routing thread. */
    public TableDump(RoutingLoop routing, Config config) {
        this.routing = routing;
        this.codePoints = config.codePoints();
        List<Peering> peers = routing.ask(Reflector::neighborSnapshots).stream()
                .map(NeighborSnapshot::peering)
                .toList();
        if (peers.size() > MrtWriter.MAX_PEERS) {
            throw new IllegalArgumentException(
                    "an MRT dump holds " + MrtWriter.MAX_PEERS + " peers, and the server has " + peers.size());
        }
        peers.forEach(peer -> peersLeft.add(peer.address()));
        writer.peerIndexTable(peerIndexTable, config.speaker().routerId(), peers);
        this.routes = routing.ask(reflector -> reflector.walk(any -> true));
    }

    public boolean isDone() {
        return !peerIndexTable.isReadable() && entries.isEmpty() && routes.isDone() && peersLeft.isEmpty();
    }

    /** Returns the next records, which may be none. It never waits. Call it again only when the future is done. */
    public CompletableFuture<ByteBuf> next(Executor encoder) {
        if (peerIndexTable.isReadable() || !entries.isEmpty()) {
            return CompletableFuture.supplyAsync(() -> encode(List.of()), encoder);
        }
        return routing.askAsync(this::copySome).thenApplyAsync(this::encode, encoder);
    }

    private List<RibEntry> copySome(Reflector reflector) {
        Instant now = Instant.now();
        if (!routes.isDone()) {
            return routes.paths().stream()
                    .map(path -> new RibEntry(
                            path.family(),
                            path.nlri(),
                            path.pathId(),
                            path.set().from(),
                            path.set().attributes(),
                            now.minus(path.age())))
                    .toList();
        }
        InetAddress peer = peersLeft.removeFirst();
        List<RibEntry> memberships = new ArrayList<>();
        reflector.replayMemberships(peer, (membership, pathId, path) -> {
            byte[] nlri = MessageHeader.toBytes(out -> MembershipCodec.encode(membership, out));
            memberships.add(new RibEntry(
                    codePoints.family(membership.form()), nlri, pathId, peer, Objects.requireNonNull(path), now));
        });
        return memberships;
    }

    private void add(RibEntry entry) {
        if (MrtWriter.fits(entry)) {
            entries.add(entry);
        } else if (!omissionLogged) {
            omissionLogged = true;
            LOG.warn(
                    "the dump leaves out paths whose attributes no MRT record holds; the first is from {}",
                    Addresses.text(entry.peer()));
        }
    }

    private ByteBuf encode(List<RibEntry> more) {
        more.stream().filter(entry -> writer.isIndexed(entry.peer())).forEach(this::add);
        ByteBuf out = Unpooled.buffer().writeBytes(peerIndexTable);
        while (!entries.isEmpty() && out.readableBytes() < PIECE_OCTETS) {
            writer.rib(out, entries);
        }
        return out;
    }
}
