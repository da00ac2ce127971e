package io.xrtc.server.rib;

import static io.xrtc.server.rib.OutboundBatch.SLICE;
import static io.xrtc.server.rib.OutboundBatch.firstRow;
import static io.xrtc.server.rib.OutboundBatch.setOf;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.wire.BasicEncodings;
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
    private static final int CACHE_SLICES = 8192;

    private final LocRib locRib;
    private final OutboundBatch batch = new OutboundBatch();
    private final UpdateWriter cache = new UpdateWriter();
    private final UpdateWriter withdrawals = new UpdateWriter();
    private final @Nullable Run[] runs = new Run[RUNS];

    /** The slices of the runs in the cache. */
    private long[] cachedSlices = new long[SLICE * CACHE_SLICES];

    /** Whether the batch goes out with path IDs, and room for one before an NLRI. */
    private boolean pathIds;

    private final ByteBuffer withPathId;

    private int cachedEnd;
    private long locRibVersion = -1;

    /** Counts the cache's clearings, each of which voids all runs. */
    private long epoch;

    private static final class Run {
        long epoch;
        int updateGroupId;
        int firstSlice;
        int lastSlice;
        int start;
        int end;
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
                || cachedEnd + batch.end > cachedSlices.length) {
            locRibVersion = locRib.version();
            cache.clear();
            cachedEnd = 0;
            cachedSlices = batch.end > cachedSlices.length ? new long[batch.end] : cachedSlices;
            epoch++;
        }
        announce(to, out);
        if (batch.withdrawn.notEmpty()) {
            withdraw(to, out);
        }
    }

    /** Runs that lie one after another in the cache are copied as one. */
    private void announce(AdjRibOut to, ByteBuf out) {
        int start = 0;
        int end = 0;
        for (int first = 0; first < batch.end; ) {
            int last = batch.endOfSet(first);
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
        int place = (setOf(batch.slices[first]) + 1021 * to.updateGroupId()) & (RUNS - 1);
        Run run = runs[place];
        if (run == null) {
            run = new Run();
            runs[place] = run;
        }
        boolean cached = run.epoch == epoch
                && run.updateGroupId == to.updateGroupId()
                && Arrays.equals(cachedSlices, run.firstSlice, run.lastSlice, batch.slices, first, last);
        if (!cached) {
            run.start = cache.size();
            // A run that left a path out is not shared, since each neighbor must withdraw that path itself.
            run.epoch = encode(first, last, to) ? epoch : 0;
            run.end = cache.size();
            run.updateGroupId = to.updateGroupId();
            System.arraycopy(batch.slices, first, cachedSlices, cachedEnd, last - first);
            run.firstSlice = cachedEnd;
            cachedEnd += last - first;
            run.lastSlice = cachedEnd;
        }
        return run;
    }

    /** Returns false if a path did not fit in a message. It is withdrawn instead (RFC 8654 section 4). */
    private boolean encode(int first, int last, AdjRibOut to) {
        RoutePolicy policy = to.updateGroup().policy();
        if (!policy.readsNlri()) {
            return encode(batch.slices, first, last, to, policy);
        }
        Map<RoutePolicy, LongArrayList> byRules = new LinkedHashMap<>();
        for (int i = first; i < last; i += SLICE) {
            for (long bits = batch.slices[i + 1]; bits != 0; bits &= bits - 1) {
                RoutePolicy rules = to.updateGroup().rulesFor(locRib, firstRow(batch.slices[i], bits));
                byRules.computeIfAbsent(rules, any -> new LongArrayList()).addAll(batch.slices[i], bits & -bits);
            }
        }
        boolean whole = true;
        for (Map.Entry<RoutePolicy, LongArrayList> part : byRules.entrySet()) {
            whole &= encode(part.getValue().toArray(), 0, part.getValue().size(), to, part.getKey());
        }
        return whole;
    }

    /** Encodes paths of one set to which the same rules of policy apply. */
    private boolean encode(long[] slices, int first, int last, AdjRibOut to, RoutePolicy rules) {
        PathAttributes attributes = to.updateGroup().attributesOf(locRib.set(setOf(slices[first])), rules);
        if (attributes != null) {
            cache.announce(locRib.family, attributes, to.updateGroup().maxMessageLength());
        }
        boolean whole = true;
        for (int i = first; i < last; i += SLICE) {
            for (long bits = slices[i + 1]; bits != 0; bits &= bits - 1) {
                int row = firstRow(slices[i], bits);
                if (attributes == null || add(cache, row) < 0) {
                    whole = false;
                    to.paths(locRib).withdraw(row, batch);
                    to.listener().tooLong(locRib.describe(row));
                }
            }
        }
        cache.finish();
        return whole;
    }

    private void withdraw(AdjRibOut to, ByteBuf out) {
        withdrawals.clear();
        withdrawals.withdraw(locRib.family, to.updateGroup().maxMessageLength());
        for (int i = 0; i < batch.withdrawn.size(); i++) {
            int row = batch.withdrawn.get(i);
            int at = to.updateGroup().takesNlri(locRib, row) ? add(withdrawals, row) : addBasic(withdrawals, row);
            locRib.layout.makeWithdrawal(withdrawals.array(), at);
            locRib.release(row);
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
        return add(writer, row, locRib.paths.octets(row), locRib.paths.offset(row));
    }

    private int addBasic(UpdateWriter writer, int row) {
        byte[] basic = BasicEncodings.withSameKey(locRib.family, locRib.paths.octets(row), locRib.paths.offset(row));
        return add(writer, row, basic, 0);
    }

    private int add(UpdateWriter writer, int row, byte[] octets, int at) {
        int length = locRib.layout.length(octets, at);
        if (!pathIds) {
            return writer.add(octets, at, length);
        }
        withPathId.putInt(0, sentPathId(row)).put(NlriList.PATH_ID, octets, at, length);
        int written = writer.add(withPathId.array(), 0, NlriList.PATH_ID + length);
        return written < 0 ? written : written + NlriList.PATH_ID;
    }
}
