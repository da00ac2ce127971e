package io.xrtc.core;

import io.xrtc.trie.Prefix;
import java.util.Arrays;
import java.util.List;

/**
 * The next few edits of a batch. The writer prepares them together, one short loop for each step, so that the processor
 * waits for the memory of all of them at once.
 */
final class EditBuffer {
    private static final int CAPACITY = 64;

    private final Request.Edit[] edits = new Request.Edit[CAPACITY];
    private final Prefix[] keys = new Prefix[CAPACITY];
    private final Stem[] stems = new Stem[CAPACITY];
    private final long[] tails = new long[CAPACITY];
    private final int[] homes = new int[CAPACITY];
    private int size;

    /** Returns true if the buffer is full now. */
    boolean add(Request.Edit edit) {
        edits[size++] = edit;
        return size == CAPACITY;
    }

    /** Empties the buffer, and returns how many edits it had. They can be read until the next is added. */
    int take(MatchKeys matchKeys, StemTable.Numbers numbers) {
        int count = size;
        size = 0;
        for (int i = 0; i < count; i++) {
            keys[i] = matchKeys.of(edits[i].membership());
        }
        for (int i = 0; i < count; i++) {
            int start = KeyTail.start(keys[i], MatchKeys.wholeLength(form(i)));
            stems[i] = numbers.find(keys[i], start);
            tails[i] = KeyTail.of(keys[i], start);
        }
        return count;
    }

    /** Brings the slots of the edits into the processor's cache. The result means nothing. */
    long fetchSlots(int count) {
        for (int i = 0; i < count; i++) {
            homes[i] = IndexTable.home(index(i), stems[i], tails[i]);
        }
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += IndexTable.fetch(index(i), homes[i]);
        }
        return sum;
    }

    Request.Edit edit(int at) {
        return edits[at];
    }

    Form form(int at) {
        return edits[at].membership().form();
    }

    Prefix key(int at) {
        return keys[at];
    }

    List<Prefix> keys(int count) {
        return Arrays.asList(keys).subList(0, count);
    }

    /** Returns the key's stem as it was numbered when the edits were taken. */
    Stem stem(int at) {
        return stems[at];
    }

    /** Only the writer replaces it, so it stays the same while the slots are fetched. */
    private long[] index(int at) {
        return edits[at].peer().index(form(at));
    }
}
