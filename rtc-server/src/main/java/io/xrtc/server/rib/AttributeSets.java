package io.xrtc.server.rib;

import io.xrtc.bgp.RtcModule;
import io.xrtc.core.Route;
import io.xrtc.core.RouteIndex;
import io.xrtc.core.path.PathAttributes;
import java.net.InetAddress;
import java.util.Arrays;
import org.eclipse.collections.api.list.primitive.IntList;
import org.jspecify.annotations.Nullable;

/**
 * The attribute sets of one family. Each is stored once for its sender, as a packed record whose ID the rows hold. An
 * {@link AttributeSet} is a copy of such a record, and the latest copies are cached.
 */
final class AttributeSets {
    // A record is four numbers and the attributes.
    private static final int GROUP = 0;
    private static final int GENERATION = 4;
    private static final int PATHS = 8;
    private static final int LENGTH = 12;
    private static final int ATTRIBUTES = 16;

    /** What a record's slot in the index takes, with its share of the empty ones. */
    private static final int INDEX_OCTETS = 13;

    /** More than a round of input brings, so that its output finds them all. */
    private static final int CACHED = 2048;

    /** A cache full of longer sets would take megabytes, so each of those is charged with its copy. */
    private static final int LARGE = 512;

    private final RtcModule<AdjRibOut, RouteGroup> rtc;
    private final RecordStore records = new RecordStore();
    private final HashIndex index = new HashIndex();
    private final Numbering<RouteGroup> groups = new Numbering<>();
    private final Numbering<AdjRibIn.Generation> generations = new Numbering<>();
    private final @Nullable AttributeSet[] cache = new AttributeSet[CACHED];

    /** A neighbor sends a VPN's routes together, so the next set is likely to be in this group too. */
    private @Nullable RouteGroup latestGroup;

    AttributeSets(RtcModule<AdjRibOut, RouteGroup> rtc) {
        this.rtc = rtc;
    }

    AttributeSet get(int id) {
        AttributeSet cached = cache[id & (CACHED - 1)];
        if (cached != null && cached.id == id) {
            return cached;
        }
        return copy(id, PathAttributes.unpack(records.octets(id), start(id), end(id)));
    }

    /** Returns the generation that a set belongs to, without copying its attributes. */
    AdjRibIn.Generation generation(int id) {
        return generations.get(records.getInt(id, GENERATION));
    }

    RouteGroup group(int id) {
        return groups.get(records.getInt(id, GROUP));
    }

    /** Returns the set with these attributes. A new one has no path, and must be given one or be released. */
    AttributeSet intern(AdjRibIn.Generation from, PathAttributes attributes, Route route) {
        if (from.sets == 0) {
            from.number = generations.add(from);
        }
        byte[] packed = attributes.pack();
        int hash = hash(from.peering.address(), packed, 0, packed.length);
        for (int id = index.first(hash); id != HashIndex.NONE; id = index.next()) {
            if (records.getInt(id, GENERATION) == from.number
                    && Arrays.equals(packed, 0, packed.length, records.octets(id), start(id), end(id))) {
                return get(id);
            }
        }
        int id = store(from, packed, groupOf(route, from));
        index.addFound(id);
        return copy(id, attributes);
    }

    /** Changes the number of a set's paths. */
    void countPaths(AttributeSet set, int change) {
        records.putInt(set.id, PATHS, records.getInt(set.id, PATHS) + change);
    }

    boolean isEmpty(AttributeSet set) {
        return records.getInt(set.id, PATHS) == 0;
    }

    /** Removes a set that has no path, and its group with the last set. */
    void release(AttributeSet set) {
        AdjRibIn.Generation from = set.generation;
        index.remove(hash(from.peering.address(), records.octets(set.id), start(set.id), end(set.id)), set.id);
        from.setBytes -= bytesOf(records.getInt(set.id, LENGTH));
        records.free(set.id);
        cache[set.id & (CACHED - 1)] = null;
        if (--from.sets == 0) {
            generations.remove(from.number);
        }
        if (--set.group.sets == 0) {
            groups.remove(set.group.number);
            set.group.remove();
            latestGroup = null;
        }
    }

    void prefetch(IntList hashes) {
        index.prefetch(hashes);
    }

    static int hash(InetAddress sender, byte[] packed, int from, int to) {
        byte[] address = sender.getAddress();
        return HashIndex.hash(HashIndex.hash(0, address, 0, address.length), packed, from, to);
    }

    private int store(AdjRibIn.Generation from, byte[] packed, RouteGroup group) {
        int id = records.allocate(ATTRIBUTES + packed.length);
        records.putInt(id, GROUP, group.number);
        records.putInt(id, GENERATION, from.number);
        records.putInt(id, PATHS, 0);
        records.putInt(id, LENGTH, packed.length);
        System.arraycopy(packed, 0, records.octets(id), start(id), packed.length);
        from.sets++;
        from.setBytes += bytesOf(packed.length);
        group.sets++;
        group.chargeTo(from);
        return id;
    }

    private RouteGroup groupOf(Route route, AdjRibIn.Generation from) {
        RouteGroup group = latestGroup;
        if (group == null || !group.indexEntry.route().equals(route)) {
            RouteIndex.Group<AdjRibOut, RouteGroup> indexEntry = rtc.find(route);
            if (indexEntry == null) {
                group = new RouteGroup(from, rtc, route);
                group.number = groups.add(group);
            } else {
                group = indexEntry.routes();
            }
            latestGroup = group;
        }
        return group;
    }

    private AttributeSet copy(int id, PathAttributes attributes) {
        var set = new AttributeSet(id, generation(id), attributes, group(id));
        cache[id & (CACHED - 1)] = set;
        return set;
    }

    private int start(int id) {
        return records.offset(id) + ATTRIBUTES;
    }

    private int end(int id) {
        return start(id) + records.getInt(id, LENGTH);
    }

    private static int bytesOf(int attributesLength) {
        int cachedCopy = attributesLength > LARGE ? attributesLength : 0;
        return RecordStore.sizeOf(ATTRIBUTES + attributesLength) + INDEX_OCTETS + cachedCopy;
    }
}
