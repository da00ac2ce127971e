package io.xrtc.core;

import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixMap.Entry;
import io.xrtc.trie.PrefixMap.Matcher;
import io.xrtc.trie.PrefixTrie;

/**
 * The {@link MembershipTrie} of each form at one version. Its answers never change: it ignores the later edits in the
 * buckets that it shares. It is its own matcher, so that a walk captures nothing.
 */
record TrieSnapshot(PrefixTrie<Bucket> rtc, PrefixTrie<Bucket> extraRtc, long version)
        implements Matcher<Bucket, Peer> {
    private static final Matcher<Bucket, PeerSet> COLLECT = (bucket, key, audience) -> {
        bucket.collect(key, audience);
        return false;
    };

    /** Tells whether the peer holds a key that covers this one. */
    boolean matches(Form form, Prefix key, Peer peer) {
        return buckets(form).anyCovering(key, peer, this);
    }

    @Override
    public boolean matches(Bucket bucket, Prefix key, Peer peer) {
        return bucket.matches(key, peer.slot, version);
    }

    /** Tells whether the peer holds just this key. */
    boolean holds(Form form, Prefix key, Peer peer) {
        Entry<Bucket> longest = buckets(form).longestMatch(key);
        return longest != null
                && longest.key().length() >= KeyTail.start(key, MatchKeys.wholeLength(form))
                && longest.value().holds(key, peer.slot, version);
    }

    /** Adds the peers that hold a key that covers this one. */
    void collect(Form form, Prefix key, PeerSet audience) {
        buckets(form).anyCovering(key, audience, COLLECT);
    }

    private PrefixTrie<Bucket> buckets(Form form) {
        return form == Form.RTC ? rtc : extraRtc;
    }
}
