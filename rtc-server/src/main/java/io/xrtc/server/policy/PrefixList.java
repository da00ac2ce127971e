package io.xrtc.server.policy;

import io.xrtc.trie.PrefixTrie;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prefix ranges in a trie, so that a long list costs a route no more than a short one. */
public final class PrefixList {
    public static final PrefixList EMPTY = new PrefixList(List.of());

    private final List<PrefixRange> ranges;

    /** The lengths that match under each prefix. */
    private final PrefixTrie<BitSet> lengths;

    private final int hash;

    public PrefixList(List<PrefixRange> ranges) {
        PrefixTrie.Editor<BitSet> trie = PrefixTrie.<BitSet>empty().edit();
        for (PrefixRange range : ranges) {
            var allowed = new BitSet();
            allowed.set(range.minLength(), range.maxLength() + 1);
            BitSet earlier = trie.put(range.key(), allowed);
            if (earlier != null) {
                allowed.or(earlier);
            }
        }
        this.ranges = List.copyOf(ranges);
        this.lengths = trie.snapshot();
        this.hash = this.ranges.hashCode();
    }

    public List<PrefixRange> ranges() {
        return ranges;
    }

    boolean isEmpty() {
        return ranges.isEmpty();
    }

    /** Tells whether a range has the prefix. An address of no octets is in none. */
    boolean contains(byte[] address, int bits) {
        return lengths.covering(PrefixRange.keyOf(address, bits)).stream()
                .anyMatch(entry -> entry.value().get(bits));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PrefixList that && hash == that.hash && ranges.equals(that.ranges);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
