package io.xrtc.core;

import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixMap.Entry;
import io.xrtc.trie.PrefixTrie;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The memberships of all peers in one form, as a trie from {@linkplain MatchKeys match key} to the peers that hold it.
 * Only the writer uses it; readers get its {@link #snapshot}, and read that at their version.
 *
 * <p>The lowest levels are packed into {@linkplain Bucket buckets}. Each bucket is stored under a prefix that covers
 * its keys, so every membership that matches a route's key is in a bucket whose prefix covers that key.
 *
 * <p>A key is in the bucket with the longest covering prefix in its {@linkplain KeyTail band}. When a bucket is packed
 * anew, it splits if it is full, and joins its sibling if both are small.
 */
final class MembershipTrie {
    /** The length of a full bucket. A larger one is slower to scan and copy; a smaller one costs more memory. */
    private static final int FULL = 384;

    /** Less than full, or a key that comes and goes would split and join each time. */
    private static final int MAX_JOINED = FULL * 3 / 4;

    private final PrefixTrie.Editor<Bucket> buckets = PrefixTrie.<Bucket>empty().edit();
    private final PackedKeys.Editor editor = new PackedKeys.Editor();
    private final int wholeLength;

    MembershipTrie(int wholeLength) {
        this.wholeLength = wholeLength;
    }

    /** From this version on, the peer holds a key that it lacked, or lacks one that it held. */
    void change(Prefix key, int slot, boolean present, long version) {
        Entry<Bucket> place = existingBucket(key);
        if (place == null) {
            place = addBucket(key);
        }
        Bucket bucket = place.value();
        bucket.append(key, slot, present, version);
        if (!bucket.needsPacking()) {
            return;
        }
        char[] keys = bucket.packed(editor);
        storeAndSplit(place.key(), keys);
        if (!present) {
            joinIfSmall(place.key(), keys);
        }
    }

    /** Brings what a change of these keys needs into the processor's cache, together. The result means nothing. */
    long fetch(List<Prefix> keys) {
        long sum = 0;
        for (Entry<Bucket> place : buckets.longestMatches(keys)) {
            sum += place.value().fetch();
        }
        return sum;
    }

    /** Returns the buckets by their prefixes. */
    PrefixTrie<Bucket> snapshot() {
        return buckets.snapshot();
    }

    private @Nullable Entry<Bucket> existingBucket(Prefix key) {
        Entry<Bucket> longest = buckets.longestMatch(key);
        return longest != null && longest.key().length() >= KeyTail.start(key, wholeLength) ? longest : null;
    }

    private Entry<Bucket> addBucket(Prefix key) {
        int start = KeyTail.start(key, wholeLength);
        // As wide as can be without covering another bucket, whose queries would then have two buckets to scan.
        int length = Math.max(start, buckets.commonLength(key) + 1);
        var added = new Entry<>(key.truncate(Math.min(length, key.length())), new Bucket(PackedKeys.empty(start)));
        buckets.put(added.key(), added.value());
        return added;
    }

    private void storeAndSplit(Prefix prefix, char[] keys) {
        if (keys.length <= FULL || PackedKeys.count(keys) == 1) {
            store(prefix, keys);
            return;
        }
        store(prefix, PackedKeys.only(keys, prefix));
        for (boolean bit : new boolean[] {false, true}) {
            char[] half = PackedKeys.half(keys, prefix, bit);
            // An empty half is left out, as its prefix may have a bucket already.
            if (PackedKeys.count(half) > 0) {
                storeAndSplit(prefix.append(bit), half);
            }
        }
    }

    private void joinIfSmall(Prefix prefix, char[] keys) {
        if (keys.length <= MAX_JOINED / 2 && prefix.length() > KeyTail.start(prefix, wholeLength)) {
            joinHalves(prefix.truncate(prefix.length() - 1));
        }
    }

    private void joinHalves(Prefix prefix) {
        Bucket zeros = buckets.get(prefix.append(false));
        Bucket ones = buckets.get(prefix.append(true));
        if (zeros == null
                || ones == null
                || zeros.packedLength() + ones.packedLength() > MAX_JOINED
                || isTaken(prefix)) {
            return;
        }
        buckets.remove(prefix.append(false));
        buckets.remove(prefix.append(true));
        char[] keys = PackedKeys.join(zeros.packed(editor), ones.packed(editor));
        store(prefix, keys);
        joinIfSmall(prefix, keys);
    }

    /** A new bucket there would replace another, or hide a key in the bucket of a shorter prefix. */
    private boolean isTaken(Prefix prefix) {
        Entry<Bucket> above = existingBucket(prefix);
        return above != null
                && (above.key().equals(prefix)
                        || PackedKeys.count(PackedKeys.only(above.value().packed(editor), prefix)) > 0);
    }

    private void store(Prefix prefix, char[] keys) {
        if (PackedKeys.count(keys) == 0) {
            buckets.remove(prefix);
        } else {
            buckets.put(prefix, new Bucket(keys));
        }
    }
}
