package io.xrtc.core;

import io.xrtc.trie.Prefix;
import java.util.Arrays;
import java.util.List;

/**
 * The keys under which a peer stands in a trie, so that it can leave, and its table be listed, without a walk of the
 * whole trie.
 *
 * <p>A key is written down when the peer joins it and again when it leaves, so it is held if it stands an odd number of
 * times. The array only grows, so snapshots share it, until enough pairs have gathered to be worth a new one.
 *
 * <p>The keys are the trie's own instances. Each then costs its memory once however many peers hold it, and as the trie
 * keeps an instance while anyone does, a join and its leave are told by identity.
 */
final class KeyLog {
    private static final int SLACK = 8;

    private Prefix[] keys = {};
    private int length;
    private int held;

    void joined(Prefix key) {
        append(key);
        held++;
    }

    void left(Prefix key) {
        append(key);
        held--;
        if (length > 2 * held + SLACK) {
            keys = unpaired(keys, length);
            length = held;
        }
    }

    int held() {
        return held;
    }

    /** Returns the array, whose first {@link #length} places never change. */
    Prefix[] array() {
        return keys;
    }

    int length() {
        return length;
    }

    /** Returns the keys that a log holds after so many of its places. */
    static List<Prefix> heldIn(Prefix[] log, int length) {
        return Arrays.asList(unpaired(log, length));
    }

    private void append(Prefix key) {
        if (length == keys.length) {
            keys = Arrays.copyOf(keys, length + length / 4 + SLACK);
        }
        keys[length++] = key;
    }

    private static Prefix[] unpaired(Prefix[] log, int length) {
        // An open-addressing table of the place, counted from 1, at which each key first stands.
        int[] firsts = new int[Integer.highestOneBit(length | 1) * 4];
        boolean[] odd = new boolean[length];
        for (int place = 0; place < length; place++) {
            int at = System.identityHashCode(log[place]) & (firsts.length - 1);
            while (firsts[at] != 0 && !isSameInstance(log[firsts[at] - 1], log[place])) {
                at = (at + 1) & (firsts.length - 1);
            }
            firsts[at] = firsts[at] == 0 ? place + 1 : firsts[at];
            odd[firsts[at] - 1] ^= true;
        }
        Prefix[] held = new Prefix[length];
        int count = 0;
        for (int place = 0; place < length; place++) {
            if (odd[place]) {
                held[count++] = log[place];
            }
        }
        return Arrays.copyOf(held, count);
    }

    private static boolean isSameInstance(Object one, Object other) {
        return one == other;
    }
}
