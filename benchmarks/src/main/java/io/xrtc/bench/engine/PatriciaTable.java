package io.xrtc.bench.engine;

import io.xrtc.trie.Prefix;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.collections4.trie.PatriciaTrie;
import org.jspecify.annotations.Nullable;

/**
 * A baseline: Commons Collections' PatriciaTrie, shared by all peers. Not thread-safe.
 *
 * <p>That trie takes strings, and cannot list the prefixes of a key. So a membership is stored under its <em>stem</em>,
 * the whole chars of its bits, with the few bits that are left in the value. A query takes one look-up for each stem
 * length in use, longest first, and stops at a hit: at most two in the workload, where one for each prefix length would
 * be 17.
 */
final class PatriciaTable {
    /** A membership's bits: whole chars, then fewer than 16 more, from the top of the tail. */
    record StemKey(String stem, int tail, int tailMask) {}

    /** A route's bits, cut at each stem length in use. */
    record Probe(String stem, int tail, @Nullable Probe shorter) {}

    record StemEdit(int peer, StemKey key, boolean add) {}

    private static final class StemEntry {
        final int tail;
        final int tailMask;
        final BitSet peers = new BitSet();

        @Nullable
        StemEntry next;

        StemEntry(StemKey key) {
            tail = key.tail();
            tailMask = key.tailMask();
        }
    }

    /** One trie for each stem length, since the trie cannot tell a key from that key with a NUL after it. */
    private final List<PatriciaTrie<StemEntry>> tries = new ArrayList<>();

    private final int padding;

    PatriciaTable(Workload workload) {
        // Leading zeros make a whole NLRI end with a char.
        padding = -workload.form().maxLength() & 15;
        IntStream.rangeClosed(0, 16).forEach(length -> tries.add(new PatriciaTrie<>()));
        var keys = new HashMap<Prefix, StemKey>();
        workload.forEach((membership, peer) ->
                apply(new StemEdit(peer, keys.computeIfAbsent(membership.nlri(), this::key), true)));
    }

    StemEdit edit(Workload.MembershipChange change) {
        return new StemEdit(change.peer(), key(change.membership().nlri()), change.announce());
    }

    private StemKey key(Prefix nlri) {
        int bits = padding + nlri.length();
        String chars = chars(nlri);
        return new StemKey(chars.substring(0, bits / 16), chars.charAt(bits / 16), 0xFFFF0000 >>> bits % 16 & 0xFFFF);
    }

    Probe probe(Prefix nlri) {
        String chars = chars(nlri);
        int whole = (padding + nlri.length()) / 16;
        Probe shorter = null;
        for (int length = 0; length < whole; length++) {
            if (!tries.get(length).isEmpty()) {
                shorter = new Probe(chars.substring(0, length), chars.charAt(length), shorter);
            }
        }
        return new Probe(chars.substring(0, whole), 0, shorter);
    }

    boolean permits(int peer, Probe longest) {
        for (Probe probe = longest; probe != null; probe = probe.shorter()) {
            for (StemEntry entry = trie(probe.stem()).get(probe.stem()); entry != null; entry = entry.next) {
                if ((probe.tail() & entry.tailMask) == entry.tail && entry.peers.get(peer)) {
                    return true;
                }
            }
        }
        return false;
    }

    void apply(StemEdit edit) {
        StemKey key = edit.key();
        StemEntry previous = null;
        StemEntry entry = trie(key.stem()).get(key.stem());
        for (; entry != null && !isFor(entry, key); entry = entry.next) {
            previous = entry;
        }
        if (entry == null) {
            entry = new StemEntry(key);
            link(key, previous, entry);
        }
        entry.peers.set(edit.peer(), edit.add());
        if (entry.peers.isEmpty()) {
            link(key, previous, entry.next);
        }
    }

    private void link(StemKey key, @Nullable StemEntry previous, @Nullable StemEntry next) {
        if (previous != null) {
            previous.next = next;
        } else if (next != null) {
            trie(key.stem()).put(key.stem(), next);
        } else {
            trie(key.stem()).remove(key.stem());
        }
    }

    private PatriciaTrie<StemEntry> trie(String stem) {
        return tries.get(stem.length());
    }

    private static boolean isFor(StemEntry entry, StemKey key) {
        return entry.tail == key.tail() && entry.tailMask == key.tailMask();
    }

    private String chars(Prefix nlri) {
        char[] chars = new char[17];
        for (int bit = 0; bit < nlri.length(); bit++) {
            if (nlri.bit(bit)) {
                chars[(padding + bit) / 16] |= (char) (0x8000 >>> (padding + bit) % 16);
            }
        }
        return new String(chars);
    }
}
