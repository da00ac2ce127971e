package io.xrtc.core;

import io.xrtc.trie.Prefix;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * The keys that one peer holds in a {@link MembershipTrie}, so that they can be listed or removed without a walk of the
 * whole trie.
 *
 * <p>A key is appended when it is added and again when it is removed, so it is held if it occurs an odd number of
 * times. The array is append-only, so snapshots share it. It is replaced by a compacted one when enough such pairs have
 * gathered.
 *
 * <p>A peer's keys are much alike, so only the words in which one differs from the one before are written, as the XOR
 * of the two without its leading zero octets. The key's length is the last octet of word 3. Word 1, which nearly always
 * differs, is always written, and ends the key.
 *
 * <pre>
 * | last of a key (1) | word (3) | octets (4) | the octets, the lowest first | ...
 * </pre>
 */
final class KeyLog {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private static final int WORDS = 4;
    private static final int LAST_OF_KEY = 0x80;
    private static final int LONGEST_RECORD = WORDS * (1 + Long.BYTES);
    private static final int SLACK = 8;

    private byte[] octets = {};
    private int length;
    private int written;
    private int held;

    // The words of the latest key; not an array, which would be one more object to fetch for each change.
    private long w0;
    private long w1;
    private long w2;
    private long w3;

    void add(Prefix key) {
        append(key);
        held++;
    }

    void remove(Prefix key) {
        append(key);
        held--;
        if (written > 2 * held + SLACK) {
            compact();
        }
    }

    int held() {
        return held;
    }

    /** Returns the array, whose first {@link #length} octets never change. */
    byte[] array() {
        return octets;
    }

    int length() {
        return length;
    }

    /** Returns the keys that are held according to the first {@code length} octets of a log. */
    static Collection<Prefix> heldIn(byte[] log, int length) {
        Set<Prefix> held = new LinkedHashSet<>(length / 4);
        long[] words = new long[WORDS];
        for (int at = 0; at < length; ) {
            int head = log[at++];
            int count = head & 15;
            words[(head >>> 4) & 3] ^= (long) LONGS.get(log, at) & (-1L >>> (64 - 8 * count));
            at += count;
            if ((head & LAST_OF_KEY) != 0) {
                Prefix key = Prefix.of(words[0], words[1], words[2], words[3], (int) words[3] & 0xFF);
                if (!held.add(key)) {
                    held.remove(key);
                }
            }
        }
        return held;
    }

    private void compact() {
        Collection<Prefix> keys = heldIn(octets, length);
        octets = new byte[length * 5 / 8];
        length = 0;
        written = 0;
        remember(Prefix.EMPTY);
        keys.forEach(this::append);
    }

    private void append(Prefix key) {
        if (length + LONGEST_RECORD > octets.length) {
            octets = Arrays.copyOf(octets, length + length / 4 + 2 * LONGEST_RECORD);
        }
        writeIfChanged(0, w0 ^ key.word(0));
        writeIfChanged(2, w2 ^ key.word(2));
        writeIfChanged(3, w3 ^ (key.word(3) | key.length()));
        write(LAST_OF_KEY | (1 << 4), w1 ^ key.word(1));
        remember(key);
        written++;
    }

    private void remember(Prefix key) {
        w0 = key.word(0);
        w1 = key.word(1);
        w2 = key.word(2);
        w3 = key.word(3) | key.length();
    }

    private void writeIfChanged(int word, long difference) {
        if (difference != 0) {
            write(word << 4, difference);
        }
    }

    private void write(int head, long difference) {
        int count = Long.BYTES - Long.numberOfLeadingZeros(difference | 1) / 8;
        octets[length] = (byte) (head | count);
        LONGS.set(octets, length + 1, difference);
        length += 1 + count;
    }
}
