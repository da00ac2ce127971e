package io.xrtc.server.rib;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.bgp.wire.UpdateWriter;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.policy.RoutePolicy;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Turns a batch of one neighbor's pending paths into UPDATEs, packed by attribute set.
 *
 * <p>A change mostly goes to many neighbors in the same round. So the UPDATEs of each <em>run</em>, some paths of one
 * set, stay in a cache until the Loc-RIB changes, and a neighbor with the same run and update group gets a copy.
 */
final class UpdatePacker {
    private static final int RUNS = 4096;
    private static final int CACHE_OCTETS = 1 << 20;
    private static final int CACHE_PATHS = 8 * Batch.CAPACITY;

    private final LocRib locRib;
    private final Batch batch = new Batch();
    private final UpdateWriter cache = new UpdateWriter();
    private final UpdateWriter withdrawals = new UpdateWriter();
    private final @Nullable Run[] runs = new Run[RUNS];

    /** The paths of the runs in the cache. */
    private long[] cachedPaths = new long[CACHE_PATHS];

    /** Whether the batch goes out with path IDs, and room for one before an NLRI. */
    private boolean pathIds;

    private final ByteBuffer withPathId;

    private int cachedCount;
    private long locRibVersion = -1;

    /** Counts the cache's clearings, each of which voids all runs. */
    private long epoch;

    private static final class Run {
        long epoch;
        int updateGroupId;
        int firstPath;
        int pathCount;
        int start;
        int end;
    }

    /** The paths that one neighbor is sent in one turn. Its size bounds the turn, and what waits in the socket. */
    final class Batch {
        private static final int OCTETS = 64 * 1024;
        private static final int PATHS = 4096;

        /** An UPDATE's header and what we add to a path's attributes, roughly. */
        private static final int OVERHEAD = 48;

        /** A batch takes whole words of rows, so it may run over by one; or by more, where a row stands for several paths. */
        private static final int CAPACITY = PATHS + 64;

        /** The attribute set above the row, so that sorting brings a set's paths together. */
        private long[] announced = new long[CAPACITY];

        private int[] withdrawn = new int[CAPACITY];
        private int announcements;
        private int withdrawalCount;
        private int lastSet;
        private boolean sorted;
        private int octets;

        boolean isFull() {
            return announcements + withdrawalCount >= PATHS || octets >= OCTETS;
        }

        void announce(int set, int row) {
            if (set != lastSet) {
                sorted &= set > lastSet;
                lastSet = set;
                octets += OVERHEAD + locRib.set(set).attributes().length();
            }
            if (announcements == announced.length) {
                announced = Arrays.copyOf(announced, 2 * announcements);
            }
            announced[announcements++] = ((long) set << 32) | row;
        }

        void withdraw(int row) {
            if (withdrawalCount == withdrawn.length) {
                withdrawn = Arrays.copyOf(withdrawn, 2 * withdrawalCount);
            }
            withdrawn[withdrawalCount++] = row;
        }

        private void fillFrom(AdvertisedPaths paths) {
            announcements = 0;
            withdrawalCount = 0;
            lastSet = PathTable.NO_SET;
            sorted = true;
            octets = 0;
            paths.fill(this);
            if (!sorted) {
                Arrays.sort(announced, 0, announcements);
            }
        }

        private int setAt(int index) {
            return (int) (announced[index] >>> 32);
        }
    }

    UpdatePacker(LocRib locRib, NlriLayout layout) {
        this.withPathId = ByteBuffer.allocate(NlriList.PATH_ID + layout.maxLength());
        this.locRib = locRib;
    }

    void pack(AdvertisedPaths paths, AdjRibOut to, ByteBuf out) {
        batch.fillFrom(paths);
        pathIds = paths.hasPathIds();
        if (locRibVersion != locRib.version()
                || cache.size() > CACHE_OCTETS
                || cachedCount + batch.announcements > cachedPaths.length) {
            locRibVersion = locRib.version();
            cache.clear();
            cachedCount = 0;
            cachedPaths = batch.announcements > cachedPaths.length ? new long[batch.announcements] : cachedPaths;
            epoch++;
        }
        announce(to, out);
        if (batch.withdrawalCount > 0) {
            withdraw(to, out);
        }
    }

