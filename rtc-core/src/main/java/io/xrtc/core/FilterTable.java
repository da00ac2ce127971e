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
 * MembershipTrie} and removes it, and keeps what that trie cannot tell: which keys the peer holds, and which NLRI and
 * path IDs each key stands for.
 */
final class FilterTable {
    private static final PrefixTrie<int[]> NO_EXPLICIT_ENTRIES = PrefixTrie.empty();

    private final Form form;
    private final int slot;
    private final Prefix snapshotKey;
    private final MatchKeys keys;
    private final MembershipTrie trie;
    private final KeyLog log = new KeyLog();

    /** Most peers never need any. */
    private @Nullable ExplicitEntries explicit;

    private boolean unpublished;

    FilterTable(Peer peer, Form form, MatchKeys keys, MembershipTrie trie) {
        this.form = form;
        this.slot = peer.slot;
        this.snapshotKey = snapshotKey(peer, form);
        this.keys = keys;
        this.trie = trie;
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
    boolean announce(Prefix key, Membership membership, int pathId) {
        boolean added = addKey(key);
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
    boolean withdraw(Prefix key, Membership membership, int pathId) {
        if (explicit == null || !explicit.has(key)) {
            return isPlain(membership, pathId, key) && removeKey(key);
        }
        return explicit.remove(key, membership.nlri(), pathId) && (explicit.has(key) || removeKey(key));
    }

    /** Removes all the peer's keys from the trie. The table must not be used afterwards. */
    void close() {
        KeyLog.heldIn(log.array(), log.length()).forEach(key -> trie.remove(key, slot));
    }

    int size() {
        return log.held() + (explicit == null ? 0 : explicit.surplus());
    }

    Prefix snapshotKey() {
        return snapshotKey;
    }

    /** Notes a change, and returns true for the first one since {@link #publish}. */
    boolean markChanged() {
        boolean first = !unpublished;
        unpublished = true;
        return first;
    }

    PublishedTable publish() {
        unpublished = false;
        return new PublishedTable(
                log.array(), log.length(), explicit == null ? NO_EXPLICIT_ENTRIES : explicit.snapshot(), size());
    }

    /** Returns false if the peer held the key already. */
    private boolean addKey(Prefix key) {
        boolean added = trie.add(key, slot);
        if (added) {
            log.add(key);
        }
        return added;
    }

    /** Returns false if the peer did not hold the key. */
    private boolean removeKey(Prefix key) {
        boolean removed = trie.remove(key, slot);
        if (removed) {
            log.remove(key);
        }
        return removed;
    }

    private boolean isPlain(Membership membership, int pathId, Prefix key) {
        return pathId == 0 && keys.plainNlri(form, key).equals(membership.nlri());
    }

    /** The table as one snapshot shows it. Immutable, since the log is written only past {@code logged}. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared, and shares the log to avoid a copy.
    record PublishedTable(byte[] log, int logged, PrefixTrie<int[]> explicit, int size) {
        static final PublishedTable NONE = new PublishedTable(new byte[0], 0, PrefixTrie.empty(), 0);

        /** Returns the keys that the peer holds in the trie. */
        Collection<Prefix> heldKeys() {
            return KeyLog.heldIn(log, logged);
        }

        List<Membership> memberships(Form form, MatchKeys keys) {
            List<Membership> memberships = new ArrayList<>(size);
            Set<Prefix> explicitKeys = new HashSet<>();
            for (PrefixMap.Entry<int[]> entry : explicit) {
                Membership membership = Membership.of(form, entry.key());
                memberships.add(membership);
                explicitKeys.add(keys.of(membership));
            }
            for (Prefix key : heldKeys()) {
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

        /** Returns how many more entries there are than keys. */
        int surplus() {
            return pathsByNlri.size() - entriesByKey.size();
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
