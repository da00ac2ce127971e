package io.xrtc.server.rib;

import static io.xrtc.server.rib.PathTable.NONE;
import static io.xrtc.server.rib.PathTable.NO_SET;

import io.xrtc.core.Family;
import java.util.Arrays;

/**
 * Follows one family's Adj-RIBs-In or its Loc-RIB for a reader that goes at its own pace. An announcement waits as a bit
 * on its row, however often the path changes. A withdrawal is reported at once, so that the reader holds no row back.
 */
public final class PathMonitor {
    private static final int PATHS_PER_STEP = 4096;
    private static final int ATTRIBUTE_OCTETS_PER_STEP = 64 << 10;

    /** Which paths are followed. */
    public enum MonitoredRib {
        ADJ_RIB_IN,
        LOC_RIB
    }

    /** Takes paths. The NLRI is valid only during the call, which must not change any RIB. */
    @FunctionalInterface
    public interface PathSink {
        void accept(AttributeSet set, int pathId, byte[] nlri, int at);
    }

    private final LocRib locRib;
    private final MonitoredRib monitored;
    private final PathSink withdrawals;
    private final RowSet pending = new RowSet();

    /** The rows of the Adj-RIBs-In that the reader has been given. No other needs a withdrawal. */
    private final RowSet reported = new RowSet();

    /** The attribute set above the row, so that sorting brings a set's paths together. */
    private final long[] batch = new long[PATHS_PER_STEP + Long.SIZE];

    private int cursor;
    private boolean sorted;

    /** Starts with every path pending. */
    public PathMonitor(Rib rib, Family family, MonitoredRib monitored, PathSink withdrawals) {
        this.locRib = rib.locRib(family);
        this.monitored = monitored;
        this.withdrawals = withdrawals;
        for (int word = 0; word << 6 < locRib.paths.limit(); word++) {
            pending.add(word, -1);
        }
        locRib.monitors.add(this);
    }

    public boolean hasPending() {
        return !pending.isEmpty();
    }

    /** Reports some pending paths, and returns true if that ends a pass over the rows. */
    public boolean step(PathSink announcements) {
        PathTable paths = locRib.paths;
        int count = fillBatch();
        if (!sorted) {
            Arrays.sort(batch, 0, count);
        }
        for (int i = 0; i < count; i++) {
            int row = (int) batch[i];
            announcements.accept(locRib.setOf(row), paths.pathId(row), paths.octets(row), paths.offset(row));
        }
        boolean passEnded = pending.next(cursor) < 0;
        cursor = passEnded ? 0 : cursor;
        return passEnded;
    }

    public void close() {
        locRib.monitors.remove(this);
    }

    private int fillBatch() {
        int count = 0;
        int octets = 0;
        int lastSet = NO_SET;
        sorted = true;
        for (int seen = 0; seen < PATHS_PER_STEP && octets < ATTRIBUTE_OCTETS_PER_STEP; ) {
            int word = pending.next(cursor);
            if (word < 0) {
                break;
            }
            long taken = 0;
            for (long bits = pending.remove(word, -1); bits != 0; bits &= bits - 1, seen++) {
                int row = RowSet.firstRow(word, bits);
                if (isMonitored(row)) {
                    int set = locRib.paths.set(row);
                    octets += set == lastSet ? 0 : locRib.set(set).attributes().length();
                    sorted &= set >= lastSet;
                    lastSet = set;
                    batch[count++] = ((long) set << 32) | row;
                    taken |= 1L << row;
                }
            }
            reported.add(word, monitored == MonitoredRib.ADJ_RIB_IN ? taken : 0);
            cursor = word + 1;
        }
        return count;
    }

    private boolean isMonitored(int row) {
        PathTable paths = locRib.paths;
        return paths.isInUse(row)
                && paths.set(row) != NO_SET
                && (monitored == MonitoredRib.ADJ_RIB_IN || paths.isBest(row));
    }

    private void withdraw(int row, AttributeSet set) {
        withdrawals.accept(set, locRib.paths.pathId(row), locRib.paths.octets(row), locRib.paths.offset(row));
    }

    /** The monitors of one Loc-RIB, which tells them of each change. */
    static final class Monitors {
        private PathMonitor[] all = {};

        /** Notes a new path, or a new form of one. */
        void stored(int row) {
            for (PathMonitor monitor : all) {
                monitor.pending.add(row >>> 6, 1L << row);
            }
        }

        /** Notes that a path is withdrawn, while its row still has the NLRI. */
        void removed(int row, AttributeSet set, boolean wasLast) {
            for (PathMonitor monitor : all) {
                if (monitor.monitored == MonitoredRib.LOC_RIB
                        ? wasLast
                        : monitor.reported.remove(row >>> 6, 1L << row) != 0) {
                    monitor.withdraw(row, set);
                }
            }
        }

        /** Notes the outcome of the decision process. Either row may be {@link PathTable#NONE}. */
        void ranked(int oldBest, int best) {
            for (PathMonitor monitor : all) {
                if (monitor.monitored == MonitoredRib.LOC_RIB && best != oldBest && best != NONE) {
                    monitor.pending.add(best >>> 6, 1L << best);
                }
            }
        }

        private void add(PathMonitor monitor) {
            all = Arrays.copyOf(all, all.length + 1);
            all[all.length - 1] = monitor;
        }

        private void remove(PathMonitor monitor) {
            all = Arrays.stream(all).filter(other -> other != monitor).toArray(PathMonitor[]::new);
        }
    }
}