    /** Runs that lie one after another in the cache are copied as one. */
    private void announce(AdjRibOut to, ByteBuf out) {
        int start = 0;
        int end = 0;
        for (int first = 0; first < batch.announcements; ) {
            int last = first + 1;
            while (last < batch.announcements && batch.setAt(last) == batch.setAt(first)) {
                last++;
            }
            Run run = run(first, last, to);
            if (run.start != end) {
                out.writeBytes(cache.array(), start, end - start);
                start = run.start;
            }
            end = run.end;
            first = last;
        }
        out.writeBytes(cache.array(), start, end - start);
    }

    private Run run(int first, int last, AdjRibOut to) {
        int place = (batch.setAt(first) + 1021 * to.updateGroupId()) & (RUNS - 1);
        Run run = runs[place];
        if (run == null) {
            run = new Run();
            runs[place] = run;
        }
        boolean cached = run.epoch == epoch
                && run.updateGroupId == to.updateGroupId()
                && Arrays.equals(
                        cachedPaths, run.firstPath, run.firstPath + run.pathCount, batch.announced, first, last);
        if (!cached) {
            run.start = cache.size();
            // A run that left a path out is not shared, since each neighbor must withdraw that path itself.
            run.epoch = encode(first, last, to) ? epoch : 0;
            run.end = cache.size();
            run.updateGroupId = to.updateGroupId();
            run.firstPath = cachedCount;
            run.pathCount = last - first;
            System.arraycopy(batch.announced, first, cachedPaths, cachedCount, last - first);
            cachedCount += last - first;
        }
        return run;
    }

    /** Returns false if a path did not fit in a message. It is withdrawn instead (RFC 8654 section 4). */
    private boolean encode(int first, int last, AdjRibOut to) {
        RoutePolicy policy = to.updateGroup().policy();
        if (!policy.readsNlri()) {
            return encode(batch.announced, first, last, to, policy);
        }
        Map<RoutePolicy, LongArrayList> byRules = new LinkedHashMap<>();
        for (int i = first; i < last; i++) {
            RoutePolicy rules = to.updateGroup().rulesFor(locRib, (int) batch.announced[i]);
            byRules.computeIfAbsent(rules, any -> new LongArrayList()).add(batch.announced[i]);
        }
        boolean whole = true;
        for (Map.Entry<RoutePolicy, LongArrayList> part : byRules.entrySet()) {
            whole &= encode(part.getValue().toArray(), 0, part.getValue().size(), to, part.getKey());
        }
        return whole;
    }

    /** Encodes paths of one set to which the same rules of policy apply. */
    private boolean encode(long[] paths, int first, int last, AdjRibOut to, RoutePolicy rules) {
        PathAttributes attributes = to.updateGroup().attributesOf(locRib.set((int) (paths[first] >>> 32)), rules);
        if (attributes != null) {
            cache.announce(locRib.family, attributes, to.updateGroup().maxMessageLength());
        }
        boolean whole = true;
        for (int i = first; i < last; i++) {
            int row = (int) paths[i];
            if (attributes == null || add(cache, row) < 0) {
                whole = false;
                to.paths(locRib).withdraw(row, batch);
                to.listener().tooLong(locRib.describe(row));
            }
        }
        cache.finish();
        return whole;
    }

    private void withdraw(AdjRibOut to, ByteBuf out) {
        withdrawals.clear();
        withdrawals.withdraw(locRib.family, to.updateGroup().maxMessageLength());
        for (int i = 0; i < batch.withdrawalCount; i++) {
            int at = add(withdrawals, batch.withdrawn[i]);
            locRib.layout.makeWithdrawal(withdrawals.array(), at);
            locRib.release(batch.withdrawn[i]);
        }
        withdrawals.finish();
        out.writeBytes(withdrawals.array(), 0, withdrawals.size());
    }

    /** A path's row is unique and lasts, so it serves as its path ID. */
    static int sentPathId(int row) {
        return row + 1;
    }

    /** Returns where the NLRI is in the writer, or -1. */
    private int add(UpdateWriter writer, int row) {
        byte[] octets = locRib.paths.octets(row);
        int at = locRib.paths.offset(row);
        int length = locRib.layout.length(octets, at);
        if (!pathIds) {
            return writer.add(octets, at, length);
        }
        withPathId.putInt(0, sentPathId(row)).put(NlriList.PATH_ID, octets, at, length);
        int written = writer.add(withPathId.array(), 0, NlriList.PATH_ID + length);
        return written < 0 ? written : written + NlriList.PATH_ID;
    }
}
