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
    private final RtcEngine engine;
    private final MembershipTrie rtc = new MembershipTrie(MatchKeys.wholeLength(Form.RTC));
    private final MembershipTrie extraRtc = new MembershipTrie(MatchKeys.wholeLength(Form.EXTRA_RTC));
    private final StemTable stems = new StemTable();
    private final FilterSizes sizes = new FilterSizes();
    private final PrefixTrie.Editor<PublishedTable> published =
            PrefixTrie.<PublishedTable>empty().edit();

    private @Nullable Peer[] peers = {};

    /** Two to a slot, one for each form; made at the first request in that form. */
    private @Nullable FilterTable[] tables = {};

    /** Null while peers have come or gone since the last snapshot. */
    private @Nullable PeerTable peerTable;

    private final EditBuffer pending = new EditBuffer();
    private final List<FilterTable> changedTables = new ArrayList<>();
    private List<Change> changes = new ArrayList<>();

    /** The version of the next snapshot. */
    private long version;

    /** Kept only so that the compiler cannot leave out the reads of {@link #applyEdits}. */
    @SuppressWarnings("UnusedVariable")
    private long fetched;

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
        return new Publication(before, nextSnapshot(), takeChanges());
    }

    Snapshot nextSnapshot() {
        publishTables();
        if (peerTable == null) {
            peerTable = new PeerTable(peers.clone());
        }
        var tries = new TrieSnapshot(rtc.snapshot(), extraRtc.snapshot(), version++);
        return new Snapshot(engine, peerTable, tries, published.snapshot(), stems.numbers(), sizes);
    }

    private List<Change> takeChanges() {
        if (changes.size() == 1) {
            return List.of(changes.remove(0));
        }
        List<Change> batch = Collections.unmodifiableList(changes);
        changes = new ArrayList<>();
        return batch;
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
        if (pending.add(edit)) {
            applyEdits();
        }
    }

    private void applyEdits() {
        int count = pending.take(engine.keys(), stems.numbers());
        if (count > 1) {
            // Neighboring edits are mostly of one form. A key of the other just ends its walk early.
            fetched = pending.fetchSlots(count) + trie(pending.form(0)).fetch(pending.keys(count));
        }
        for (int i = 0; i < count; i++) {
            edit(pending.edit(i), pending.key(i), pending.stem(i));
        }
    }

    private void edit(Request.Edit edit, Prefix key, Stem stem) {
        Peer peer = edit.peer();
        Membership membership = edit.membership();
        if (peers[peer.slot] != peer) {
            // It lost a race with the peer's close, and the slot may be another's by now.
            return;
        }
        FilterTable table = table(peer, membership.form());
        if (edit.announce() && table.announce(key, stem, membership, edit.pathId(), version)) {
            sizes.add(peer.slot, 1);
            changes.add(new Change.Gained(peer, membership));
        } else if (!edit.announce() && table.withdraw(key, stem, membership, edit.pathId(), version)) {
            sizes.add(peer.slot, -1);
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
                table.close(version);
                published.remove(table.snapshotKey());
                tables[i] = null;
            }
        }
        sizes.clear(peer.slot);
        peers[peer.slot] = null;
        peerTable = null;
        changes.add(new Change.Disconnected(peer));
        engine.release(peer.slot);
    }

    private FilterTable table(Peer peer, Form form) {
        int index = FilterTable.index(peer, form);
        if (tables[index] == null) {
            tables[index] = new FilterTable(peer, form, engine.keys(), trie(form), stems);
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
