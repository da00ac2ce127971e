package io.xrtc.server.query;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.PeerProfile;
import io.xrtc.core.distribution.FilterEntry;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.config.Spelling;
import io.xrtc.server.query.RouteMoves.OutboundRules;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.text.MembershipText;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Answers {@code preview}: counts the routes that a change would announce and withdraw, and changes nothing. */
public final class PreviewQuery {
    private final Routing routing;
    private final ScratchEngine scratch;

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
        var moves = new RouteMoves((path, nlri) -> path);
        moves.add(live(current, peer), OutboundRules.of(peer, scratch.filter(profile, entries)));
        return moves.count(routing, Stream.empty()).get(0);
    }

    /**
     * Returns the peers that would gain or lose routes under another config, once every reset session is up again. It
     * assumes that the remaining neighbors announce what is in their Adj-RIB-In now, of which a new
     * {@code policy-in} may reject or change some.
     */
    public List<RouteDelta> ofConfig(Config next) {
        FilterSnapshot current = FilterSnapshot.of(routing);
        var imports = new ImportPreview(current.peers(), next);
        var moves = new RouteMoves(imports::apply);
        for (NeighborSnapshot peer :
                current.peers().stream().filter(NeighborSnapshot::isUp).toList()) {
            OutboundRules now = live(current, peer);
            NeighborConfig settings = next.neighborFor(peer.address()).orElse(null);
            if (settings == null) {
                moves.add(now, now.ended());
            } else {
                moves.add(
                        now,
                        settings.equals(peer.settings()) ? now : under(peer.under(settings), current.entries(peer)));
            }
        }
        return moves.count(routing, imports.policies()).stream()
                .filter(delta -> delta.announced() > 0 || delta.withdrawn() > 0)
                .toList();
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
