package io.xrtc.bgp.netty;

import java.util.Arrays;
import java.util.stream.IntStream;

/** What one session knows of each row of the {@link SharedRoutes}, in one octet. */
final class RowFlags {
    enum RowFlag {
        /** The session holds a path of the row. */
        HELD(1),
        /** The neighbor has a path to the destination. */
        SENT(2),
        /** The neighbor must be sent it again: the speaker has written it again, or a BoRR has made it stale there. */
        OUTDATED(4),
        /** The speaker has withdrawn it. It is held until the neighbor has been sent that. */
        WITHDRAWN(8),
        /** The speaker has not written it since its BoRR. */
        STALE(16),
        /** The row is in the session's queue. This outlasts the path, so that a row that is used again is there once. */
        QUEUED(32);

        private final int bit;

        RowFlag(int bit) {
            this.bit = bit;
        }
    }

    private byte[] flags = {};

    boolean has(int row, RowFlag flag) {
        return row < flags.length && (flags[row] & flag.bit) != 0;
    }

    void set(int row, RowFlag flag, boolean value) {
        if (row >= flags.length) {
            flags = Arrays.copyOf(flags, row + row / 2 + 1);
        }
        flags[row] = (byte) (value ? flags[row] | flag.bit : flags[row] & ~flag.bit);
    }

    /** Clears all but {@link RowFlag#QUEUED}. */
    void forgetPath(int row) {
        flags[row] = (byte) (flags[row] & RowFlag.QUEUED.bit);
    }

    IntStream rowsWith(RowFlag flag) {
        return IntStream.range(0, flags.length).filter(row -> has(row, flag));
    }
}
