package io.xrtc.server.rib;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.wire.UpdateWriter;
import io.xrtc.core.path.PathAttributes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Turns an outbox's next slice into UPDATEs, packed by attribute set.
 *
 * <p>A change mostly goes to many neighbors in the same round. So the UPDATEs of each <em>run</em>, some routes of one
 * set, stay in an arena until the table changes, and a neighbor with the same run and the same export gets a copy.
 */
final class Packer {
    private static final int RUNS = 4096;
    private static final int ARENA_OCTETS = 1 << 20;
    private static final int ARENA_ROUTES = 8 * Slice.CAPACITY;

    private final RouteTable table;
    private final Slice slice;
    private final UpdateWriter arena = new UpdateWriter();
    private final UpdateWriter withdrawals = new UpdateWriter();
    private final @Nullable Run[] runs = new Run[RUNS];

    /** The routes of the runs in the arena. */
    private final long[] routes = new long[ARENA_ROUTES];

    private int routeCount;
    private long tableVersion = -1;

    /** Counts the arena's clearings, each of which voids all runs. */
    private long epoch;

    private static final class Run {
        long epoch;
        int exportId;
        int firstRoute;
        int routeCount;
        int start;
        int end;
    }

    Packer(RouteTable table) {
        this.table = table;
        this.slice = new Slice(table);
    }

    void pack(Outbox outbox, Recipient to, ByteBuf out) {
        slice.clear();
        outbox.fill(slice);
        if (tableVersion != table.version()
                || arena.size() > ARENA_OCTETS
                || routeCount > ARENA_ROUTES - Slice.CAPACITY) {
            tableVersion = table.version();
            arena.clear();
            routeCount = 0;
            epoch++;
        }
        announce(to, out);
        if (slice.withdrawals() > 0) {
            withdraw(outbox, to, out);
        }
    }

    /** Runs that lie one after another in the arena are copied as one. */
    private void announce(Recipient to, ByteBuf out) {
        long[] announced = slice.announced();
        int start = 0;
        int end = 0;
        for (int first = 0; first < slice.announcements(); ) {
            int last = first + 1;
            while (last < slice.announcements() && Slice.setOf(announced[last]) == Slice.setOf(announced[first])) {
                last++;
            }
            Run run = run(announced, first, last, to);
            if (run.start != end) {
                out.writeBytes(arena.array(), start, end - start);
                start = run.start;
            }
            end = run.end;
            first = last;
        }
        out.writeBytes(arena.array(), start, end - start);
    }

    private Run run(long[] announced, int first, int last, Recipient to) {
        int place = (Slice.setOf(announced[first]) + 1021 * to.exportId()) & (RUNS - 1);
        Run run = runs[place];
        if (run == null) {
            run = new Run();
            runs[place] = run;
        }
        boolean ready = run.epoch == epoch
                && run.exportId == to.exportId()
                && Arrays.equals(routes, run.firstRoute, run.firstRoute + run.routeCount, announced, first, last);
        if (!ready) {
            run.start = arena.size();
            // A run that left a route out is not shared, since each neighbor must withdraw that route itself.
            run.epoch = encode(announced, first, last, to) ? epoch : 0;
            run.end = arena.size();
            run.exportId = to.exportId();
            run.firstRoute = routeCount;
            run.routeCount = last - first;
            System.arraycopy(announced, first, routes, routeCount, last - first);
            routeCount += last - first;
        }
        return run;
    }

    /** Returns false if a route did not fit. It is withdrawn instead (RFC 8654 section 4). */
    private boolean encode(long[] announced, int first, int last, Recipient to) {
        PathAttributes attributes = to.export().of(table.set(Slice.setOf(announced[first])));
        if (attributes != null) {
            arena.announce(table.family, attributes, to.export().maxMessageLength());
        }
        boolean whole = true;
        for (int i = first; i < last; i++) {
            int row = Slice.rowOf(announced[i]);
            if (attributes == null || add(arena, row) < 0) {
                whole = false;
                slice.withdraw(row);
                to.tooLong(table.layout.describe(table.rows.octets(row), table.rows.offset(row)));
            }
        }
        arena.finish();
        return whole;
    }

    private void withdraw(Outbox outbox, Recipient to, ByteBuf out) {
        withdrawals.clear();
        withdrawals.withdraw(table.family, to.export().maxMessageLength());
        for (int i = 0; i < slice.withdrawals(); i++) {
            int at = add(withdrawals, slice.withdrawn(i));
            table.layout.makeWithdrawal(withdrawals.array(), at);
            outbox.drop(slice.withdrawn(i));
        }
        withdrawals.finish();
        out.writeBytes(withdrawals.array(), 0, withdrawals.size());
    }

    private int add(UpdateWriter writer, int row) {
        byte[] octets = table.rows.octets(row);
        int at = table.rows.offset(row);
        return writer.add(octets, at, table.layout.length(octets, at));
    }
}
