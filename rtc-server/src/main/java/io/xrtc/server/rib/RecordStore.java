package io.xrtc.server.rib;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Records of any length, packed in pages, so that millions of them are few objects for the collector. A page holds
 * records of one size class, and goes with its last record. A record's ID is above 0, and lasts until it is freed.
 */
final class RecordStore {
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int SLOT_BITS = 8;
    private static final int SLOTS = 1 << SLOT_BITS;
    private static final int PAGE_OCTETS = 16 << 10;

    /** Size classes lie a sixteenth of a power of two apart. */
    private static final int CLASS_BITS = 4;

    private final Numbering<Page> pages = new Numbering<>();

    /** For each size class, the first of its pages that have room. */
    private final @Nullable Page[] withRoom = new Page[Integer.SIZE << CLASS_BITS];

    /** A record is mostly read several times in a row. */
    private @Nullable Page latest;

    private static final class Page {
        final int recordSize;
        final byte[] octets;
        int number;
        int used;

        /** Each free record starts with the slot of the next. */
        int firstFree;

        // Its place among the pages of its class that have room.
        @Nullable
        Page previous;

        @Nullable
        Page next;

        Page(int recordSize) {
            int slots = Math.max(1, Math.min(SLOTS, PAGE_OCTETS / recordSize));
            this.recordSize = recordSize;
            this.octets = new byte[slots * recordSize];
            for (int slot = 0; slot < slots; slot++) {
                INTS.set(octets, slot * recordSize, slot + 1);
            }
        }

        boolean isFull() {
            return used * recordSize == octets.length;
        }
    }

    /** Returns the octets that a record of some length takes. */
    static int sizeOf(int length) {
        int step = Math.max(Integer.BYTES, Integer.highestOneBit(length) >>> CLASS_BITS);
        return Math.max(step, (length + step - 1) & -step);
    }

    /** Returns the ID of a new record, whose octets may hold anything. */
    int allocate(int length) {
        int size = sizeOf(length);
        Page page = withRoom[classOf(size)];
        if (page == null) {
            page = new Page(size);
            page.number = pages.add(page);
            link(page);
        }
        int slot = page.firstFree;
        page.firstFree = (int) INTS.get(page.octets, slot * size);
        page.used++;
        if (page.isFull()) {
            unlink(page);
        }
        return ((page.number + 1) << SLOT_BITS) | slot;
    }

    void free(int id) {
        Page page = pageOf(id);
        if (page.isFull()) {
            link(page);
        }
        putInt(id, 0, page.firstFree);
        page.firstFree = id & (SLOTS - 1);
        // The only page with room stays, or one record that comes and goes would make a page each time.
        if (--page.used == 0 && (page.previous != null || page.next != null)) {
            unlink(page);
            pages.remove(page.number);
            latest = null;
        }
    }

    /** Returns the array that holds a record. */
    byte[] octets(int id) {
        return pageOf(id).octets;
    }

    /** Returns where in that array it starts. */
    int offset(int id) {
        return (id & (SLOTS - 1)) * pageOf(id).recordSize;
    }

    int getInt(int id, int at) {
        return (int) INTS.get(octets(id), offset(id) + at);
    }

    void putInt(int id, int at, int value) {
        INTS.set(octets(id), offset(id) + at, value);
    }

    private Page pageOf(int id) {
        int number = (id >>> SLOT_BITS) - 1;
        Page page = latest;
        if (page == null || page.number != number) {
            page = pages.get(number);
            latest = page;
        }
        return page;
    }

    private void link(Page page) {
        Page first = withRoom[classOf(page.recordSize)];
        page.next = first;
        if (first != null) {
            first.previous = page;
        }
        withRoom[classOf(page.recordSize)] = page;
    }

    private void unlink(Page page) {
        if (page.previous == null) {
            withRoom[classOf(page.recordSize)] = page.next;
        } else {
            page.previous.next = page.next;
        }
        if (page.next != null) {
            page.next.previous = page.previous;
        }
        page.previous = null;
        page.next = null;
    }

    /** A size's power of two, and the bits that follow its first. */
    private static int classOf(int size) {
        int zeros = Integer.numberOfLeadingZeros(size);
        return (zeros << CLASS_BITS) | ((size << (zeros + 1)) >>> (Integer.SIZE - CLASS_BITS));
    }
}
