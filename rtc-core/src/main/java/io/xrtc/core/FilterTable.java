package io.xrtc.core;

import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixMap;
import io.xrtc.trie.PrefixTrie;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The memberships of one peer in one form. Only the writer uses it. It adds the peer to the shared {@link
 * MembershipTrie} and removes it, and keeps what that trie cannot tell: which keys the peer holds, in a {@link
 * FilterIndex}, and which NLRI and path IDs each key stands for.
 *
 * <p>A change takes the version of the first snapshot that is to show it, and the stem of its key as far as it is known.
 */
final class FilterTable {
    private static final PrefixTrie<int[]> NO_EXPLICIT_ENTRIES = PrefixTrie.empty();

    private final Peer peer;
    private final Form form;
    private final MatchKeys keys;
    private final MembershipTrie trie;
    private final FilterIndex index;

    /** Most peers never need any. */
    private @Nullable ExplicitEntries explicit;

    private long[] publishedIndex = IndexTable.EMPTY;
    private boolean unpublished;

    FilterTable(Peer peer, Form form, MatchKeys keys, MembershipTrie trie, StemTable stems) {
        this.peer = peer;
        this.form = form;
        this.keys = keys;
        this.trie = trie;
        this.index = new FilterIndex(stems, MatchKeys.wholeLength(form));
    }

    /** Returns the key under which a snapshot stores a peer's {@link PublishedTable}. */
    static Prefix snapshotKey(Peer peer, Form form) {
        return Prefix.of(index(peer, form), 0, 0, 0, 64);
    }

    /** Numbers the tables, two to a peer slot. */
    static int index(Peer peer, Form form) {
        return 2 * peer.slot + (form == Form.RTC ? 0 : 1);
    }

    /** Returns true if the entry, which has this key, is new. */
    boolean announce(Prefix key, Stem stem, Membership membership, int pathId, long version) {
        boolean added = setKey(key, stem, true, version);
        if (explicit != null && explicit.has(key)) {
            return explicit.add(key, membership.nlri(), pathId);
        }
        if (isPlain(membership, pathId, key)) {
            return added;
        }
        explicit = explicit == null ? new ExplicitEntries() : explicit;
        if (!added) {
            explicit.add(key, keys.plainNlri(form, key), 0);
        }
        return explicit.add(key, membership.nlri(), pathId);
    }

    /** Returns true if the entry was there, and is gone. */
    boolean withdraw(Prefix key, Stem stem, Membership membership, int pathId, long version) {
        if (explicit == null || !explicit.has(key)) {
            return isPlain(membership, pathId, key) && setKey(key, stem, false, version);
        }
        return explicit.remove(key, membership.nlri(), pathId)
                && (explicit.has(key) || setKey(key, stem, false, version));
    }

    /** Removes all the peer's keys from the trie. The table must not be used afterwards. */
    void close(long version) {
        peer.setIndex(form, IndexTable.CLOSED);
        index.close(key -> trie.change(key, peer.slot, false, version));
    }

    Prefix snapshotKey() {
        return snapshotKey(peer, form);
    }

    /**
     * Notes a change, and returns true for the first one since {@link #publish} that needs a new {@link PublishedTable}.
     * Most do not, as they are made in place.
     */
    boolean markChanged() {
        boolean first = !unpublished && (index.table() != publishedIndex || explicit != null);
        unpublished |= first;
        return first;
    }

    PublishedTable publish() {
        unpublished = false;
        publishedIndex = index.table();
        peer.setIndex(form, publishedIndex);
        return new PublishedTable(publishedIndex, explicit == null ? NO_EXPLICIT_ENTRIES : explicit.snapshot());
    }

    /** Returns false if the peer held the key already, or lacked it already. */
    private boolean setKey(Prefix key, Stem stem, boolean present, long version) {
        boolean changed = index.set(key, stem, present, version);
        if (changed) {
            trie.change(key, peer.slot, present, version);
        }
        return changed;
    }

    private boolean isPlain(Membership membership, int pathId, Prefix key) {
        return pathId == 0 && keys.plainNlri(form, key).equals(membership.nlri());
    }

    /** The table as a snapshot has it. Later snapshots may share it, so the index is read at the snapshot's version. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared, and shares the index to avoid a copy.
    record PublishedTable(long[] index, PrefixTrie<int[]> explicit) {
        static final PublishedTable NONE = new PublishedTable(IndexTable.EMPTY, NO_EXPLICIT_ENTRIES);

        List<Membership> memberships(Form form, MatchKeys keys, Collection<Prefix> heldKeys) {
            List<Membership> memberships = new ArrayList<>(heldKeys.size());
            Set<Prefix> explicitKeys = new HashSet<>();
            for (PrefixMap.Entry<int[]> entry : explicit) {
                Membership membership = Membership.of(form, entry.key());
                memberships.add(membership);
                explicitKeys.add(keys.of(membership));
            }
            for (Prefix key : heldKeys) {
                if (!explicitKeys.contains(key)) {
                    memberships.add(Membership.of(form, keys.plainNlri(form, key)));
                }
            }
            return memberships;
        }
    }

    /**
     * The entries that cannot be rebuilt from their match keys.
     *
     * <p>The origin AS, the T bits and the path ID are part of an entry's identity, but not of its key. Nearly always a
     * key has one entry, the {@linkplain MatchKeys#plainNlri plain} one, and nothing is stored for it here. Otherwise
     * all the key's entries are listed here, and the peer holds the key until the last one is withdrawn.
     */
    private static final class ExplicitEntries {
        private static final int[] NO_PATHS = {};

        private final PrefixTrie.Editor<int[]> pathsByNlri =
                PrefixTrie.<int[]>empty().edit();
        private final Map<Prefix, Integer> entriesByKey = new HashMap<>();

        boolean has(Prefix key) {
            return entriesByKey.containsKey(key);
        }

        /** Returns true if the entry is new. */
        boolean add(Prefix key, Prefix nlri, int pathId) {
            int[] paths = paths(nlri);
            if (Arrays.stream(paths).noneMatch(id -> id == pathId)) {
                int[] more = Arrays.copyOf(paths, paths.length + 1);
                more[paths.length] = pathId;
                pathsByNlri.put(nlri, more);
            }
            if (paths.length == 0) {
                entriesByKey.merge(key, 1, Integer::sum);
            }
            return paths.length == 0;
        }

        /** Returns true if that was the entry's last path. */
        boolean remove(Prefix key, Prefix nlri, int pathId) {
            int[] paths = paths(nlri);
            int[] rest = Arrays.stream(paths).filter(id -> id != pathId).toArray();
            if (rest.length == paths.length) {
                return false;
            }
            if (rest.length > 0) {
                pathsByNlri.put(nlri, rest);
                return false;
            }
            pathsByNlri.remove(nlri);
            entriesByKey.computeIfPresent(key, (same, count) -> count == 1 ? null : count - 1);
            return true;
        }

        PrefixTrie<int[]> snapshot() {
            return pathsByNlri.snapshot();
        }

        private int[] paths(Prefix nlri) {
            int[] paths = pathsByNlri.get(nlri);
            return paths == null ? NO_PATHS : paths;
        }
    }
}
