package io.xrtc.server.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.xrtc.bgp.wire.Plural;
import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.decode.AttributeDissector.ListContainer;
import io.xrtc.server.decode.DissectionContext.AsSize;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The MRT format (RFC 6396), with the ADD-PATH subtypes of RFC 8050. */
final class MrtFile {
    /** Thousands of paths of one route. A record is dissected whole, which can take a hundred times its size. */
    private static final int MAX_RECORD = 1 << 20;

    private static final int MAX_SESSIONS = 20_000;

    private static final int TABLE_DUMP = 12;
    private static final int TABLE_DUMP_V2 = 13;
    private static final int BGP4MP = 16;
    private static final int BGP4MP_ET = 17;
    private static final Set<Integer> TYPES = Set.of(11, TABLE_DUMP, TABLE_DUMP_V2, BGP4MP, BGP4MP_ET, 32, 33, 48, 49);

    private static final Set<Integer> STATE_CHANGES = Set.of(0, 5);
    private static final Set<Integer> MESSAGES = Set.of(1, 4, 6, 7, 8, 9, 10, 11);
    private static final Set<Integer> WITH_FOUR_OCTET_AS = Set.of(4, 5, 7, 9, 11);
    private static final Set<Integer> SENT_BY_THE_RECORDER = Set.of(6, 7, 10, 11);
    /** In both BGP4MP and TABLE_DUMP_V2. */
    private static final int FIRST_ADD_PATH_SUBTYPE = 8;

    private static final int PEER_INDEX_TABLE = 1;
    private static final Set<Integer> GENERIC_RIBS = Set.of(6, 12);
    private static final Set<Integer> FAMILY_RIBS = Set.of(2, 3, 4, 5, 8, 9, 10, 11);
    private static final List<Family> RIB_FAMILIES =
            List.of(Family.IPV4, new Family(1, 2), Family.IPV6, new Family(2, 2));
    private static final List<String> STATES =
            List.of("Idle", "Connect", "Active", "OpenSent", "OpenConfirm", "Established");

    private final ItemPrinter printer;
    private final DissectionContext assumed;
    private final List<String> peers = new ArrayList<>();
    private final Map<String, PathIds> sessions = new HashMap<>();

    MrtFile(ItemPrinter printer, DissectionContext assumed) {
        this.printer = printer;
        this.assumed = assumed;
    }

    /** MRT has no magic number; the type of its first record must do. */
    static boolean startsWith(byte[] octets) {
        return octets.length >= 6 && octets[4] == 0 && TYPES.contains((int) octets[5]);
    }

    void read(InputFile source) throws IOException {
        for (long number = 1; source.hasMore(); number++) {
            String what = "MRT record " + number;
            FieldReader header = new FieldReader(what, source.exactly(12, what));
            Instant time = Instant.ofEpochSecond(header.u32());
            int type = header.u16();
            int subtype = header.u16();
            long length = header.u32();
            byte[] body = source.record(length, MAX_RECORD, what);
            DecodedItem item = DecodedItem.ofType("MRT-RECORD").put("time", time.toString());
            printer.print(item.attempt(() -> record(type, subtype, time, new FieldReader(what, body), item)));
            source.requireWhole(body, length, what);
        }
    }

    private void record(int type, int subtype, Instant time, FieldReader body, DecodedItem item) {
        if (type == BGP4MP_ET) {
            item.put("time", time.plusNanos(body.u32() * 1000).toString());
        }
        if ((type == BGP4MP || type == BGP4MP_ET) && (MESSAGES.contains(subtype) || STATE_CHANGES.contains(subtype))) {
            session(subtype, body, item);
        } else if (type == TABLE_DUMP_V2 && subtype == PEER_INDEX_TABLE) {
            peerIndex(body, item.put("type", "PEER-INDEX"));
        } else if (type == TABLE_DUMP_V2 && (GENERIC_RIBS.contains(subtype) || FAMILY_RIBS.contains(subtype))) {
            rib(subtype, body, item.put("type", "RIB"));
        } else if (type == TABLE_DUMP) {
            oldRib(addressSize(subtype), body, item.put("type", "RIB"));
        } else {
            item.put(
                    "note", "skipped " + Plural.of(body.left(), "octet") + " of type " + type + ", subtype " + subtype);
        }
    }

