package io.xrtc.core;

import io.xrtc.core.FilterTable.PublishedTable;
import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixMap.Matcher;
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
    private static final Matcher<char[], Peer> HAS_PEER = (bucket, key, peer) -> Bucket.matches(bucket, key, peer.slot);

    private static final Matcher<char[], PeerSet> COLLECT = (bucket, key, audience) -> {
        Bucket.collect(bucket, key, audience);
        return false;
    };

    private final RtcEngine engine;
    private final long version;
    private final long size;
    private final PeerTable peerTable;
    private final PrefixTrie<char[]> rtc;
    private final PrefixTrie<char[]> extraRtc;
    private final PrefixTrie<PublishedTable> published;

    Snapshot(
            RtcEngine engine,
            long version,
            long size,
            PeerTable peerTable,
            PrefixTrie<char[]> rtc,
            PrefixTrie<char[]> extraRtc,
            PrefixTrie<PublishedTable> published) {
        this.engine = engine;
        this.version = version;
        this.size = size;
        this.peerTable = peerTable;
        this.rtc = rtc;
        this.extraRtc = extraRtc;
        this.published = published;
    }

    /** Tells whether the route passes the peer's filter. Walks the trie once per community, and allocates nothing. */
    public boolean permits(Peer peer, Route route) {
        if (!isConnected(peer)) {
            return false;
        }
        if (!peer.isConstrainedFor(route)) {
            return true;
        }
        Route keyed = engine.keys().keyed(route);
        int end = peer.usesExtraRtc ? keyed.keyCount() : keyed.firstExtraKey();
        for (int i = peer.usesRtc ? 0 : keyed.firstExtraKey(); i < end; i++) {
            if ((keyed.visibleTo(i) & peer.visibility) != 0
                    && trie(keyed.form(i)).anyCovering(keyed.key(i), peer, HAS_PEER)) {
                return true;
            }
        }
        return peer.usesRtc && isExemptFromRtc(route);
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
        audience.clear(peerTable);
        Route keyed = engine.keys().keyed(route);
        for (int i = 0; i < keyed.keyCount(); i++) {
            trie(keyed.form(i)).anyCovering(keyed.key(i), audience.limitedTo(keyed.visibleTo(i)), COLLECT);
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
            table.addAll(published(peer, form).memberships(form, engine.keys()));
        }
        table.sort(null);
        return List.copyOf(table);
    }

    /** Returns the number of entries in the peer's filter table, in constant time. */
    public int size(Peer peer) {
        return published(peer, Form.RTC).size()
                + published(peer, Form.EXTRA_RTC).size();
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
        if (!peer.belongsTo(engine)) {
            throw new IllegalArgumentException("peer " + peer + " is another engine's; ask that engine's snapshot");
        }
        return false;
    }

    /** Returns the number of publications so far that changed something. */
    public long version() {
        return version;
    }

    /** Returns the keys that the peer holds in a form's trie. */
    Collection<Prefix> heldKeys(Peer peer, Form form) {
        return published(peer, form).heldKeys();
    }

    private PublishedTable published(Peer peer, Form form) {
        PublishedTable held = isConnected(peer) ? published.get(FilterTable.snapshotKey(peer, form)) : null;
        return held == null ? PublishedTable.NONE : held;
    }

    private PrefixTrie<char[]> trie(Form form) {
        return form == Form.RTC ? rtc : extraRtc;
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
