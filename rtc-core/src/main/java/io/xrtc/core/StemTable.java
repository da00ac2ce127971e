package io.xrtc.core;

import io.xrtc.trie.Prefix;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the {@linkplain KeyTail stems} in use, so that any key fits one slot of an {@link IndexTable}. Only the writer
 * uses it; readers get its {@link #numbers}.
 */
final class StemTable {
    private static final int SPARE = 8;

    private Numbers numbers = new Numbers(0);

    /** By number. Not in the stems, where each change would take them out of the readers' caches. */
    private int[] uses = {};

    /** No number below this is free. */
    private int next;

    // How many of the numbered stems have a use, and how many have none.
    private int used;
    private int unused;

    Numbers numbers() {
        return numbers;
    }

    /** Returns the key's stem, which keeps its number until each call has been matched by a {@link #release}. */
    Stem acquire(Prefix key, int start) {
        Stem known = numbers.find(key, start);
        Stem stem = known == Stem.UNKNOWN ? add(key.truncate(start)) : known;
        if (uses[stem.number]++ == 0) {
            used++;
            unused--;
        }
        return stem;
    }

    void release(Stem stem) {
        if (--uses[stem.number] == 0) {
            used--;
            if (++unused > SPARE + uses.length / 4) {
                renew();
            }
        }
    }

    /** Takes a number that is in use. */
    Stem get(int number) {
        return Objects.requireNonNull(numbers.stem(number));
    }

    private Stem add(Prefix bits) {
        if (used + unused == uses.length) {
            renew();
        }
        while (numbers.stem(next) != null) {
            next++;
        }
        var stem = new Stem(bits, next);
        numbers.add(stem);
        unused++;
        return stem;
    }

    /** Frees the unused numbers, in new arrays: to older snapshots they still mean the old stems. */
    private void renew() {
        int end = uses.length;
        while (end > 0 && uses[end - 1] == 0) {
            end--;
        }
        var kept = new Numbers(Math.max(end, 2 * used + SPARE));
        for (int number = 0; number < end; number++) {
            if (uses[number] > 0) {
                kept.add(get(number));
            }
        }
        numbers = kept;
        uses = Arrays.copyOf(uses, kept.byNumber.length);
        next = 0;
        unused = 0;
    }

    /** The stems and their numbers. An element that is set never changes, so snapshots share this. */
    static final class Numbers {
        private final @Nullable Stem[] byNumber;

        /** Open addressing, at most half full. */
        private final @Nullable Stem[] byHash;

        private Numbers(int capacity) {
            byNumber = new Stem[capacity];
            byHash = new Stem[Integer.highestOneBit(4 * capacity + 1)];
        }

        /** Returns the stem that is the key's first {@code start} bits, or {@link Stem#UNKNOWN}. */
        Stem find(Prefix key, int start) {
            long hash = Stem.hash(key, start);
            for (int at = (int) (hash >>> 32); ; at++) {
                Stem stem = byHash[at & (byHash.length - 1)];
                if (stem == null) {
                    return Stem.UNKNOWN;
                }
                if (stem.hash == hash && stem.bits.length() == start && stem.bits.covers(key)) {
                    return stem;
                }
            }
        }

        /** Tells whether the stem, which may be of any time and any engine, has its number here. */
        boolean has(Stem stem) {
            return stem(stem.number) == stem;
        }

        @Nullable
        Stem stem(int number) {
            return number < byNumber.length ? byNumber[number] : null;
        }

        private void add(Stem stem) {
            int at = (int) (stem.hash >>> 32);
            while (byHash[at & (byHash.length - 1)] != null) {
                at++;
            }
            byHash[at & (byHash.length - 1)] = stem;
            byNumber[stem.number] = stem;
        }
    }
}
