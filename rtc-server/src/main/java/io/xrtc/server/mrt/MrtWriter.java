package io.xrtc.server.mrt;

import io.netty.buffer.ByteBuf;
import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.time.Instant;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Encodes the records of one TABLE_DUMP_V2 (RFC 6396 4.3), with the ADD-PATH subtypes of RFC 8050. */
final class MrtWriter {
    static final int MAX_PEERS = 0xFFFF;

    private static final int MAX_ATTRIBUTES = 0xFFFF;
    private static final int HEADER_LENGTH = 12;
    private static final int TABLE_DUMP_V2 = 13;

    private static final int PEER_INDEX_TABLE = 1;
    private static final int RIB_IPV4_UNICAST = 2;
    private static final int RIB_IPV6_UNICAST = 4;
    private static final int RIB_GENERIC = 6;

    /** What RFC 8050 adds to the subtype of a RIB record. */
    private static final int ADD_PATH = 6;

    private static final int IPV6_PEER = 1;
    private static final int FOUR_OCTET_AS_PEER = 2;

    private static final int NEXT_HOP = 3;
    private static final int MP_REACH_NLRI = 14;

    /** Further paths go in another record, so that a reader needs no large buffer, and the count fits its field. */
    private static final int RECORD_OCTETS = 256 << 10;

    private final int time = (int) Instant.now().getEpochSecond();
    private final Map<InetAddress, Integer> peerIndexes = new HashMap<>();
    private int sequence;

    void peerIndexTable(ByteBuf out, int collectorId, List<Peering> peers) {
        int start = begin(out, PEER_INDEX_TABLE);
        out.writeInt(collectorId).writeShort(0).writeShort(peers.size());
        for (Peering peer : peers) {
            peerIndexes.put(peer.address(), peerIndexes.size());
            out.writeByte(FOUR_OCTET_AS_PEER | (peer.address() instanceof Inet6Address ? IPV6_PEER : 0))
                    .writeInt(peer.routerId())
                    .writeBytes(peer.address().getAddress())
                    .writeInt((int) peer.asn());
        }
        end(out, start);
    }

    boolean isIndexed(InetAddress peer) {
        return peerIndexes.containsKey(peer);
    }

    /** An entry's attributes have a length of two octets. Policy and four-octet AS numbers can make a path longer. */
    static boolean fits(RibEntry entry) {
        return entry.attributes().length() < MAX_ATTRIBUTES / 2
                || withNextHop(entry).length() <= MAX_ATTRIBUTES;
    }

    /** Takes the first entry, and those after it that can share its record. */
    void rib(ByteBuf out, Deque<RibEntry> entries) {
        RibEntry first = entries.getFirst();
        int subtype = subtype(first.family());
        boolean addPath = first.pathId() != 0;
        int start = begin(out, subtype + (addPath ? ADD_PATH : 0));
        out.writeInt(sequence++);
        if (subtype == RIB_GENERIC) {
            out.writeShort(first.family().afi()).writeByte(first.family().safi());
            // RFC 8050 section 4: a generic record has the path identifier in its NLRI, the others in each entry.
            if (addPath) {
                out.writeInt(first.pathId());
            }
        }
        int countAt = out.writeBytes(first.nlri()).writerIndex();
        out.writeShort(0);
        int count = 0;
        do {
            entry(out, entries.removeFirst(), addPath && subtype != RIB_GENERIC);
            count++;
        } while (!entries.isEmpty()
                && shareRecord(first, entries.getFirst())
                && out.writerIndex() - start < RECORD_OCTETS);
        out.setShort(countAt, count);
        end(out, start);
    }

    /** A record has one NLRI, so paths that differ in their label need one each. */
    private static boolean shareRecord(RibEntry first, RibEntry next) {
        return first.family().equals(next.family())
                && Arrays.equals(first.nlri(), next.nlri())
                && (subtype(first.family()) == RIB_GENERIC
                        ? first.pathId() == next.pathId()
                        : (first.pathId() == 0) == (next.pathId() == 0));
    }

    private void entry(ByteBuf out, RibEntry entry, boolean withPathId) {
        out.writeShort(Objects.requireNonNull(peerIndexes.get(entry.peer())))
                .writeInt((int) entry.received().getEpochSecond());
        if (withPathId) {
            out.writeInt(entry.pathId());
        }
        byte[] attributes = withNextHop(entry).toBytes();
        out.writeShort(attributes.length).writeBytes(attributes);
    }

    /** RFC 6396 4.3.4: MP_REACH_NLRI has only the next hop and its length. */
    private static PathAttributes withNextHop(RibEntry entry) {
        byte[] nextHop = entry.attributes().nextHop();
        if (entry.family().equals(Family.IPV4) && nextHop.length == 4) {
            return entry.attributes().with(PathAttributes.TRANSITIVE, NEXT_HOP, nextHop);
        }
        byte[] reach = new byte[1 + nextHop.length];
        reach[0] = (byte) nextHop.length;
        System.arraycopy(nextHop, 0, reach, 1, nextHop.length);
        return entry.attributes().with(PathAttributes.OPTIONAL, MP_REACH_NLRI, reach);
    }

    private static int subtype(Family family) {
        if (family.equals(Family.IPV4)) {
            return RIB_IPV4_UNICAST;
        }
        return family.equals(Family.IPV6) ? RIB_IPV6_UNICAST : RIB_GENERIC;
    }

    private int begin(ByteBuf out, int subtype) {
        int start = out.writerIndex();
        out.writeInt(time).writeShort(TABLE_DUMP_V2).writeShort(subtype).writeInt(0);
        return start;
    }

    private static void end(ByteBuf out, int start) {
        out.setInt(start + HEADER_LENGTH - Integer.BYTES, out.writerIndex() - start - HEADER_LENGTH);
    }
}
