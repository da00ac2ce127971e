package io.xrtc.core;

import io.xrtc.core.FilterTable.PublishedTable;
import io.xrtc.core.IndexTable.Answer;
import io.xrtc.core.QueryBatch.Question;
import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixTrie;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * Every peer's filter at one moment. Immutable: any thread may query it, at any later time, without blocking.
 *
 * <p>A peer gets the routes that match any of its RTC or Extra RTC memberships. One that was not connected at that
 * moment gets nothing. A method that takes a peer throws {@link IllegalArgumentException} for one of another engine.
 */
public final class Snapshot {
    /** How many questions are fetched together. What they read must stay in the cache until they are answered. */
    private static final int OVERLAPPED = 64;

    private final RtcEngine engine;
    private final PeerTable peerTable;
    private final TrieSnapshot tries;
    private final PrefixTrie<PublishedTable> published;
    private final StemTable.Numbers stems;
    private final int[] sizes;
    private final int endOfSizes;
    private final long size;

    Snapshot(
            RtcEngine engine,
            PeerTable peerTable,
            TrieSnapshot tries,
            PrefixTrie<PublishedTable> published,
            StemTable.Numbers stems,
            FilterSizes sizes) {
        this.engine = engine;
        this.peerTable = peerTable;
        this.tries = tries;
        this.published = published;
        this.stems = stems;
        this.sizes = sizes.array();
        this.endOfSizes = sizes.end();
        this.size = sizes.total();
    }

    /** Tells whether the route passes the peer's filter. Mostly one hash look-up per community; allocates nothing. */
    public boolean permits(Peer peer, Route route) {
        if (!isConnected(peer)) {
            return false;
        }
        if (!peer.isConstrainedFor(route)) {
            return true;
        }
        Route keyed = engine.keys().keyed(route);
        int end = endOfKeys(peer, keyed);
        // The first key is outside the loop, since most routes have no other and a compiled loop is slow to enter.
        int first = firstKey(peer, keyed);
        if (first < end && matches(peer, keyed, first)) {
            return true;
        }
        for (int i = first + 1; i < end; i++) {
            if (matches(peer, keyed, i)) {
                return true;
            }
        }
        return peer.usesRtc && isExemptFromRtc(route);
    }

    /**
     * Answers each question of the batch as {@link #permits} would, and allocates nothing. On a large engine a few dozen
     * questions or more are answered faster this way, because their waits for memory overlap.
     */
    public void answer(QueryBatch batch) {
        batch.setAnswered(0);
        for (int from = 0; from < batch.size(); from += OVERLAPPED) {
            int to = Math.min(from + OVERLAPPED, batch.size());
            batch.fetchRoutes(from, to);
            for (int i = from; i < to; i++) {
                locate(batch.question(i));
            }
            batch.fetchSlots(from, to);
            for (int i = from; i < to; i++) {
                batch.question(i).permitted = permits(batch.question(i));
            }
        }
        batch.setAnswered(batch.size());
    }

    /** Returns, in a new set, the peers whose filters the route passes. */
    public PeerSet audience(Route route) {
        return audience(route, new PeerSet());
    }

    /**
     * Fills the set with the peers whose filters the route passes, and returns it. Walks the trie once per community,
     * however many peers there are, and allocates only when the set must grow.
     */
    public PeerSet audience(Route route, PeerSet audience) {
        audience.clear(peerTable, version());
        Route keyed = engine.keys().keyed(route);
        for (int i = 0; i < keyed.keyCount(); i++) {
            tries.collect(keyed.form(i), keyed.key(i), audience.limitedTo(keyed.visibleTo(i)));
        }
        if (isExemptFromRtc(route)) {
            audience.addAll(peerTable.rtc());
        }
        addUnconstrainedPeers(route, audience);
        return audience;
    }

    /** Returns the entries of the peer's filter table in order. The cost depends only on their number. */
    public List<Membership> memberships(Peer peer) {
        List<Membership> table = new ArrayList<>();
        for (Form form : Form.values()) {
            table.addAll(published(peer, form).memberships(form, engine.keys(), heldKeys(peer, form)));
        }
        table.sort(null);
        return List.copyOf(table);
    }

