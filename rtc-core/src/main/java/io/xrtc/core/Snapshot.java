package io.xrtc.core;

import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixMap.Matcher;
import io.xrtc.trie.PrefixTrie;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * Every peer's filter at one moment. Immutable: any thread may ask it, for as long as it likes, and none blocks.
 *
 * <p>A peer gets the union of what its RTC and Extra RTC entries ask for. One that was not connected at that moment
 * gets nothing. A method that takes a peer throws {@link IllegalArgumentException} for one of another engine.
 */
public final class Snapshot {
    private static final Matcher<char[], Peer> HAS_PEER = (bucket, key, peer) -> Bucket.asks(bucket, key, peer.slot);

    private static final Matcher<char[], PeerSet> COLLECT = (bucket, key, audience) -> {
        Bucket.collect(bucket, key, audience);
        return false;
    };

    private final RtcEngine engine;
    private final long version;
    private final long size;
    private final Roster roster;
    private final PrefixTrie<char[]> rtc;
    private final PrefixTrie<char[]> extraRtc;
    private final PrefixTrie<Holdings> holdings;

    Snapshot(
            RtcEngine engine,
            long version,
            long size,
            Roster roster,
            PrefixTrie<char[]> rtc,
            PrefixTrie<char[]> extraRtc,
            PrefixTrie<Holdings> holdings) {
        this.engine = engine;
        this.version = version;
        this.size = size;
        this.roster = roster;
        this.rtc = rtc;
        this.extraRtc = extraRtc;
        this.holdings = holdings;
    }

    /** May this peer have this route? Walks the trie once per community, and allocates nothing. */
    public boolean permits(Peer peer, Route route) {
        if (!isConnected(peer)) {
            return false;
        }
        if (!peer.mustAskFor(route)) {
            return true;
        }
        Route keyed = engine.keys().keyed(route);
        int end = peer.speaksExtraRtc ? keyed.keyCount() : keyed.firstExtraKey();
        for (int i = peer.speaksRtc ? 0 : keyed.firstExtraKey(); i < end; i++) {
            if ((keyed.views(i) & peer.view) != 0 && askers(keyed.form(i)).anyCovering(keyed.key(i), peer, HAS_PEER)) {
                return true;
            }
        }
        return peer.speaksRtc && goesToEveryRtcPeer(route);
    }

    /** Who may have this route? Returns a new set. */
    public PeerSet audience(Route route) {
        return audience(route, new PeerSet());
    }

    /**
     * Fills the set with the peers that may have the route, and returns it. Walks the trie once per community, however
     * many peers there are, and allocates only when the set must grow.
     */
    public PeerSet audience(Route route, PeerSet audience) {
        audience.clear(roster);
        Route keyed = engine.keys().keyed(route);
        for (int i = 0; i < keyed.keyCount(); i++) {
            askers(keyed.form(i)).anyCovering(keyed.key(i), audience.seenBy(keyed.views(i)), COLLECT);
        }
        if (goesToEveryRtcPeer(route)) {
            audience.addAll(roster.rtc());
        }
        addThoseWhoNeedNotAsk(route, audience);
        return audience;
    }

    /** What is this peer's filter table? Returns its entries in order, at a cost that follows their number. */
    public List<Membership> memberships(Peer peer) {
        List<Membership> table = new ArrayList<>();
        for (Form form : Form.values()) {
            table.addAll(holdings(peer, form).memberships(form, engine.keys()));
        }
        table.sort(null);
        return List.copyOf(table);
    }

    /** Returns the number of entries in the peer's filter table, in constant time. */
    public int size(Peer peer) {
        return holdings(peer, Form.RTC).size() + holdings(peer, Form.EXTRA_RTC).size();
    }

    /** Returns the number of entries in all filter tables. */
    public long size() {
        return size;
    }

    /** Returns the connected peers. */
    public List<Peer> peers() {
        return roster.list();
    }

    /** Tells whether the peer was connected at that moment. */
    public boolean isConnected(Peer peer) {
        if (roster.has(peer)) {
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

    /** Returns the keys under which the peer stands in a form's trie. */
    Collection<Prefix> heldKeys(Peer peer, Form form) {
        return holdings(peer, form).heldKeys();
    }

    private Holdings holdings(Peer peer, Form form) {
        Holdings held = isConnected(peer) ? holdings.get(Holdings.place(peer, form)) : null;
        return held == null ? Holdings.NONE : held;
    }

    private PrefixTrie<char[]> askers(Form form) {
        return form == Form.RTC ? rtc : extraRtc;
    }

    private boolean goesToEveryRtcPeer(Route route) {
        return route.unnamed() == Route.Unnamed.MULTICAST_WITHOUT_TARGET
                || (route.unnamed() == Route.Unnamed.IPV6_TARGETS_ONLY && !engine.blocksIpv6Targets());
    }

    private void addThoseWhoNeedNotAsk(Route route, PeerSet audience) {
        if (route.isVpn()) {
            audience.addAll(roster.unfiltered());
            return;
        }
        for (int slot = 0; slot < roster.slots(); slot++) {
            Peer peer = roster.at(slot);
            if (peer != null && !peer.mustAskFor(route)) {
                audience.add(peer);
            }
        }
    }
}