    private void session(int subtype, FieldReader body, DecodedItem item) {
        boolean wide = WITH_FOUR_OCTET_AS.contains(subtype);
        long peerAs = wide ? body.u32() : body.u16();
        long localAs = wide ? body.u32() : body.u16();
        int size = addressSize(body.skip(2).u16());
        String peer = body.address(size) + " AS" + peerAs;
        String local = body.address(size) + " AS" + localAs;
        boolean sent = SENT_BY_THE_RECORDER.contains(subtype);
        item.put("from", sent ? local : peer).put("to", sent ? peer : local);
        if (STATE_CHANGES.contains(subtype)) {
            item.put("type", "STATE-CHANGE").put("old-state", state(body.u16())).put("new-state", state(body.u16()));
        } else {
            PathIds pathIds = subtype >= FIRST_ADD_PATH_SUBTYPE
                    ? PathIds.agreed(family -> true)
                    : pathIdsOf(sent ? local + peer : peer + local);
            DissectionContext context = assumed.with(wide ? AsSize.FOUR_OCTETS : AsSize.TWO_OCTETS, pathIds);
            MessageDissector.dissect(body, item, context, open -> {});
        }
    }

    /** Before RFC 8050, speakers wrote the messages of an ADD-PATH session under the plain subtypes. */
    private PathIds pathIdsOf(String session) {
        if (sessions.size() == MAX_SESSIONS) {
            sessions.clear();
        }
        return sessions.computeIfAbsent(session, absent -> assumed.pathIds().forAnotherSession());
    }

    private void peerIndex(FieldReader body, DecodedItem item) {
        peers.clear();
        item.put("collector", body.address(4));
        item.put("view", new String(body.bytes(body.u16()), UTF_8));
        for (int count = body.u16(); count > 0; count--) {
            int flags = body.u8();
            String address = body.skip(4).address((flags & 1) != 0 ? 16 : 4);
            String peer = address + " AS" + ((flags & 2) != 0 ? body.u32() : body.u16());
            peers.add(peer);
            item.add("peers", peer);
        }
    }

    private void rib(int subtype, FieldReader body, DecodedItem item) {
        boolean generic = GENERIC_RIBS.contains(subtype);
        boolean addPath = subtype >= FIRST_ADD_PATH_SUBTYPE;
        body.skip(4);
        Family family = generic ? new Family(body.u16(), body.u8()) : RIB_FAMILIES.get((subtype - 2) % 6);
        // RFC 8050 section 4: a generic record has the path identifier in its NLRI, the others in each entry.
        DissectionContext context = assumed.with(AsSize.FOUR_OCTETS, PathIds.agreed(any -> addPath && generic));
        if (!NlriDissector.knows(family, context)) {
            item.put("note", "skipped " + Plural.of(body.left(), "octet") + " of the family " + family);
            return;
        }
        NlriDissector.DecodedNlri route = NlriDissector.read(family, body, context, addPath && generic);
        item.put("route", route);
        for (int count = body.u16(); count > 0; count--) {
            int index = body.u16();
            DecodedItem entry =
                    new DecodedItem().put("peer", index < peers.size() ? peers.get(index) : "number " + index);
            item.add(
                    "paths",
                    entry.put("since", Instant.ofEpochSecond(body.u32()).toString()));
            if (addPath && !generic) {
                entry.put("path-id", body.u32());
            }
            DecodedForwarding forwarding =
                    route.along(family, attributes(body, context, entry)).forwarding();
            if (forwarding != null) {
                entry.put("forwarding", forwarding);
            }
        }
        body.expectEnd();
    }

    private void oldRib(int size, FieldReader body, DecodedItem item) {
        String prefix = body.skip(4).address(size) + "/" + body.u8();
        item.put(
                "route",
                new NlriDissector.DecodedNlri(
                        assumed.name(size == 4 ? Family.IPV4 : Family.IPV6), prefix, null, null, null, null));
        Instant since = Instant.ofEpochSecond(body.skip(1).u32());
        DecodedItem entry = new DecodedItem().put("peer", body.address(size) + " AS" + body.u16());
        item.add("paths", entry.put("since", since.toString()));
        attributes(body, assumed.with(AsSize.TWO_OCTETS, PathIds.agreed(any -> false)), entry);
    }

    /** Prints the attributes of an entry, and returns those that bear on its labels. */
    private static PathAttributes attributes(FieldReader body, DissectionContext context, DecodedItem entry) {
        FieldReader list = body.part("the list of attributes", body.u16(), entry);
        PathAttributes path = AttributeDissector.forwardingAttributes(list);
        new AttributeDissector(context, entry, ListContainer.MRT_RIB_ENTRY).readAll(list);
        return path;
    }

    private static int addressSize(int afi) {
        if (afi != 1 && afi != 2) {
            throw new IllegalArgumentException("the record's addresses have the unknown AFI " + afi);
        }
        return afi == 1 ? 4 : 16;
    }

    private static String state(int code) {
        return code >= 1 && code <= STATES.size() ? STATES.get(code - 1) : "state " + code;
    }
}
