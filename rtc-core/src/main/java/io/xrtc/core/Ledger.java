package io.xrtc.core;

import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixTrie;
import org.jspecify.annotations.Nullable;

/**
 * The writer's account of one peer in one form. It puts the peer into the shared trie and takes it out, and keeps the
 * two things that the trie cannot say: where the peer stands, and which entries stand behind a key.
 */
final class Ledger {
    private static final PrefixTrie<int[]> NOTHING_SPELLED = PrefixTrie.empty();

    private final Form form;
    private final int slot;
    private final Prefix place;
    private final MatchKeys keys;
    private final Askers askers;
    private final KeyLog log = new KeyLog();

    /** Most peers never need any. */
    private @Nullable Spellings spellings;

    private boolean unpublished;

    Ledger(Peer peer, Form form, MatchKeys keys, Askers askers) {
        this.form = form;
        this.slot = peer.slot;
        this.place = Holdings.place(peer, form);
        this.keys = keys;
        this.askers = askers;
    }

    /** Returns true if the entry, which has this key, is new. */
    boolean announce(Prefix key, Membership membership, int pathId) {
        boolean joined = join(key);
        if (spellings != null && spellings.has(key)) {
            return spellings.add(key, membership.nlri(), pathId);
        }
        if (isPlain(membership, pathId, key)) {
            return joined;
        }
        spellings = spellings == null ? new Spellings() : spellings;
        if (!joined) {
            spellings.add(key, keys.plainNlri(form, key), 0);
        }
        return spellings.add(key, membership.nlri(), pathId);
    }

    /** Returns true if the entry was there, and is gone. */
    boolean withdraw(Prefix key, Membership membership, int pathId) {
        if (spellings == null || !spellings.has(key)) {
            return isPlain(membership, pathId, key) && leave(key);
        }
        return spellings.remove(key, membership.nlri(), pathId) && (spellings.has(key) || leave(key));
    }

    /** Takes the peer out of the trie. The ledger is of no use afterwards. */
    void close() {
        KeyLog.heldIn(log.array(), log.length()).forEach(key -> askers.remove(key, slot));
    }

    int size() {
        return log.held() + (spellings == null ? 0 : spellings.surplus());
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
        return new Holdings(
                log.array(), log.length(), spellings == null ? NOTHING_SPELLED : spellings.snapshot(), size());
    }

    /** Returns false if the peer was there already. */
    private boolean join(Prefix key) {
        boolean joined = askers.add(key, slot);
        if (joined) {
            log.joined(key);
        }
        return joined;
    }

    /** Returns false if the peer was not there. */
    private boolean leave(Prefix key) {
        boolean left = askers.remove(key, slot);
        if (left) {
            log.left(key);
        }
        return left;
    }

    private boolean isPlain(Membership membership, int pathId, Prefix key) {
        return pathId == 0 && keys.plainNlri(form, key).equals(membership.nlri());
    }
}
