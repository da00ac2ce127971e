package io.xrtc.bench.engine;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.trie.Prefix;
import java.util.List;

/**
 * A baseline: memberships in one array, with open addressing and no object for an entry. A slot holds the whole NLRI
 * and its length, in two words for RTC and in four for Extra RTC. It has no room for the default membership.
 */
final class PackedSet {
    /** Most misses end at the first slot. */
    static final double FAST_LOAD = 0.4;

    static final double SMALL_LOAD = 0.75;

    private static final long GOLDEN = 0x9E3779B97F4A7C15L;

    private final boolean wide;
    private final int slots;
    private final long[] words;

    PackedSet(Form form, List<Membership> memberships, double load) {
        wide = form == Form.EXTRA_RTC;
        slots = (int) (memberships.size() / load) + 1;
        words = new long[slots * (wide ? 4 : 2)];
        memberships.forEach(membership -> add(membership.nlri()));
    }

    static int hash(Prefix key) {
        long sum = key.word(0) + key.word(1) * GOLDEN + key.word(2) * 31 + Long.rotateLeft(key.word(3), 24);
        return (int) ((((sum ^ (sum >>> 32)) + key.length()) * GOLDEN) >>> 33);
    }

    boolean contains(Prefix key) {
        return contains(key, hash(key));
    }

    /** For a caller that asks many sets for one key. */
    boolean contains(Prefix key, int hash) {
        return words[find(key, hash)] != 0;
    }

    private void add(Prefix key) {
        int at = find(key, hash(key));
        words[at] = last(key);
        words[at + 1] = key.word(0);
        if (wide) {
            words[at + 2] = key.word(1);
            words[at + 3] = key.word(2);
        }
    }

    /** The start of the key's slot, or of the empty one where it would be. */
    private int find(Prefix key, int hash) {
        long last = last(key);
        int stride = wide ? 4 : 2;
        int at = (int) (((long) hash * slots) >>> 31) * stride;
        while (words[at] != 0 && !(words[at] == last && holdsRest(at, key))) {
            at = at + stride == words.length ? 0 : at + stride;
        }
        return at;
    }

    private boolean holdsRest(int at, Prefix key) {
        return words[at + 1] == key.word(0)
                && (!wide || (words[at + 2] == key.word(1) && words[at + 3] == key.word(2)));
    }

    /** The last word has a spare octet for the length, so it is never 0. */
    private long last(Prefix key) {
        return key.word(wide ? 3 : 1) | key.length();
    }
}
