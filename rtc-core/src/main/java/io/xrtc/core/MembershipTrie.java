package io.xrtc.core;

import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixMap.Entry;
import io.xrtc.trie.PrefixTrie;
import java.util.List;

/**
 * The memberships of all peers in one form, as a trie from {@linkplain MatchKeys match key} to the peers that hold it.
 * Only the writer uses it; readers get its {@link #snapshot}.
 *
 * <p>The lowest levels are packed into {@linkplain Bucket buckets}. Each bucket is stored under a prefix that covers
 * its keys, so every membership that matches a route's key is in a bucket whose prefix covers that key.
 *
 * <p>Key lengths fall into <em>bands</em> of 32, counted back from the length of a whole key. A key is in the bucket
 * with the longest covering prefix in its band. A bucket splits when it is full, and joins its sibling when both are
 * small.
 */
final class MembershipTrie {
    /** The length of a full bucket. A larger one is slower to scan and copy; a smaller one costs more memory. */
    private static final int FULL = 384;

    /** Less than full, or a key that comes and goes would split and join each time. */
    private static final int MAX_JOINED = FULL * 3 / 4;

    private static final int BAND = Bucket.TAIL_BITS + 1;

    private final PrefixTrie.Editor<char[]> buckets = PrefixTrie.<char[]>empty().edit();
    private final int wholeLength;

    /** Kept only so that the compiler cannot leave out the reads of {@link #prefetch}. */
    @SuppressWarnings("UnusedVariable")
    private int fetched;

    MembershipTrie(int wholeLength) {
        this.wholeLength = wholeLength;
    }

    /** Returns false if the peer holds the key already. */
    boolean add(Prefix key, int slot) {
        return update(key, slot, true);
    }

    /** Returns false if the peer did not hold the key. */
    boolean remove(Prefix key, int slot) {
        return update(key, slot, false);
    }

    private boolean update(Prefix key, int slot, boolean present) {
        Entry<char[]> old = bucketFor(key);
        char[] bucket = Bucket.with(old.value(), key, slot, present);
        if (bucket == old.value()) {
            return false;
        }
        if (present) {
            storeAndSplit(old.key(), bucket);
        } else {
            storeAndJoin(old.key(), bucket);
        }
        return true;
    }

    /** Brings the buckets of these keys into the processor's cache together, which is faster than one by one. */
    void prefetch(List<Prefix> keys) {
        for (Entry<char[]> bucket : buckets.longestMatches(keys)) {
            fetched += Bucket.fetch(bucket.value());
        }
    }

    /** Returns the buckets by their prefixes. */
    PrefixTrie<char[]> snapshot() {
        return buckets.snapshot();
    }

    private Entry<char[]> bucketFor(Prefix key) {
        int start = bandStart(key);
        Entry<char[]> longest = buckets.longestMatch(key);
        if (longest != null && longest.key().length() >= start) {
            return longest;
        }
        // As wide as can be without covering another bucket, whose queries would then have two buckets to scan.
        int length = Math.max(start, buckets.commonLength(key) + 1);
        return new Entry<>(key.truncate(Math.min(length, key.length())), Bucket.empty(start));
    }

    private void storeAndSplit(Prefix prefix, char[] bucket) {
        if (bucket.length <= FULL || Bucket.count(bucket) == 1) {
            store(prefix, bucket);
            return;
        }
        store(prefix, Bucket.only(bucket, prefix));
        for (boolean bit : new boolean[] {false, true}) {
            char[] half = Bucket.half(bucket, prefix, bit);
            // An empty half is left out, as its prefix may have a bucket already.
            if (Bucket.count(half) > 0) {
                storeAndSplit(prefix.append(bit), half);
            }
        }
    }

    private void storeAndJoin(Prefix prefix, char[] bucket) {
        store(prefix, bucket);
        if (bucket.length <= MAX_JOINED / 2 && prefix.length() > bandStart(prefix)) {
            joinHalves(prefix.truncate(prefix.length() - 1));
        }
    }

    private void joinHalves(Prefix prefix) {
        char[] zeros = buckets.get(prefix.append(false));
        char[] ones = buckets.get(prefix.append(true));
        if (zeros == null || ones == null || zeros.length + ones.length > MAX_JOINED || isTaken(prefix)) {
            return;
        }
        buckets.remove(prefix.append(false));
        buckets.remove(prefix.append(true));
        storeAndJoin(prefix, Bucket.join(zeros, ones));
    }

    /** A new bucket there would replace another, or hide a key in the bucket of a shorter prefix. */
    private boolean isTaken(Prefix prefix) {
        return buckets.get(prefix) != null
                || Bucket.count(Bucket.only(bucketFor(prefix).value(), prefix)) > 0;
    }

    private void store(Prefix prefix, char[] bucket) {
        if (Bucket.count(bucket) == 0) {
            buckets.remove(prefix);
        } else {
            buckets.put(prefix, bucket);
        }
    }

    private int bandStart(Prefix key) {
        return Math.max(0, wholeLength - (wholeLength - key.length()) / BAND * BAND - Bucket.TAIL_BITS);
    }
}
