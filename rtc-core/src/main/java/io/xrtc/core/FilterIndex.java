package io.xrtc.core;

import io.xrtc.trie.Prefix;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Predicate;

/**
 * The keys that one peer holds in one form, in a hash table that stands in front of the {@link MembershipTrie}. It
 * answers most queries with one wait for memory, and lists the peer's keys without a walk of the trie. Only the writer
 * uses the object; readers get its {@link IndexTable}, which is replaced when it has become too full or too empty.
 */
final class FilterIndex {
    // Percentages of the slots: held in a new table; taken in a full one; held in one that is too large.
    private static final int NEW_LOAD = 60;
    private static final int MAX_LOAD = 84;
    private static final int MIN_LOAD = 48;

    private final StemTable stems;
    private final int wholeLength;
    private long[] table = IndexTable.EMPTY;
    private int held;

    /** How many more slots may be taken. */
    private int room;

    private boolean hasWideRange;

    FilterIndex(StemTable stems, int wholeLength) {
        this.stems = stems;
        this.wholeLength = wholeLength;
    }

    /**
     * Returns, in order, the keys held in a snapshot that has this table. A slot that changed since then may name any
     * key, so the trie decides.
     */
    static Collection<Prefix> heldIn(
            long[] table, StemTable.Numbers stems, long version, Predicate<Prefix> isHeldInTrie) {
        Set<Prefix> keys = new TreeSet<>();
        for (int at = 0; at < IndexTable.end(table); at++) {
            long slot = table[at];
            Stem stem = IndexTable.isKey(slot) ? stems.stem(IndexTable.stemIn(slot)) : null;
            if (stem != null) {
                Prefix key = KeyTail.key(stem.bits, IndexTable.tailIn(slot));
                if (IndexTable.changedAfter(table, at, version) ? isHeldInTrie.test(key) : IndexTable.isHeld(slot)) {
                    keys.add(key);
                }
            }
        }
        return keys;
    }

    long[] table() {
        return table;
    }

    /**
     * From this version on, the peer does or does not hold the key. Returns false if that is so already.
     *
     * @param stem the key's stem from an earlier look-up, which saves another unless it is unknown or outdated
     */
    boolean set(Prefix key, Stem stem, boolean present, long version) {
        int start = KeyTail.start(key, wholeLength);
        long tail = KeyTail.of(key, start);
        int at = IndexTable.find(
                table, stems.numbers().has(stem) ? stem : stems.numbers().find(key, start), tail);
        long slot = table[at];
        if (IndexTable.isHeld(slot) == present) {
            return false;
        }
        if (slot != 0) {
            IndexTable.set(table, at, slot ^ IndexTable.HELD, version);
        } else {
            if (room == 0) {
                rebuild(version);
            }
            add(stems.acquire(key, start), tail, version);
        }
        held += present ? 1 : -1;
        if (!present && (held + IndexTable.SLOTS_PER_STAMP) * 100L < IndexTable.slots(table) * MIN_LOAD) {
            rebuild(version);
        }
        return true;
    }

    /** Passes on each held key, and gives up the stems. The index must not be used afterwards. */
    void close(Consumer<Prefix> heldKeys) {
        drain(table, slot -> {
            heldKeys.accept(KeyTail.key(stemIn(slot).bits, IndexTable.tailIn(slot)));
            stems.release(stemIn(slot));
        });
    }

    private void rebuild(long version) {
        long[] old = table;
        table = IndexTable.of((int) (held * 100L / NEW_LOAD) + 1, version);
        room = (int) (IndexTable.slots(table) * MAX_LOAD / 100);
        hasWideRange = false;
        drain(old, slot -> add(stemIn(slot), IndexTable.tailIn(slot), version));
    }

    /** Passes on the slots of the held keys, and gives up the stems of the others. */
    private void drain(long[] old, LongConsumer heldSlots) {
        for (int at = 0; at < IndexTable.end(old); at++) {
            if (IndexTable.isHeld(old[at])) {
                heldSlots.accept(old[at]);
            } else if (IndexTable.isKey(old[at])) {
                stems.release(stemIn(old[at]));
            }
        }
    }

    private void add(Stem stem, long tail, long version) {
        int shorterBy = wholeLength - KeyTail.length(stem.bits, tail);
        if (shorterBy == 0) {
            IndexTable.markWholeKey(table, stem, tail);
        } else if (shorterBy <= IndexTable.NARROW_RANGE) {
            IndexTable.markNarrowRange(table, stem, tail);
        } else if (!hasWideRange) {
            hasWideRange = true;
            IndexTable.markWideRange(table);
        }
        IndexTable.set(
                table, IndexTable.find(table, stem, tail), IndexTable.slot(stem, tail) | IndexTable.HELD, version);
        room--;
    }

    private Stem stemIn(long slot) {
        return stems.get(IndexTable.stemIn(slot));
    }
}
