package io.xrtc.core.distribution.internal;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.distribution.Advertising;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Works out what one neighbor is told.
 *
 * <p>Demand goes one of three ways: as it is; into an aggregate; or, where the neighbor cannot be told it exactly, into
 * the default membership. What is merged or widened keeps the AS path and the cluster list of its cause. Loop detection
 * then still works, and it goes away with its cause rather than being held up by its own echo. A neighbor that is sent
 * whole targets alone gets nothing merged or widened, and the paths of {@link TargetPaths} as well.
 */
final class Advertiser {
    private final Speaker speaker;
    private SessionTerms terms;
    private final Peering to;
    private final Trail own;
    private final MembershipOutbox outbox;

    /** The paths that the neighbor would get if it could be told everything exactly. */
    private final Map<Membership, List<Trail>> demand = new HashMap<>();

    /** One instance of each of those. An UPDATE's attributes would otherwise be kept once for each membership in it. */
    private final Map<Trail, WeakReference<Trail>> instances = new WeakHashMap<>();

    /** Aggregates, defaults, replies and held targets, each path with the number of its causes. */
    private final Map<Membership, Map<Trail, Integer>> derived = new HashMap<>();

    /** Only what has come the same way merges, so no aggregate is dropped where one of its parts would not be. */
    private final Map<Trail, Aggregator> aggregators = new HashMap<>();

    /** The forms in which a neighbor that takes whole targets only is told the default, and nothing else, for good. */
    private final Set<Form> widened = EnumSet.noneOf(Form.class);

    /** The reply to each membership that cannot be passed to the neighbor as it came. */
    private final Map<Membership, TargetPaths.Reply> replies = new HashMap<>();

    private final TargetPaths targetPaths;
    private final Trail held;

    /** Null unless the neighbor is sent whole targets alone. */
    private @Nullable TargetFilter targets;

    Advertiser(Speaker speaker, SessionTerms terms, Runnable onNews) {
        this.speaker = speaker;
        this.terms = terms;
        this.to = terms.peering();
        this.own = new Trail(fromUs(speaker.originate(PathAttributes.LOCAL, to.relation())));
        this.outbox = new MembershipOutbox(terms, this::candidates, onNews);
        this.targetPaths = new TargetPaths(speaker, to);
        this.held = targetPaths.held();
        this.targets = terms.advertisesTargets() ? TargetFilter.of(terms) : null;
    }

    MembershipOutbox outbox() {
        return outbox;
    }

    boolean learns() {
        return terms.advertising().mode() == Advertising.Mode.LEARNED
                && !terms.forms().isEmpty();
    }

    void start() {
        offerOwn();
        outbox.restart();
    }

    /** Forgets all demand, which the table must then report anew. Only what comes out otherwise is sent. */
    void amend(SessionTerms next) {
        terms = next;
        targets = next.advertisesTargets() ? TargetFilter.of(next) : null;
        demand.clear();
        replies.clear();
        derived.clear();
        aggregators.clear();
        if (!next.advertising().wholeTargetsOnly()) {
            widened.clear();
        }
        outbox.amend(next);
        offerOwn();
    }

    private void offerOwn() {
        if (terms.advertising().mode() == Advertising.Mode.DEFAULT) {
            terms.forms().forEach(form -> want(Membership.defaultOf(form), List.of(own)));
        }
        terms.advertising().list().forEach(membership -> want(membership, List.of(own)));
    }

    /** Works out anew what the paths of a membership mean for the neighbor. */
    void learn(Membership membership, List<Claim> claims, Neighbor self) {
        if (targets == null) {
            want(membership, passable(membership, claims, self));
        } else if (targets.passes(membership)) {
            List<Trail> paths = passable(membership, claims, self);
            want(membership, paths);
            // Replies that gave way to each other might never come to rest.
            boolean onlyReplies = paths.stream().allMatch(path -> TargetPaths.isReply(path.attributes()));
            reply(membership, onlyReplies ? claims : List.of());
        }
    }

    /** Counts in or out a target of the held routes, for a neighbor that is sent whole targets alone. */
    void hold(Membership target, int change) {
        if (Objects.requireNonNull(targets).passesHeld(target)) {
            derive(target, held, change);
        }
    }

