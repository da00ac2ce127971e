package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.PeerProfile;
import io.xrtc.core.Route;
import io.xrtc.core.distribution.FilterEntry;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.config.Spelling;
import io.xrtc.server.policy.CommunityAttributes;
import io.xrtc.server.policy.RoutePolicy;
import io.xrtc.server.rib.AttributeSet;
import io.xrtc.server.rib.NlriSample;
import io.xrtc.server.rib.RibWalk;
import io.xrtc.server.rib.RoutePath;
import io.xrtc.server.rib.UpdateGroup;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.text.MembershipText;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers {@code preview}: counts the routes that a change would announce and withdraw, and changes nothing. */
public final class PreviewQuery {
    private final Routing routing;
    private final ScratchEngine scratch;

    /** Everything that decides which routes are advertised to a peer. */
    private record OutboundRules(
            InetAddress peer, Set<Family> families, Predicate<Route> filter, UpdateGroup updateGroup) {
        static OutboundRules of(NeighborSnapshot peer, Predicate<Route> filter) {
            return new OutboundRules(peer.address(), peer.families(), filter, peer.updateGroup());
        }

        OutboundRules ended() {
            return new OutboundRules(peer, Set.of(), filter, updateGroup);
        }

        boolean sends(@Nullable AttributeSet path, NlriSample nlri) {
            return path != null
                    && families.contains(path.route().family())
                    && filter.test(path.route())
                    && path.mayGoTo(peer, updateGroup, nlri);
        }
    }

    public PreviewQuery(Routing routing, Config config) {
        this.routing = routing;
        this.scratch = ScratchEngine.of(config);
    }

    /**
     * Counts the routes that would be announced to a peer and withdrawn if its filter gained and lost these entries,
     * which are separated by commas. An entry in a form that was not negotiated counts as a static entry would.
     *
     * @throws IllegalArgumentException if an entry cannot be read, or there is none
     * @throws NotFoundException if the peer has no session, or lacks an entry that it is to lose
     */
    public RouteDelta ofEntries(InetAddress address, String gain, String lose) {
        List<Membership> gained = parse(gain);
        List<Membership> lost = parse(lose);
        if (gained.isEmpty() && lost.isEmpty()) {
            throw new IllegalArgumentException("name an entry to gain or to lose, such as target:65000:1");
        }
        FilterSnapshot current = FilterSnapshot.of(routing, address);
        NeighborSnapshot peer = current.peers().stream()
                .filter(NeighborSnapshot::isUp)
                .findAny()
                .orElseThrow(() -> new NotFoundException("peer " + Addresses.text(address) + " has no session"));
        Set<Membership> entries = new HashSet<>(current.entries(peer));
        lost.forEach(entry -> checkPresent(entry, entries, peer));
        lost.forEach(entries::remove);
        entries.addAll(gained);
        Set<Form> forms = new HashSet<>(peer.profile().forms());
        gained.forEach(entry -> forms.add(entry.form()));
        var profile =
                new PeerProfile(forms, peer.profile().crossing(), peer.profile().extraFamilies());
        return delta(
                live(current, peer),
                OutboundRules.of(peer, scratch.filter(profile, entries)),
                RouteCounts.of(routing, Set.of(), Stream.of(peer.settings().policyOut()))
                        .groups());
    }

