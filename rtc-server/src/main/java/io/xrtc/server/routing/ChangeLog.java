package io.xrtc.server.routing;

import io.xrtc.core.Change;
import io.xrtc.core.Publication;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * The latest changes to the filters, and how many there were in each of the last seconds. The routing thread writes,
 * and any thread may read: a reader holds the lock only while it copies. One that falls behind misses changes.
 */
public final class ChangeLog {
    private static final int KEPT = 8192;
    private static final int SECONDS = 120;

    /** A change, its place among all since the start, from 1, and how long ago it was. */
    public record Item(long number, Change change, Duration age) {}

    /** What a reader gets: the number of the latest change, how many it has missed, and those that it has not. */
    public record Tail(long last, long missed, List<Item> items) {}

    /** Entries that filters gained and lost. A peer that leaves loses all of its entries. */
    public record Count(long gained, long lost) {}

    /** The counts since the start, the entries of all filters now, and the counts of the last whole seconds. */
    public record Churn(long gained, long lost, long entries, List<Count> seconds) {}

    private final LongSupplier nanoClock;
    private final long start;
    private final Change[] changes = new Change[KEPT];
    private final long[] times = new long[KEPT];

    // The totals as each second began: a ring that has both ends of every second that is reported.
    private final long[] gainedBefore = new long[SECONDS + 1];
    private final long[] lostBefore = new long[SECONDS + 1];

    private long second;
    private long last;
    private long gained;
    private long lost;
    private long entries;

    ChangeLog(LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
        this.start = nanoClock.getAsLong();
    }

    /** Returns the changes after that number. With a number that is still to come, none. */
    public Tail after(long number) {
        Change[] copied;
        long[] when;
        long end;
        synchronized (this) {
            copied = changes.clone();
            when = times.clone();
            end = last;
        }
        long now = nanoClock.getAsLong();
        long known = Math.min(number, end);
        long first = Math.max(known, end - KEPT);
        List<Item> items = new ArrayList<>();
        for (long next = first; next < end; next++) {
            int at = (int) (next % KEPT);
            items.add(new Item(next + 1, copied[at], Duration.ofNanos(now - when[at])));
        }
        return new Tail(end, first - known, items);
    }

    /** Returns the counts, the oldest second first. */
    public synchronized Churn churn() {
        moveTo(nanoClock.getAsLong());
        List<Count> seconds = new ArrayList<>();
        for (long each = second - SECONDS; each < second; each++) {
            seconds.add(new Count(
                    gainedBefore[place(each + 1)] - gainedBefore[place(each)],
                    lostBefore[place(each + 1)] - lostBefore[place(each)]));
        }
        return new Churn(gained, lost, entries, seconds);
    }

    synchronized void add(Publication publication) {
        long now = nanoClock.getAsLong();
        moveTo(now);
        for (Change change : publication.changes()) {
            int at = (int) (last++ % KEPT);
            changes[at] = change;
            times[at] = now;
            gained += change instanceof Change.Gained ? 1 : 0;
        }
        entries = publication.after().size();
        lost = gained - entries;
    }

    private void moveTo(long nanos) {
        long now = TimeUnit.NANOSECONDS.toSeconds(nanos - start);
        for (long each = Math.max(second + 1, now - SECONDS); each <= now; each++) {
            gainedBefore[place(each)] = gained;
            lostBefore[place(each)] = lost;
        }
        second = now;
    }

    private static int place(long second) {
        return Math.floorMod(second, SECONDS + 1);
    }
}