    /**
     * Until the neighbor shows its cluster ID, its router ID is the likely one. That guess only ranks the paths: a
     * neighbor that is no reflector takes a path whatever its clusters, and must not be left without one.
     */
    private List<Trail> passable(Membership membership, List<Claim> claims, Neighbor self) {
        boolean guess = self.clusterId() == 0 && to.relation().isInternal();
        List<Trail> paths = choose(membership, claims, self, guess ? to.routerId() : self.clusterId());
        return guess && paths.isEmpty() ? choose(membership, claims, self, 0) : paths;
    }

    /**
     * Returns the best of the others' paths that the neighbor would not drop as its own. Choosing only among paths
     * that may be reflected to it is also rule ii of RFC 4684 3.2: a non-client hears a client's path, best or not.
     */
    private List<Trail> choose(Membership membership, List<Claim> claims, Neighbor self, int itsCluster) {
        // What is merged or widened needs every way that its demand came, with or without ADD-PATH.
        var choice = new PathChoice(terms.sendsPathIds(membership.form()) || !goesAsItIs(membership));
        for (int i = 0; i < claims.size() && !choice.isFull(); i++) {
            Claim claim = claims.get(i);
            if (claim.counts && (claim.from != self || targets != null) && mayPass(claim)) {
                Trail path = export(claim);
                if (!path.wouldBeDroppedBy(to, itsCluster)) {
                    choice.offer(path);
                }
            }
        }
        return choice.chosen();
    }

    /** Replies to the best of these paths that may have a reply, or to none. */
    private void reply(Membership membership, List<Claim> causes) {
        TargetPaths.Reply next = causes.stream()
                .filter(claim -> claim.counts
                        && TargetPaths.mayBeRepliedTo(claim.trail.attributes())
                        && claim.trail.scope().reaches(to.relation()))
                .findFirst()
                .map(targetPaths::replyTo)
                .filter(reply -> terms.policyOut().refusal(reply.membership()).isEmpty())
                .map(reply -> new TargetPaths.Reply(reply.membership(), shared(reply.path())))
                .orElse(null);
        TargetPaths.Reply before = next == null ? replies.remove(membership) : replies.put(membership, next);
        if (Objects.equals(next, before)) {
            return;
        }
        if (next != null) {
            derive(next.membership(), next.path(), 1);
        }
        if (before != null) {
            derive(before.membership(), before.path(), -1);
        }
    }

    /** Counts in or out another neighbor. If that gets all of a family without asking, we must ask for all of it. */
    void meet(SessionTerms other, int change) {
        if (targets != null || !other.peering().relation().exchangesWith(to.relation())) {
            return;
        }
        for (Form form : terms.forms()) {
            if (terms.families().stream().anyMatch(family -> constrains(form, family) && getsAll(other, family))) {
                derive(Membership.defaultOf(form), own, change);
            }
        }
    }

    private boolean constrains(Form form, Family family) {
        return family.isVpn() || (form == Form.EXTRA_RTC && terms.profile().constrains(family));
    }

    private static boolean getsAll(SessionTerms neighbor, Family family) {
        return neighbor.families().contains(family) && !neighbor.profile().constrains(family);
    }

    private boolean mayPass(Claim claim) {
        return claim.from.terms().peering().relation().exchangesWith(to.relation())
                && claim.trail.scope().reaches(to.relation());
    }

    private Trail export(Claim claim) {
        if (claim.isStatic()) {
            return own;
        }
        Peering from = claim.from.terms().peering();
        PathAttributes path = speaker.passOn(claim.trail.attributes(), from, to.relation());
        boolean plainReflection =
                to.relation() == Relation.NON_CLIENT && from.relation().isInternal();
        return new Trail(plainReflection ? withUsableNextHop(path) : fromUs(path));
    }

    /** A link-local address (RFC 2545 section 3) is of no use beyond its link, nor is an address of all zeros. */
    private PathAttributes withUsableNextHop(PathAttributes path) {
        byte[] global = Arrays.copyOf(path.nextHop(), Math.min(path.nextHopLength(), 16));
        boolean zeros = Arrays.equals(global, new byte[global.length]);
        return path.withNextHop(zeros ? to.localAddress().getAddress() : global);
    }

    /** RFC 4684 3.2, rule i: a client drops a path that names it as originator, so name ourselves. */
    private PathAttributes fromUs(PathAttributes path) {
        PathAttributes viaUs = path.withNextHop(to.localAddress().getAddress());
        boolean named = to.relation() == Relation.CLIENT || path.originatorOr(0) != 0;
        return named ? viaUs.withOriginator(speaker.routerId()) : viaUs;
    }

