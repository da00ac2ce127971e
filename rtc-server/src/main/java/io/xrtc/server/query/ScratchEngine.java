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

/** Tries filters out on spare engines that are set up as the live one is. */
record ScratchEngine(long localAs, boolean ignoreOrigin, boolean blockIpv6Targets) {
    /** Each entry is given a peer of its own, and an audience takes a bit for each of them. */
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

    /** Returns the entries of which each, by itself, draws the route. */
    List<Membership> drawing(PeerProfile profile, List<Membership> entries, Route route) {
        List<Membership> drawing = new ArrayList<>();
        match(profile, entries, List.of(route), (same, entry) -> drawing.add(entry));
        return drawing;
    }

    /** Reports each route with each entry that draws it. A route that such a peer gets without asking has none. */
    void match(
            PeerProfile profile,
            List<Membership> entries,
            Collection<Route> routes,
            BiConsumer<Route, Membership> hit) {
        var audience = new PeerSet();
        for (int start = 0; start < entries.size() && !routes.isEmpty(); start += ENTRIES_PER_ENGINE) {
            List<Membership> some = entries.subList(start, Math.min(entries.size(), start + ENTRIES_PER_ENGINE));
            Map<Peer, Membership> askers = new HashMap<>();
            try (RtcEngine engine = engine(2 * some.size() + 1)) {
                Peer silent = engine.connect("silent", profile);
                some.forEach(entry -> askers.put(engine.connect("trial", profile), entry));
                askers.forEach(Peer::announce);
                Snapshot snapshot = engine.publish().after();
                for (Route route : routes) {
                    if (!snapshot.audience(route, audience).contains(silent)) {
                        audience.forEach(peer -> hit.accept(route, Objects.requireNonNull(askers.get(peer))));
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
