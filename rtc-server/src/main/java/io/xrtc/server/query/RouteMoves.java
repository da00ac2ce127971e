package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Route;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.policy.NlriConditions;
import io.xrtc.server.policy.RoutePolicy;
import io.xrtc.server.rib.AttributeSet;
import io.xrtc.server.rib.DestinationSample;
import io.xrtc.server.rib.NlriSample;
import io.xrtc.server.rib.RibWalk;
import io.xrtc.server.rib.UpdateGroup;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Routing;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Counts the routes that peers would gain and lose by a change, in one walk over the Loc-RIB. */
final class RouteMoves {
    /** Destinations that are alike are judged once, but a table may have as many kinds as routes. */
    private static final int MAX_SAMPLES = 4096;

    private final List<PeerMoves> peers = new ArrayList<>();
    private final BiFunction<AttributeSet, NlriSample, @Nullable AttributeSet> imports;

    /** Everything that decides which routes are advertised to a peer. */
    record OutboundRules(InetAddress peer, Set<Family> families, Predicate<Route> filter, UpdateGroup updateGroup) {
        static OutboundRules of(NeighborSnapshot peer, Predicate<Route> filter) {
            return new OutboundRules(peer.address(), peer.families(), filter, peer.updateGroup());
        }

        OutboundRules ended() {
            return new OutboundRules(peer, Set.of(), filter, updateGroup);
        }

        /** Tells whether the peer is sent any of a destination's paths, of which the best comes first. */
        private boolean sends(List<AttributeSet> ranked, NlriSample nlri) {
            for (AttributeSet path : ranked) {
                Family family = path.route().family();
                if (families.contains(family) && filter.test(path.route()) && path.mayGoTo(peer, updateGroup, nlri)) {
                    return true;
                }
                if (!updateGroup.pathSelection().isPerFilter(family)) {
                    break;
                }
            }
            return false;
        }
    }

    private static final class PeerMoves {
        final OutboundRules before;
        final OutboundRules after;
        final boolean rulesChange;
        long announced;
        long withdrawn;

        PeerMoves(OutboundRules before, OutboundRules after) {
            this.before = before;
            this.after = after;
            this.rulesChange = !before.equals(after);
        }
    }

    /** The function returns a path as it would be stored after the change, or null if it would go. */
    RouteMoves(BiFunction<AttributeSet, NlriSample, @Nullable AttributeSet> imports) {
        this.imports = imports;
    }

    void add(OutboundRules before, OutboundRules after) {
        peers.add(new PeerMoves(before, after));
    }

    /** Returns a count for each peer, in order, given the import policies that would change. */
    List<RouteDelta> count(Routing routing, Stream<RoutePolicy> policiesIn) {
        Stream<RoutePolicy> policiesOut = peers.stream()
                .flatMap(peer -> Stream.of(peer.before, peer.after))
                .map(rules -> rules.updateGroup.policy());
        List<NlriConditions> conditions = Stream.concat(policiesIn, policiesOut)
                .flatMap(policy -> policy.nlriConditions().stream())
                .distinct()
                .toList();
        Map<DestinationSample, Integer> samples = new HashMap<>();
        RibWalk walk = routing.ask(reflector -> reflector.walk(any -> true));
        while (!walk.isDone()) {
            routing.ask(reflector -> walk.count(conditions))
                    .forEach((sample, n) -> samples.merge(sample, n, Integer::sum));
            if (samples.size() >= MAX_SAMPLES || walk.isDone()) {
                samples.forEach(this::judge);
                samples.clear();
            }
        }
        return peers.stream()
                .map(each -> new RouteDelta(Addresses.text(each.before.peer), each.announced, each.withdrawn))
                .toList();
    }

    private void judge(DestinationSample sample, int routes) {
        List<AttributeSet> before = sample.ranked(path -> path);
        List<AttributeSet> after = sample.ranked(path -> imports.apply(path, sample.nlri()));
        boolean pathsChange = !before.equals(after);
        for (PeerMoves peer : peers) {
            if (pathsChange || peer.rulesChange) {
                boolean had = peer.before.sends(before, sample.nlri());
                boolean gets = peer.after.sends(after, sample.nlri());
                peer.announced += gets && !had ? routes : 0;
                peer.withdrawn += had && !gets ? routes : 0;
            }
        }
    }
}
