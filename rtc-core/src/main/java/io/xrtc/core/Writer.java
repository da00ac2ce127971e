package io.xrtc.core;

import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixTrie;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Applies requests to the tries, and turns each batch into a snapshot. One thread at a time. */
final class Writer {
    /** How many edits are applied together, so that their paths come from memory together. */
    private static final int GATHERED = 32;

    private final RtcEngine engine;
    private final Askers rtc = new Askers(MatchKeys.wholeLength(Form.RTC));
    private final Askers extraRtc = new Askers(MatchKeys.wholeLength(Form.EXTRA_RTC));
    private final PrefixTrie.Editor<Holdings> holdings =
            PrefixTrie.<Holdings>empty().edit();

    private @Nullable Peer[] peers = {};

    /** Two to a slot, one for each form; made at the first request in that form. */
    private @Nullable Ledger[] ledgers = {};

    /** Null while peers have come or gone since the last snapshot. */
    private @Nullable Roster roster;

    private final List<Request.Edit> gathered = new ArrayList<>();
    private final List<Prefix> gatheredKeys = new ArrayList<>();
    private final List<Ledger> touched = new ArrayList<>();
    private List<Change> changes = new ArrayList<>();
    private long size;

    Writer(RtcEngine engine) {
        this.engine = engine;
    }

    void apply(Request request) {
        if (request instanceof Request.Edit edit) {
            gather(edit);
        } else if (request instanceof Request.Replace replace) {
            replace.withdrawn().forEach(each -> gather(new Request.Edit(replace.peer(), each, 0, false)));
            replace.announced().forEach(each -> gather(new Request.Edit(replace.peer(), each, 0, true)));
        } else {
            applyGathered();
            if (request instanceof Request.Connect) {
                connect(request.peer());
            } else {
                disconnect(request.peer());
            }
        }
    }

    /** Ends the batch. */
    Publication finish(Snapshot before) {
        applyGathered();
        if (changes.isEmpty()) {
            return new Publication(before, before, List.of());
        }
        List<Change> batch = Collections.unmodifiableList(changes);
        changes = new ArrayList<>();
        return new Publication(before, snapshot(before.version() + 1), batch);
    }

    Snapshot snapshot(long version) {
        publishLedgers();
        if (roster == null) {
            roster = new Roster(peers.clone());
        }
        return new Snapshot(engine, version, size, roster, rtc.snapshot(), extraRtc.snapshot(), holdings.snapshot());
    }

    private void connect(Peer peer) {
        if (peer.slot >= peers.length) {
            peers = Arrays.copyOf(peers, (peer.slot | 63) + 1);
            ledgers = Arrays.copyOf(ledgers, 2 * peers.length);
        }
        peers[peer.slot] = peer;
        roster = null;
        changes.add(new Change.Connected(peer));
    }

    private void gather(Request.Edit edit) {
        gathered.add(edit);
        if (gathered.size() == GATHERED) {
            applyGathered();
        }
    }

    private void applyGathered() {
        for (Request.Edit edit : gathered) {
            gatheredKeys.add(engine.keys().of(edit.membership()));
        }
        if (gathered.size() > 1) {
            // Neighboring edits are mostly of one form. A key of the other just ends its walk early.
            askers(gathered.get(0).membership().form()).prefetch(gatheredKeys);
        }
        for (int i = 0; i < gathered.size(); i++) {
            edit(gathered.get(i), gatheredKeys.get(i));
        }
        gathered.clear();
        gatheredKeys.clear();
    }

    private void edit(Request.Edit edit, Prefix key) {
        Peer peer = edit.peer();
        Membership membership = edit.membership();
        if (peers[peer.slot] != peer) {
            // It lost a race with the peer's close, and the slot may be another's by now.
            return;
        }
        Ledger ledger = ledger(peer, membership.form());
        if (edit.announce() && ledger.announce(key, membership, edit.pathId())) {
            size++;
            changes.add(new Change.Gained(peer, membership));
        } else if (!edit.announce() && ledger.withdraw(key, membership, edit.pathId())) {
            size--;
            changes.add(new Change.Lost(peer, membership));
        }
        if (ledger.touch()) {
            touched.add(ledger);
        }
    }

    private void disconnect(Peer peer) {
        // First, so that nothing of this peer's is left to be published under its slot.
        publishLedgers();
        for (int i = 2 * peer.slot; i < 2 * peer.slot + 2; i++) {
            Ledger ledger = ledgers[i];
            if (ledger != null) {
                size -= ledger.size();
                ledger.close();
                holdings.remove(ledger.place());
                ledgers[i] = null;
            }
        }
        peers[peer.slot] = null;
        roster = null;
        changes.add(new Change.Disconnected(peer));
        engine.release(peer.slot);
    }

    private Ledger ledger(Peer peer, Form form) {
        int index = Holdings.index(peer, form);
        if (ledgers[index] == null) {
            ledgers[index] = new Ledger(peer, form, engine.keys(), askers(form));
        }
        return Objects.requireNonNull(ledgers[index]);
    }

    private Askers askers(Form form) {
        return form == Form.RTC ? rtc : extraRtc;
    }

    private void publishLedgers() {
        for (Ledger ledger : touched) {
            holdings.put(ledger.place(), ledger.publish());
        }
        touched.clear();
    }
}
