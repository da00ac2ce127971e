package io.xrtc.core;

import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixMap.Entry;
import io.xrtc.trie.PrefixTrie;
import java.util.List;

/**
 * The writer's side of a form's trie: who asks for which key. The trie's lowest levels are packed into
 * {@linkplain Bucket buckets}, each filed under a <em>stem</em> that covers its keys, so the buckets under the stems that
 * cover a route's key hold all who ask for it.
 *
 * <p>Lengths fall into <em>bands</em> of 32, counted back from that of a whole key. A key is in the bucket of the
 * longest stem of its band that covers it. A bucket splits when it is full, and joins its sibling when both are small.
 */
final class Askers {
    /** The places in a full bucket. A larger one takes longer to scan and to copy, and a smaller one more memory. */
    private static final int FULL = 384;

    /** Less than full, or a key that comes and goes would split and join each time. */
    private static final int ROOMY = FULL * 3 / 4;

    private static final int BAND = Bucket.TAIL_BITS + 1;

    private final PrefixTrie.Editor<char[]> buckets = PrefixTrie.<char[]>empty().edit();
    private final int wholeLength;

    /** Kept only so that the compiler cannot leave out the reads of {@link #prefetch}. */
    @SuppressWarnings("UnusedVariable")
    private int fetched;

    Askers(int wholeLength) {
        this.wholeLength = wholeLength;
    }

    /** Returns false if the peer asked for the key already. */
    boolean add(Prefix key, int slot) {
        Entry<char[]> home = home(key);
        char[] bucket = Bucket.with(home.value(), key, slot, true);
        if (bucket == home.value()) {
            return false;
        }
        storeGrown(home.key(), bucket);
        return true;
    }

    /** Returns false if the peer did not ask for the key. */
    boolean remove(Prefix key, int slot) {
        Entry<char[]> home = home(key);
        char[] bucket = Bucket.with(home.value(), key, slot, false);
        if (bucket == home.value()) {
            return false;
        }
        storeShrunk(home.key(), bucket);
        return true;
    }

    /** Brings the buckets of these keys into the processor's cache together, which is faster than one by one. */
    void prefetch(List<Prefix> keys) {
        for (Entry<char[]> home : buckets.longestMatches(keys)) {
            fetched += Bucket.fetch(home.value());
        }
    }

    /** Returns the buckets by their stems. */
    PrefixTrie<char[]> snapshot() {
        return buckets.snapshot();
    }

    private Entry<char[]> home(Prefix key) {
        int start = bandStart(key);
        Entry<char[]> longest = buckets.longestMatch(key);
        if (longest != null && longest.key().length() >= start) {
            return longest;
        }
        // As wide as can be without covering another stem, whose queries would then have two buckets to scan.
        int length = Math.max(start, buckets.commonLength(key) + 1);
        return new Entry<>(key.truncate(Math.min(length, key.length())), Bucket.empty(start));
    }

    private void storeGrown(Prefix stem, char[] bucket) {
        if (bucket.length <= FULL || Bucket.count(bucket) == 1) {
            store(stem, bucket);
            return;
        }
        store(stem, Bucket.only(bucket, stem));
        for (boolean bit : new boolean[] {false, true}) {
            char[] half = Bucket.half(bucket, stem, bit);
            // An empty half is left out, as its stem may have a bucket already.
            if (Bucket.count(half) > 0) {
                storeGrown(stem.append(bit), half);
            }
        }
    }

    private void storeShrunk(Prefix stem, char[] bucket) {
        store(stem, bucket);
        if (bucket.length <= ROOMY / 2 && stem.length() > bandStart(stem)) {
            joinUnder(stem.truncate(stem.length() - 1));
        }
    }

    private void joinUnder(Prefix stem) {
        char[] zeros = buckets.get(stem.append(false));
        char[] ones = buckets.get(stem.append(true));
        if (zeros == null || ones == null || zeros.length + ones.length > ROOMY || isTaken(stem)) {
            return;
        }
        buckets.remove(stem.append(false));
        buckets.remove(stem.append(true));
        storeShrunk(stem, Bucket.join(zeros, ones));
    }

    /** A new bucket there would replace another, or hide a key that is filed under a shorter stem. */
    private boolean isTaken(Prefix stem) {
        return buckets.get(stem) != null || Bucket.count(Bucket.only(home(stem).value(), stem)) > 0;
    }

    private void store(Prefix stem, char[] bucket) {
        if (Bucket.count(bucket) == 0) {
            buckets.remove(stem);
        } else {
            buckets.put(stem, bucket);
        }
    }

    private int bandStart(Prefix key) {
        return Math.max(0, wholeLength - (wholeLength - key.length()) / BAND * BAND - Bucket.TAIL_BITS);
    }
}
