package io.xrtc.core;

import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixMap;
import io.xrtc.trie.PrefixTrie;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A {@link Ledger} as one snapshot shows it. Immutable: the ledger writes to the log only past {@code logged}. */
final class Holdings {
    static final Holdings NONE = new Holdings(new byte[0], 0, PrefixTrie.empty(), 0);

    private final byte[] log;
    private final int logged;
    private final PrefixTrie<int[]> spelledOut;
    private final int size;

    Holdings(byte[] log, int logged, PrefixTrie<int[]> spelledOut, int size) {
        this.log = log;
        this.logged = logged;
        this.spelledOut = spelledOut;
        this.size = size;
    }

    /** Returns the key under which a snapshot files a peer's holdings. */
    static Prefix place(Peer peer, Form form) {
        return Prefix.of(index(peer, form), 0, 0, 0, 64);
    }

    /** Numbers the holdings, two to a slot. */
    static int index(Peer peer, Form form) {
        return 2 * peer.slot + (form == Form.RTC ? 0 : 1);
    }

    int size() {
        return size;
    }

    /** Returns the keys under which the peer stands in the trie. */
    Collection<Prefix> heldKeys() {
        return KeyLog.heldIn(log, logged);
    }

    List<Membership> memberships(Form form, MatchKeys keys) {
        List<Membership> memberships = new ArrayList<>(size);
        Set<Prefix> spelledKeys = new HashSet<>();
        for (PrefixMap.Entry<int[]> entry : spelledOut) {
            Membership membership = Membership.of(form, entry.key());
            memberships.add(membership);
            spelledKeys.add(keys.of(membership));
        }
        for (Prefix key : heldKeys()) {
            if (!spelledKeys.contains(key)) {
                memberships.add(Membership.of(form, keys.plainNlri(form, key)));
            }
        }
        return memberships;
    }
}
