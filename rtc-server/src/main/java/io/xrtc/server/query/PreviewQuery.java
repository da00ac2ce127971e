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
import io.xrtc.server.rib.AttributeSet;
import io.xrtc.server.rib.RibWalk;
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

/** Works out what a change would move, and changes nothing. */
public final class PreviewQuery {
    private final Routing routing;
    private final ScratchEngine trial;

    /** All that decides which routes a peer has. */
    private record Service(InetAddress peer, Set<Family> families, Predicate<Route> filter, UpdateGroup export) {
        static Service of(NeighborSnapshot peer, Predicate<Route> filter) {
            return new Service(peer.address(), peer.families(), filter, peer.updateGroup());
        }

        Service ended() {
            return new Service(peer, Set.of(), filter, export);
        }

        boolean sends(@Nullable AttributeSet path) {
            return path != null
                    && families.contains(path.route().family())
                    && filter.test(path.route())
                    && path.mayGoTo(peer, export);
        }
    }

    public PreviewQuery(Routing routing, Config config) {
        this.routing = routing;
        this.trial = ScratchEngine.of(config);
    }

    /**
     * Returns what a peer would be sent if its filter gained and lost these entries, which are separated by commas. One
     * of a form that the peer does not speak counts as a static entry would.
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
        FilterSnapshot moment = FilterSnapshot.of(routing, address);
        NeighborSnapshot peer = moment.peers().stream()
                .filter(NeighborSnapshot::isUp)
                .findAny()
                .orElseThrow(() -> new NotFoundException("peer " + Addresses.text(address) + " has no session"));
        Set<Membership> entries = new HashSet<>(moment.entries(peer));
        lost.forEach(entry -> checkHeld(entry, entries, peer));
        lost.forEach(entries::remove);
        entries.addAll(gained);
        Set<Form> forms = new HashSet<>(peer.profile().forms());
        gained.forEach(entry -> forms.add(entry.form()));
        var profile =
                new PeerProfile(forms, peer.profile().crossing(), peer.profile().extraFamilies());
        return move(
                live(moment, peer),
                Service.of(peer, trial.filter(profile, entries)),
                RouteCounts.take(routing, Set.of()).kinds());
    }

    /**
     * Returns the peers whose routes would move under another config, once any that is reset is back. It takes the
     * neighbors that stay to send what we hold of them now.
     */
    public List<RouteDelta> ofConfig(Config next) {
        FilterSnapshot moment = FilterSnapshot.of(routing);
        Map<InetAddress, NeighborConfig> settings = new HashMap<>();
        Set<InetAddress> leaving = new HashSet<>();
        for (NeighborSnapshot peer : moment.peers()) {
            next.neighborFor(peer.address())
                    .ifPresentOrElse(each -> settings.put(peer.address(), each), () -> leaving.add(peer.address()));
        }
        Map<RibWalk.BestAndBackup, Integer> all =
                RouteCounts.take(routing, leaving).kinds();
        Map<RibWalk.BestAndBackup, Integer> orphaned = new HashMap<>(all);
        orphaned.keySet().removeIf(kind -> kind.best().equals(kind.backup()));
        List<RouteDelta> moves = new ArrayList<>();
        for (NeighborSnapshot peer :
                moment.peers().stream().filter(NeighborSnapshot::isUp).toList()) {
            Service now = live(moment, peer);
            NeighborConfig own = settings.get(peer.address());
            if (own == null) {
                moves.add(move(now, now.ended(), all));
            } else if (own.equals(peer.settings())) {
                moves.add(move(now, now, orphaned));
            } else {
                moves.add(move(now, under(peer.under(own), moment.entries(peer)), all));
            }
        }
        moves.removeIf(move -> move.announced() == 0 && move.withdrawn() == 0);
        return moves;
    }

    /** Splits a list of entries at its commas, except those of BIRD's {@code (rt, 65000, 1)}. */
    public static List<String> items(String list) {
        return Stream.of(list.split(",(?![^(]*\\))"))
                .filter(text -> !text.isBlank())
                .toList();
    }

    private Service under(NeighborSnapshot peer, List<Membership> entriesNow) {
        NeighborConfig settings = peer.settings();
        Set<Form> spoken = peer.forms();
        List<Membership> entries = new ArrayList<>(settings.staticMembership().orElse(List.of()));
        Iterator<List<FilterEntry>> paths =
                FilterQuery.paths(routing, peer, entriesNow).iterator();
        for (Membership entry : entriesNow) {
            boolean learned = paths.next().stream().anyMatch(path -> path.source() != FilterEntry.Source.STATIC);
            if (learned
                    && spoken.contains(entry.form())
                    && settings.membershipsIn().refusal(entry).isEmpty()) {
                entries.add(entry);
            }
        }
        return Service.of(peer, trial.filter(peer.profile(), entries));
    }

    private static Service live(FilterSnapshot moment, NeighborSnapshot peer) {
        return Service.of(peer, route -> moment.snapshot().permits(peer.peer(), route));
    }

    private static RouteDelta move(Service before, Service after, Map<RibWalk.BestAndBackup, Integer> kinds) {
        long announced = 0;
        long withdrawn = 0;
        for (Map.Entry<RibWalk.BestAndBackup, Integer> kind : kinds.entrySet()) {
            boolean had = before.sends(kind.getKey().best());
            boolean gets = after.sends(kind.getKey().backup());
            announced += gets && !had ? kind.getValue() : 0;
            withdrawn += had && !gets ? kind.getValue() : 0;
        }
        return new RouteDelta(Addresses.text(before.peer), announced, withdrawn);
    }

    private List<Membership> parse(String list) {
        return items(list).stream()
                .flatMap(text -> TypoHints.parse(text, entry -> Membership.parseRange(entry, trial.localAs())).stream())
                .toList();
    }

    private static void checkHeld(Membership entry, Set<Membership> entries, NeighborSnapshot peer) {
        if (!entries.contains(entry)) {
            String mend = entries.stream()
                    .filter(held -> held.form() == entry.form())
                    .sorted()
                    .max(Comparator.comparingInt(held -> CommunityBits.shared(
                            held.community().bits(), entry.community().bits())))
                    .map(held -> Spelling.didYouMean(MembershipText.of(held)))
                    .orElse("\"rtc show filters " + peer + "\" lists those that it has");
            throw new NotFoundException(
                    "peer " + peer + " has no entry \"" + MembershipText.of(entry) + "\" to lose; " + mend);
        }
    }
}
