package io.xrtc.server.rib;

import io.xrtc.bgp.wire.NlriLayout;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/**
 * From a destination's key to its first row, by open addressing. A slot holds the row and 32 bits of the hash, so neither a miss
 * nor growth reads a row. The slots are kept in segments that grow one by one: growth then never stops routing for
 * long, nor needs the whole index twice.
 */
final class DestinationIndex {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int SEGMENTS = 256;
    private static final long[] EMPTY_SEGMENT = new long[1];

    private final NlriLayout layout;
    private final PathTable paths;

    /** Secret, so that no neighbor can choose routes that collide. */
    private final long seed = ThreadLocalRandom.current().nextLong();

    private final long[][] segments = new long[SEGMENTS][];
    private final int[] sizes = new int[SEGMENTS];
    private final byte[] key;
    private final byte[] otherKey;

    // Where the last find() ended.
    private int segment;
    private int hash;
    private int slot;

    DestinationIndex(NlriLayout layout, PathTable paths) {
        this.layout = layout;
        this.paths = paths;
        this.key = new byte[layout.maxLength() + Long.BYTES];
        this.otherKey = new byte[layout.maxLength()];
        Arrays.fill(segments, EMPTY_SEGMENT);
    }

    /** Returns the first row of the destination that the NLRI names, or {@link PathTable#NONE}. */
    int find(byte[] nlri, int at) {
        int length = layout.key(nlri, at, key);
        long wide = hash(length);
        segment = (int) (wide >>> 56);
        hash = (int) wide;
        long[] slots = segments[segment];
        for (slot = hash & (slots.length - 1); slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
            if (hashIn(slots[slot]) == hash && hasKey((int) slots[slot] - 1, length)) {
                return (int) slots[slot] - 1;
            }
        }
        return PathTable.NONE;
    }

    /** Adds a row under the key that {@link #find} has just missed. */
    void addFound(int row) {
        long entry = ((long) hash << 32) | (row + 1);
        long[] slots = segments[segment];
        if (++sizes[segment] * 4L > slots.length * 3L) {
            slots = resize(Math.max(8, 2 * slots.length));
            slot = freeSlot(slots, entry);
        }
        slots[slot] = entry;
    }

    void remove(int row) {
        find(paths.octets(row), paths.offset(row));
        removeFound();
    }

    /** Removes the entry that {@link #find} has just found, and closes the gap so that no later search stops at it. */
    void removeFound() {
        long[] slots = segments[segment];
        int mask = slots.length - 1;
        int gap = slot;
        for (int at = (gap + 1) & mask; slots[at] != 0; at = (at + 1) & mask) {
            if (((at - hashIn(slots[at])) & mask) >= ((at - gap) & mask)) {
                slots[gap] = slots[at];
                gap = at;
            }
        }
        slots[gap] = 0;
        if (--sizes[segment] * 8L < slots.length && slots.length > 8) {
            resize(slots.length / 2);
        }
    }

    private long[] resize(int length) {
        long[] slots = new long[length];
        for (long entry : segments[segment]) {
            if (entry != 0) {
                slots[freeSlot(slots, entry)] = entry;
            }
        }
        segments[segment] = slots;
        return slots;
    }

    private boolean hasKey(int row, int length) {
        return layout.key(paths.octets(row), paths.offset(row), otherKey) == length
                && Arrays.equals(key, 0, length, otherKey, 0, length);
    }

    private long hash(int length) {
        LONGS.set(key, length, 0L);
        long mixed = seed + length;
        for (int at = 0; at < length; at += Long.BYTES) {
            mixed = fold(mixed ^ (long) LONGS.get(key, at));
        }
        return fold(mixed);
    }

    private static long fold(long bits) {
        long odd = 0x9E3779B97F4A7C15L;
        return Math.multiplyHigh(bits, odd) ^ (bits * odd);
    }

    private static int freeSlot(long[] slots, long entry) {
        int at = hashIn(entry) & (slots.length - 1);
        while (slots[at] != 0) {
            at = (at + 1) & (slots.length - 1);
        }
        return at;
    }

    private static int hashIn(long entry) {
        return (int) (entry >>> 32);
    }
}