    /**
     * Returns the peers that would gain or lose routes under another config, once every reset session is up again. It
     * assumes that the remaining neighbors announce what is in their Adj-RIB-In now, of which a new
     * {@code policy-in} may reject some.
     */
    public List<RouteDelta> ofConfig(Config next) {
        FilterSnapshot current = FilterSnapshot.of(routing);
        Map<InetAddress, NeighborConfig> settings = new HashMap<>();
        Set<InetAddress> leaving = new HashSet<>();
        for (NeighborSnapshot peer : current.peers()) {
            next.neighborFor(peer.address())
                    .ifPresentOrElse(each -> settings.put(peer.address(), each), () -> leaving.add(peer.address()));
        }
        Stream<RoutePolicy> policies = Stream.concat(
                        current.peers().stream().map(NeighborSnapshot::settings), settings.values().stream())
                .map(NeighborConfig::policyOut);
        var imports = new ImportPreview(
                current.peers(),
                settings,
                new CommunityAttributes(next.codePoints().xxcAttribute()));
        Predicate<RoutePath> gone = path -> leaving.contains(path.set().from()) || imports.rejects(path);
        RouteCounts counts = imports.isEmpty()
                ? RouteCounts.of(routing, leaving, policies)
                : RouteCounts.without(routing, gone, policies);
        Map<RibWalk.BestAndBackup, Integer> all = counts.groups();
        Map<RibWalk.BestAndBackup, Integer> withNewBest = new HashMap<>(all);
        withNewBest.keySet().removeIf(group -> group.best().equals(group.backup()));
        List<RouteDelta> deltas = new ArrayList<>();
        for (NeighborSnapshot peer :
                current.peers().stream().filter(NeighborSnapshot::isUp).toList()) {
            OutboundRules now = live(current, peer);
            NeighborConfig own = settings.get(peer.address());
            if (own == null) {
                deltas.add(delta(now, now.ended(), all));
            } else if (own.equals(peer.settings())) {
                deltas.add(delta(now, now, withNewBest));
            } else {
                deltas.add(delta(now, under(peer.under(own), current.entries(peer)), all));
            }
        }
        deltas.removeIf(delta -> delta.announced() == 0 && delta.withdrawn() == 0);
        return deltas;
    }

    /** Splits a list of entries at its commas, except those of BIRD's {@code (rt, 65000, 1)}. */
    public static List<String> items(String list) {
        return Stream.of(list.split(",(?![^(]*\\))"))
                .filter(text -> !text.isBlank())
                .toList();
    }

    private OutboundRules under(NeighborSnapshot peer, List<Membership> entriesNow) {
        NeighborConfig settings = peer.settings();
        Set<Form> negotiated = peer.forms();
        List<Membership> entries = new ArrayList<>(settings.staticMembership().orElse(List.of()));
        Iterator<List<FilterEntry>> paths =
                FilterQuery.paths(routing, peer, entriesNow).iterator();
        for (Membership entry : entriesNow) {
            boolean learned = paths.next().stream().anyMatch(path -> path.source() != FilterEntry.Source.STATIC);
            if (learned
                    && negotiated.contains(entry.form())
                    && settings.membershipsIn().refusal(entry).isEmpty()) {
                entries.add(entry);
            }
        }
        return OutboundRules.of(peer, scratch.filter(peer.profile(), entries));
    }

    private static OutboundRules live(FilterSnapshot current, NeighborSnapshot peer) {
        return OutboundRules.of(peer, route -> current.snapshot().permits(peer.peer(), route));
    }

    private static RouteDelta delta(
            OutboundRules before, OutboundRules after, Map<RibWalk.BestAndBackup, Integer> groups) {
        long announced = 0;
        long withdrawn = 0;
        for (Map.Entry<RibWalk.BestAndBackup, Integer> group : groups.entrySet()) {
            boolean had = before.sends(group.getKey().best(), group.getKey().nlri());
            boolean gets = after.sends(group.getKey().backup(), group.getKey().nlri());
            announced += gets && !had ? group.getValue() : 0;
            withdrawn += had && !gets ? group.getValue() : 0;
        }
        return new RouteDelta(Addresses.text(before.peer), announced, withdrawn);
    }

    private List<Membership> parse(String list) {
        return items(list).stream()
                .flatMap(text ->
                        TypoHints.parse(text, entry -> Membership.parseRange(entry, scratch.localAs())).stream())
                .toList();
    }

    private static void checkPresent(Membership entry, Set<Membership> entries, NeighborSnapshot peer) {
        if (!entries.contains(entry)) {
            String hint = entries.stream()
                    .filter(held -> held.form() == entry.form())
                    .sorted()
                    .max(Comparator.comparingInt(held -> CommunityBits.shared(
                            held.community().bits(), entry.community().bits())))
                    .map(held -> Spelling.didYouMean(MembershipText.of(held)))
                    .orElse("\"rtc show filters " + peer + "\" lists those that it has");
            throw new NotFoundException(
                    "peer " + peer + " has no entry \"" + MembershipText.of(entry) + "\" to lose; " + hint);
        }
    }
}
