package io.xrtc.core;

import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixMap;
import io.xrtc.trie.PrefixTrie;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The writer's account of one peer in one form. It puts the peer into the shared trie and takes it out, and keeps the
 * two things that the trie cannot say.
 *
 * <p><b>Where the peer stands.</b> A log of keys lets it leave, and its table be listed, without a walk of the whole
 * trie. The log only grows, so snapshots share it; a withdrawn key stays until enough have gathered to be worth a
 * rewrite.
 *
 * <p><b>Which entries stand behind a key.</b> The origin AS, the T bits and the path ID are part of an entry's
 * identity, but not of its key. Nearly always a key has one entry, the plain one, and the peer's slot in the trie says
 * all. Otherwise all the key's entries are spelled out here, and the slot stays until the last one goes.
 */
final class Ledger {
    private static final int[] NO_PATHS = {};
    private static final int SLACK = 8;

    private final Form form;
    private final int slot;
    private final Prefix place;
    private final MatchKeys keys;
    private final PrefixTrie.Editor<char[]> askers;

    private Prefix[] log = {};
    private int logged;
    private int liveKeys;

    /** From NLRI to its path IDs. */
    private final PrefixTrie.Editor<int[]> spelledOut =
            PrefixTrie.<int[]>empty().edit();

    /** From a key to the number of its NLRI that are spelled out. */
    private final Map<Prefix, Integer> spelledPerKey = new HashMap<>();

    private boolean unpublished;

    Ledger(Peer peer, Form form, MatchKeys keys, PrefixTrie.Editor<char[]> askers) {
        this.form = form;
        this.slot = peer.slot;
        this.place = Holdings.place(peer, form);
        this.keys = keys;
        this.askers = askers;
    }

    /** Returns true if the entry is new. */
    boolean announce(Membership membership, int pathId) {
        Prefix key = keys.of(membership);
        PrefixMap.Entry<char[]> entry = askers.entry(key);
        boolean held = holds(entry);
        if (!held) {
            join(key, entry);
        }
        if (!isSpelledOut(key)) {
            if (isPlain(membership, pathId, key)) {
                return !held;
            }
            if (held) {
                spell(key, keys.plainNlri(form, key), 0);
            }
        }
        return spell(key, membership.nlri(), pathId);
    }

    /** Returns true if the entry was there, and is gone. */
    boolean withdraw(Membership membership, int pathId) {
        Prefix key = keys.of(membership);
        boolean gone = isSpelledOut(key) ? unspell(key, membership.nlri(), pathId) : isPlain(membership, pathId, key);
        if (!gone || isSpelledOut(key)) {
            return gone;
        }
        boolean left = leave(key);
        if (logged > 2 * liveKeys + SLACK) {
            rewriteLog();
        }
        return left;
    }

    /** Takes the peer out of the trie. */
    void close() {
        for (int i = 0; i < logged; i++) {
            leave(log[i]);
        }
    }

    int size() {
        return liveKeys - spelledPerKey.size() + spelledOut.size();
    }

    Prefix place() {
        return place;
    }

    /** Notes a change, and returns true for the first one since {@link #publish}. */
    boolean touch() {
        boolean first = !unpublished;
        unpublished = true;
        return first;
    }

    Holdings publish() {
        unpublished = false;
        return new Holdings(log, logged, spelledOut.snapshot(), size());
    }

    private boolean holds(PrefixMap.@Nullable Entry<char[]> entry) {
        return entry != null && PeerSlots.contains(entry.value(), slot);
    }

    private void join(Prefix key, PrefixMap.@Nullable Entry<char[]> entry) {
        askers.put(key, PeerSlots.with(entry == null ? PeerSlots.NONE : entry.value(), slot));
        if (logged == log.length) {
            log = Arrays.copyOf(log, logged + logged / 4 + SLACK);
        }
        // The trie's own instance, so that a key costs its memory once however many peers hold it.
        log[logged++] = entry == null ? key : entry.key();
        liveKeys++;
    }

    private boolean leave(Prefix key) {
        char[] peers = askers.get(key);
        if (peers == null || !PeerSlots.contains(peers, slot)) {
            return false;
        }
        if (PeerSlots.size(peers) == 1) {
            askers.remove(key);
        } else {
            askers.put(key, PeerSlots.without(peers, slot));
        }
        liveKeys--;
        return true;
    }

    private void rewriteLog() {
        List<Prefix> live = new Holdings(log, logged, PrefixTrie.empty(), liveKeys).liveKeys(askers, slot);
        log = live.toArray(new Prefix[0]);
        logged = log.length;
    }

    private boolean isPlain(Membership membership, int pathId, Prefix key) {
        return pathId == 0 && keys.plainNlri(form, key).equals(membership.nlri());
    }

    private boolean isSpelledOut(Prefix key) {
        return !spelledPerKey.isEmpty() && spelledPerKey.containsKey(key);
    }

    private boolean spell(Prefix key, Prefix nlri, int pathId) {
        int[] paths = paths(nlri);
        if (Arrays.stream(paths).noneMatch(id -> id == pathId)) {
            int[] more = Arrays.copyOf(paths, paths.length + 1);
            more[paths.length] = pathId;
            spelledOut.put(nlri, more);
        }
        if (paths.length == 0) {
            spelledPerKey.merge(key, 1, Integer::sum);
        }
        return paths.length == 0;
    }

    private boolean unspell(Prefix key, Prefix nlri, int pathId) {
        int[] paths = paths(nlri);
        int[] rest = Arrays.stream(paths).filter(id -> id != pathId).toArray();
        if (rest.length == paths.length) {
            return false;
        }
        if (rest.length > 0) {
            spelledOut.put(nlri, rest);
            return false;
        }
        spelledOut.remove(nlri);
        spelledPerKey.computeIfPresent(key, (same, count) -> count == 1 ? null : count - 1);
        return true;
    }

    private int[] paths(Prefix nlri) {
        int[] paths = spelledOut.get(nlri);
        return paths == null ? NO_PATHS : paths;
    }
}