    /** Returns the number of entries in the peer's filter table. The cost does not depend on it. */
    public int size(Peer peer) {
        return isConnected(peer) ? FilterSizes.sizeIn(sizes, endOfSizes, peer.slot) : 0;
    }

    /** Returns the number of entries in all filter tables. */
    public long size() {
        return size;
    }

    /** Returns the connected peers. */
    public List<Peer> peers() {
        return peerTable.list();
    }

    /** Tells whether the peer was connected at that moment. */
    public boolean isConnected(Peer peer) {
        if (peerTable.has(peer)) {
            return true;
        }
        checkEngineOf(peer);
        return false;
    }

    /** Returns the number of publications so far that changed something. */
    public long version() {
        return tries.version();
    }

    void checkEngineOf(Peer peer) {
        if (!peer.belongsTo(engine)) {
            throw new IllegalArgumentException("peer " + peer + " is another engine's; ask that engine's snapshot");
        }
    }

    /** Returns the keys that the peer holds in a form's trie. */
    Collection<Prefix> heldKeys(Peer peer, Form form) {
        return FilterIndex.heldIn(published(peer, form).index(), stems, version(), key -> tries.holds(form, key, peer));
    }

    /** Tells whether the peer holds a key that covers this key of the route. */
    private boolean matches(Peer peer, Route keyed, int index) {
        if ((keyed.visibleTo(index) & peer.visibility) == 0) {
            return false;
        }
        Form form = keyed.form(index);
        long tail = keyed.tail(index);
        Answer answer = tail == 0
                ? Answer.ASK_THE_TRIE
                : IndexTable.lookUp(peer.index(form), keyed.stem(index, stems), tail, version());
        return answer == Answer.ASK_THE_TRIE ? tries.matches(form, keyed.key(index), peer) : answer == Answer.MATCH;
    }

    private void locate(Question question) {
        Peer peer = question.peer;
        Route keyed = engine.keys().keyed(question.route);
        int first = firstKey(peer, keyed);
        long tail = keyed.tail(first);
        question.locate(peer.index(keyed.form(first)), tail == 0 ? Stem.UNKNOWN : keyed.stem(first, stems), tail);
        question.hasOneKey =
                tail != 0 && endOfKeys(peer, keyed) == first + 1 && isConnected(peer) && peer.isConstrainedFor(keyed);
    }

    /** A lone whole key is visible to every peer, or the route would have a shorter one too; and it is not exempt. */
    private boolean permits(Question question) {
        Answer answer = question.hasOneKey
                ? IndexTable.lookUpFetched(question.table, question.stem, question.tail, version())
                : Answer.ASK_THE_TRIE;
        return answer == Answer.ASK_THE_TRIE ? permits(question.peer, question.route) : answer == Answer.MATCH;
    }

    private static int endOfKeys(Peer peer, Route keyed) {
        return peer.usesExtraRtc ? keyed.keyCount() : keyed.firstExtraKey();
    }

    /** There is one, since every route has a key for Extra RTC. */
    private static int firstKey(Peer peer, Route keyed) {
        return peer.usesRtc ? 0 : keyed.firstExtraKey();
    }

    private PublishedTable published(Peer peer, Form form) {
        PublishedTable held = isConnected(peer) ? published.get(FilterTable.snapshotKey(peer, form)) : null;
        return held == null ? PublishedTable.NONE : held;
    }

    private boolean isExemptFromRtc(Route route) {
        return route.rtcExemption() == Route.RtcExemption.MULTICAST_WITHOUT_TARGET
                || (route.rtcExemption() == Route.RtcExemption.IPV6_TARGETS_ONLY && !engine.blocksIpv6Targets());
    }

    private void addUnconstrainedPeers(Route route, PeerSet audience) {
        if (route.isVpn()) {
            audience.addAll(peerTable.unfiltered());
            return;
        }
        for (int slot = 0; slot < peerTable.slots(); slot++) {
            Peer peer = peerTable.at(slot);
            if (peer != null && !peer.isConstrainedFor(route)) {
                audience.add(peer);
            }
        }
    }
}
