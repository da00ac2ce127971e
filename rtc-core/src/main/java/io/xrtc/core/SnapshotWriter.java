package io.xrtc.core;

import io.xrtc.core.FilterTable.PublishedTable;
import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixTrie;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Applies requests to the tries, and turns each batch into a snapshot. One thread at a time. */
final class SnapshotWriter {
    /** How many edits are applied together, so that their trie nodes are fetched from memory in parallel. */
    private static final int PREFETCH_BATCH = 32;

    private final RtcEngine engine;
    private final MembershipTrie rtc = new MembershipTrie(MatchKeys.wholeLength(Form.RTC));
    private final MembershipTrie extraRtc = new MembershipTrie(MatchKeys.wholeLength(Form.EXTRA_RTC));
    private final PrefixTrie.Editor<PublishedTable> published =
            PrefixTrie.<PublishedTable>empty().edit();

    private @Nullable Peer[] peers = {};

    /** Two to a slot, one for each form; made at the first request in that form. */
    private @Nullable FilterTable[] tables = {};

    /** Null while peers have come or gone since the last snapshot. */
    private @Nullable PeerTable peerTable;

    private final List<Request.Edit> pendingEdits = new ArrayList<>();
    private final List<Prefix> pendingKeys = new ArrayList<>();
    private final List<FilterTable> changedTables = new ArrayList<>();
    private List<Change> changes = new ArrayList<>();
    private long size;

    SnapshotWriter(RtcEngine engine) {
        this.engine = engine;
    }

    void apply(Request request) {
        if (request instanceof Request.Edit edit) {
            addEdit(edit);
        } else if (request instanceof Request.Replace replace) {
            replace.withdrawn().forEach(each -> addEdit(new Request.Edit(replace.peer(), each, 0, false)));
            replace.announced().forEach(each -> addEdit(new Request.Edit(replace.peer(), each, 0, true)));
        } else {
            applyEdits();
            if (request instanceof Request.Connect) {
                connect(request.peer());
            } else {
                disconnect(request.peer());
            }
        }
    }

    /** Ends the batch. */
    Publication finish(Snapshot before) {
        applyEdits();
        if (changes.isEmpty()) {
            return new Publication(before, before, List.of());
        }
        List<Change> batch = Collections.unmodifiableList(changes);
        changes = new ArrayList<>();
        return new Publication(before, snapshot(before.version() + 1), batch);
    }

    Snapshot snapshot(long version) {
        publishTables();
        if (peerTable == null) {
            peerTable = new PeerTable(peers.clone());
        }
        return new Snapshot(
                engine, version, size, peerTable, rtc.snapshot(), extraRtc.snapshot(), published.snapshot());
    }

    private void connect(Peer peer) {
        if (peer.slot >= peers.length) {
            peers = Arrays.copyOf(peers, (peer.slot | 63) + 1);
            tables = Arrays.copyOf(tables, 2 * peers.length);
        }
        peers[peer.slot] = peer;
        peerTable = null;
        changes.add(new Change.Connected(peer));
    }

    private void addEdit(Request.Edit edit) {
        pendingEdits.add(edit);
        if (pendingEdits.size() == PREFETCH_BATCH) {
            applyEdits();
        }
    }

    private void applyEdits() {
        for (Request.Edit edit : pendingEdits) {
            pendingKeys.add(engine.keys().of(edit.membership()));
        }
        if (pendingEdits.size() > 1) {
            // Neighboring edits are mostly of one form. A key of the other just ends its walk early.
            trie(pendingEdits.get(0).membership().form()).prefetch(pendingKeys);
        }
        for (int i = 0; i < pendingEdits.size(); i++) {
            edit(pendingEdits.get(i), pendingKeys.get(i));
        }
        pendingEdits.clear();
        pendingKeys.clear();
    }

    private void edit(Request.Edit edit, Prefix key) {
        Peer peer = edit.peer();
        Membership membership = edit.membership();
        if (peers[peer.slot] != peer) {
            // It lost a race with the peer's close, and the slot may be another's by now.
            return;
        }
        FilterTable table = table(peer, membership.form());
        if (edit.announce() && table.announce(key, membership, edit.pathId())) {
            size++;
            changes.add(new Change.Gained(peer, membership));
        } else if (!edit.announce() && table.withdraw(key, membership, edit.pathId())) {
            size--;
            changes.add(new Change.Lost(peer, membership));
        }
        if (table.markChanged()) {
            changedTables.add(table);
        }
    }

    private void disconnect(Peer peer) {
        // Publish first, so that no table of this peer is published later under its slot.
        publishTables();
        for (int i = 2 * peer.slot; i < 2 * peer.slot + 2; i++) {
            FilterTable table = tables[i];
            if (table != null) {
                size -= table.size();
                table.close();
                published.remove(table.snapshotKey());
                tables[i] = null;
            }
        }
        peers[peer.slot] = null;
        peerTable = null;
        changes.add(new Change.Disconnected(peer));
        engine.release(peer.slot);
    }

    private FilterTable table(Peer peer, Form form) {
        int index = FilterTable.index(peer, form);
        if (tables[index] == null) {
            tables[index] = new FilterTable(peer, form, engine.keys(), trie(form));
        }
        return Objects.requireNonNull(tables[index]);
    }

    private MembershipTrie trie(Form form) {
        return form == Form.RTC ? rtc : extraRtc;
    }

    private void publishTables() {
        for (FilterTable table : changedTables) {
            published.put(table.snapshotKey(), table.publish());
        }
        changedTables.clear();
    }
}