    private void want(Membership membership, List<Trail> offered) {
        List<Trail> paths = terms.policyOut().refusal(membership).isPresent() ? List.of() : offered;
        List<Trail> before = demand.getOrDefault(membership, List.of());
        if (paths.equals(before)) {
            return;
        }
        if (paths.isEmpty()) {
            demand.remove(membership);
        } else {
            demand.put(membership, List.copyOf(paths.stream().map(this::shared).toList()));
        }
        if (goesAsItIs(membership)) {
            changed(membership);
            return;
        }
        List<Trail> ways = ways(paths);
        List<Trail> oldWays = ways(before);
        ways.stream().filter(way -> !oldWays.contains(way)).forEach(way -> fold(membership, way, 1));
        oldWays.stream().filter(way -> !ways.contains(way)).forEach(way -> fold(membership, way, -1));
    }

    private Trail shared(Trail path) {
        WeakReference<Trail> known = instances.get(path);
        Trail instance = known == null ? null : known.get();
        if (instance != null) {
            return instance;
        }
        instances.put(path, new WeakReference<>(path));
        return path;
    }

    /** Returns the paths without what tells one asker from the next. */
    private List<Trail> ways(List<Trail> paths) {
        return paths.stream()
                .map(path -> new Trail(fromUs(path.attributes().withoutMed())))
                .distinct()
                .toList();
    }

    private boolean goesAsItIs(Membership membership) {
        return canRead(membership)
                && (membership.isDefault() || !terms.advertising().aggregate());
    }

    private boolean canRead(Membership membership) {
        boolean range = !membership.isDefault()
                && membership.length() < membership.form().maxLength();
        return terms.forms().contains(membership.form())
                && !(range && terms.advertising().wholeTargetsOnly());
    }

    private void fold(Membership membership, Trail way, int change) {
        if (canRead(membership)) {
            aggregate(membership, way, change);
        } else if (terms.forms().contains(membership.form())) {
            derive(Membership.defaultOf(membership.form()), way, change);
        } else if (membership.family().map(Family::isVpn).orElse(true)) {
            // RTC constrains no other family, so demand for one needs no word in it.
            terms.forms().forEach(form -> derive(Membership.defaultOf(form), way, change));
        }
    }

    private void aggregate(Membership membership, Trail way, int change) {
        Aggregator aggregator = aggregators.computeIfAbsent(
                way, first -> new Aggregator((aggregate, step) -> derive(aggregate, way, step)));
        if (change > 0) {
            aggregator.add(membership);
        } else {
            aggregator.remove(membership);
        }
        if (aggregator.isEmpty()) {
            aggregators.remove(way);
        }
    }

    private void derive(Membership membership, Trail way, int change) {
        if (membership.isDefault() && terms.policyOut().refusal(membership).isPresent()) {
            return;
        }
        Map<Trail, Integer> causes = derived.computeIfAbsent(membership, first -> new LinkedHashMap<>(2));
        causes.merge(way, change, (count, step) -> count + step == 0 ? null : count + step);
        if (causes.isEmpty()) {
            derived.remove(membership);
        }
        changed(membership);
    }

    /** GoBGP 3.10 crashes on a default that comes twice, or beside any other membership. */
    private void changed(Membership membership) {
        if (widened.contains(membership.form())) {
            return;
        }
        if (!derived.containsKey(membership) && !(demand.containsKey(membership) && goesAsItIs(membership))) {
            outbox.gone(membership);
        } else if (membership.isDefault() && terms.advertising().wholeTargetsOnly()) {
            widened.add(membership.form());
            outbox.replaceAllBy(membership);
        } else {
            outbox.changed(membership);
        }
    }

    private List<Trail> candidates(Membership membership) {
        if (widened.contains(membership.form())) {
            // It speaks for all demand from now on, so it takes the one path that nobody drops.
            return new ArrayList<>(membership.isDefault() ? List.of(own) : List.of());
        }
        List<Trail> paths =
                new ArrayList<>(derived.getOrDefault(membership, Map.of()).keySet());
        if (goesAsItIs(membership)) {
            paths.addAll(demand.getOrDefault(membership, List.of()));
        }
        return paths;
    }
}
