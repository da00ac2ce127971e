package io.xrtc.server.query;

import io.xrtc.core.Membership;
import io.xrtc.core.Peer;
import io.xrtc.core.PeerProfile;
import io.xrtc.core.PeerSet;
import io.xrtc.core.Route;
import io.xrtc.core.RtcEngine;
import io.xrtc.core.Snapshot;
import io.xrtc.server.config.Config;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/** Evaluates filter entries on temporary engines that have the live engine's settings. */
record ScratchEngine(long localAs, boolean ignoreOrigin, boolean blockIpv6Targets) {
    /** Each entry is given a peer of its own, and the result of a match takes a bit for each peer. */
    private static final int ENTRIES_PER_ENGINE = 4096;

    static ScratchEngine of(Config config) {
        return new ScratchEngine(
                config.speaker().publicAsn(),
                config.rtc().ignoreOrigin(),
                config.rtc().blockIpv6Targets());
    }

    ScratchEngine ignoringOrigin() {
        return new ScratchEngine(localAs, true, blockIpv6Targets);
    }

    /** Returns the filter of a peer that has these entries. */
    Predicate<Route> filter(PeerProfile profile, Collection<Membership> entries) {
        try (RtcEngine engine = engine(entries.size() + 1)) {
            Peer peer = engine.connect("trial", profile);
            entries.forEach(peer::announce);
            Snapshot snapshot = engine.publish().after();
            return route -> snapshot.permits(peer, route);
        }
    }

    /** Returns the entries that match the route, each by itself. */
    List<Membership> matching(PeerProfile profile, List<Membership> entries, Route route) {
        List<Membership> found = new ArrayList<>();
        match(profile, entries, List.of(route), (same, entry) -> found.add(entry));
        return found;
    }

    /** Reports each route with each entry that matches it, except routes that such a peer gets without any entry. */
    void match(
            PeerProfile profile,
            List<Membership> entries,
            Collection<Route> routes,
            BiConsumer<Route, Membership> hit) {
        if (routes.isEmpty()) {
            return;
        }
        var audience = new PeerSet();
        for (List<Membership> some : Batches.of(entries, ENTRIES_PER_ENGINE)) {
            Map<Peer, Membership> entryByPeer = new HashMap<>();
            try (RtcEngine engine = engine(2 * some.size() + 1)) {
                Peer withoutEntries = engine.connect("silent", profile);
                some.forEach(entry -> entryByPeer.put(engine.connect("trial", profile), entry));
                entryByPeer.forEach(Peer::announce);
                Snapshot snapshot = engine.publish().after();
                for (Route route : routes) {
                    if (!snapshot.audience(route, audience).contains(withoutEntries)) {
                        audience.forEach(peer -> hit.accept(route, Objects.requireNonNull(entryByPeer.get(peer))));
                    }
                }
            }
        }
    }

    private RtcEngine engine(int requests) {
        return RtcEngine.builder()
                .localAs(localAs)
                .ignoreOrigin(ignoreOrigin)
                .blockIpv6Targets(blockIpv6Targets)
                .queueCapacity(Math.max(1024, requests))
                .build();
    }
}
