package io.xrtc.core.distribution.internal;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.distribution.Advertising;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.distribution.internal.MembershipAdjRibOut.PathsToSend;
import io.xrtc.core.distribution.internal.WholeTargetNeighbors.TargetExportFilter;
import io.xrtc.core.distribution.internal.WholeTargetPaths.ReoriginatedPath;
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
 * Computes the memberships to advertise to one neighbor: the export side of RFC 4684 section 3.
 *
 * <p>A membership is advertised in one of three ways: unchanged; as part of an aggregate; or, where the neighbor does
 * not support it, widened to the default membership. An aggregate or default keeps the AS path and the cluster list of
 * the path that caused it. Loop detection then still works, and it is withdrawn with its cause rather than kept alive
 * by its own reflection. With {@code advertise = "targets"} nothing is aggregated or widened, and the paths of {@link
 * WholeTargetPaths} are added.
 */
final class MembershipAdvertiser {
    /** What an NLRI takes at most on its way to the neighbor. */
    static final int BYTES_PER_NLRI = 200;

    private static final int BYTES_PER_WANTED = 80;
    private static final int BYTES_PER_DERIVED = 240;

    private final Speaker speaker;
    private SessionTerms terms;
    private final Peering to;
    private final MembershipAttributes localAttributes;
    private final MembershipAdjRibOut adjRibOut;

    /** The paths to advertise, before aggregation and widening. */
    private final Map<Membership, List<MembershipAttributes>> wanted = new HashMap<>();

    /** What their attributes would take if no two paths shared them. */
    private long unsharedAttributeBytes;

    /** Interns their attributes, which would otherwise be stored once for each NLRI of an UPDATE. */
    private final Map<MembershipAttributes, WeakReference<MembershipAttributes>> interned = new WeakHashMap<>();

    /**
     * Aggregates, defaults, re-originated targets and those of the RIB's routes; each path with its number of causes.
     */
    private final Map<Membership, Map<MembershipAttributes, Integer>> derived = new HashMap<>();

    /**
     * Only paths with equal attributes are aggregated, so no loop check drops an aggregate where it would accept a
     * part.
     */
    private final Map<MembershipAttributes, Aggregator> aggregators = new HashMap<>();

    /**
     * The forms in which a {@code whole-targets-only} neighbor gets the default and nothing else, until the session
     * ends.
     */
    private final Set<Form> widened = EnumSet.noneOf(Form.class);

    /** The path that we originate for each membership that the neighbor would drop as a loop. */
    private final Map<Membership, ReoriginatedPath> reoriginated = new HashMap<>();

    private final WholeTargetPaths targetPaths;
    private final MembershipAttributes ribTargetAttributes;

    /** Null unless the neighbor has {@code advertise = "targets"}. */
    private @Nullable TargetExportFilter targetFilter;

    MembershipAdvertiser(Speaker speaker, SessionTerms terms, Runnable onPending) {
        this.speaker = speaker;
        this.terms = terms;
        this.to = terms.peering();
        this.localAttributes =
                new MembershipAttributes(withSelfAsNextHop(speaker.originate(PathAttributes.LOCAL, to.relation())));
        this.adjRibOut = new MembershipAdjRibOut(terms, this::candidates, onPending);
        this.targetPaths = new WholeTargetPaths(speaker, to);
        this.ribTargetAttributes = targetPaths.ribTargetAttributes();
        this.targetFilter = terms.advertisesTargets() ? TargetExportFilter.of(terms) : null;
    }

    /** Returns roughly how much memory it takes, given what the attributes of all learned paths take. */
    long bytes(long learnedAttributeBytes) {
        return Math.min(learnedAttributeBytes, unsharedAttributeBytes)
                + (long) BYTES_PER_WANTED * wanted.size() * (aggregators.isEmpty() ? 1 : 2)
                + (long) BYTES_PER_DERIVED * derived.size()
                + adjRibOut.bytes();
    }

    MembershipAdjRibOut adjRibOut() {
        return adjRibOut;
    }

    boolean advertisesLearned() {
        return terms.advertising().mode() == Advertising.Mode.LEARNED
                && !terms.forms().isEmpty();
    }

    void start() {
        advertiseConfigured();
        adjRibOut.restart();
    }

    /** Forgets all paths, which the Loc-RIB must then report again. Only the differences are sent. */
    void amend(SessionTerms next) {
        terms = next;
        targetFilter = next.advertisesTargets() ? TargetExportFilter.of(next) : null;
        wanted.clear();
        unsharedAttributeBytes = 0;
        reoriginated.clear();
        derived.clear();
        aggregators.clear();
        if (!next.advertising().wholeTargetsOnly()) {
            widened.clear();
        }
        adjRibOut.amend(next);
        advertiseConfigured();
    }

    private void advertiseConfigured() {
        if (terms.advertising().mode() == Advertising.Mode.DEFAULT) {
            terms.forms().forEach(form -> setWanted(Membership.defaultOf(form), List.of(localAttributes)));
        }
        terms.advertising().list().forEach(membership -> setWanted(membership, List.of(localAttributes)));
    }

    /** Recomputes what is advertised for an NLRI, given all its paths, the best first. */
    void pathsChanged(Membership membership, List<MembershipPath> paths, MembershipNeighbor self) {
        if (targetFilter == null) {
            setWanted(membership, selectPaths(membership, paths, self));
        } else if (targetFilter.permits(membership)) {
            List<MembershipAttributes> selected = selectPaths(membership, paths, self);
            setWanted(membership, selected);
            // Re-originated paths that suppressed each other might never converge.
            boolean onlyReoriginated =
                    selected.stream().allMatch(attributes -> WholeTargetPaths.isReoriginated(attributes.raw()));
            reoriginate(membership, onlyReoriginated ? paths : List.of());
        }
    }

    /** Adds (1) or removes (-1) a target that routes in the RIB carry. Only for {@code advertise = "targets"}. */
    void countRibTarget(Membership target, int change) {
        if (Objects.requireNonNull(targetFilter).permitsRibTarget(target)) {
            countDerived(target, ribTargetAttributes, change);
        }
    }

    /**
     * Until a CLUSTER_LIST reveals the neighbor's cluster ID, we assume its router ID. That guess only ranks the paths:
     * a neighbor that is no reflector accepts a path whatever its clusters, and must not be left without one.
     */
    private List<MembershipAttributes> selectPaths(
            Membership membership, List<MembershipPath> paths, MembershipNeighbor self) {
        boolean guess = self.clusterId() == 0 && to.relation().isInternal();
        List<MembershipAttributes> selected = select(membership, paths, self, guess ? to.routerId() : self.clusterId());
        return guess && selected.isEmpty() ? select(membership, paths, self, 0) : selected;
    }

    /**
     * Returns the best of the other neighbors' paths that this one would not drop as a loop. Selecting only among paths
     * that may be reflected to it is also rule ii of RFC 4684 3.2: a non-client gets a client's path, best or not.
     */
    private List<MembershipAttributes> select(
            Membership membership, List<MembershipPath> paths, MembershipNeighbor self, int neighborClusterId) {
        // An aggregate or a default needs every distinct path of its cause, with or without ADD-PATH.
        var selection = new PathsToSend(terms.sendsPathIds(membership.form()) || !isAdvertisedUnchanged(membership));
        for (int i = 0; i < paths.size() && !selection.isFull(); i++) {
            MembershipPath path = paths.get(i);
            if (path.inFilter && (path.from != self || targetFilter != null) && mayAdvertise(path)) {
                MembershipAttributes attributes = export(path);
                if (!attributes.wouldBeDroppedBy(to, neighborClusterId)) {
                    selection.offer(attributes);
                }
            }
        }
        return selection.selected();
    }

    /** Re-originates the best of these paths that allows it, in place of the one before; or none. */
    private void reoriginate(Membership membership, List<MembershipPath> causes) {
        ReoriginatedPath next = causes.stream()
                .filter(path -> path.inFilter
                        && WholeTargetPaths.mayBeReoriginated(path.attributes.raw())
                        && path.attributes.scope().reaches(to.relation()))
                .findFirst()
                .map(targetPaths::reoriginate)
                .filter(own -> terms.policyOut().refusal(own.membership()).isEmpty())
                .map(own -> new ReoriginatedPath(own.membership(), intern(own.attributes())))
                .orElse(null);
        ReoriginatedPath before = next == null ? reoriginated.remove(membership) : reoriginated.put(membership, next);
        if (Objects.equals(next, before)) {
            return;
        }
        if (next != null) {
            countDerived(next.membership(), next.attributes(), 1);
        }
        if (before != null) {
            countDerived(before.membership(), before.attributes(), -1);
        }
    }

    /** Adds (1) or removes (-1) another neighbor. If that is unfiltered in a family, we must advertise the default. */
    void countOtherNeighbor(SessionTerms other, int change) {
        if (targetFilter != null || !other.peering().relation().exchangesWith(to.relation())) {
            return;
        }
        for (Form form : terms.forms()) {
            if (terms.families().stream().anyMatch(family -> constrains(form, family) && isUnfiltered(other, family))) {
                countDerived(Membership.defaultOf(form), localAttributes, change);
            }
        }
    }

    private boolean constrains(Form form, Family family) {
        return family.isVpn() || (form == Form.EXTRA_RTC && terms.profile().constrains(family));
    }

    private static boolean isUnfiltered(SessionTerms neighbor, Family family) {
        return neighbor.families().contains(family) && !neighbor.profile().constrains(family);
    }

    private boolean mayAdvertise(MembershipPath path) {
        return path.from.terms().peering().relation().exchangesWith(to.relation())
                && path.attributes.scope().reaches(to.relation());
    }

    private MembershipAttributes export(MembershipPath path) {
        if (path.isStatic()) {
            return localAttributes;
        }
        Peering from = path.from.terms().peering();
        PathAttributes attributes = speaker.passOn(path.attributes.raw(), from, to.relation());
        boolean plainReflection =
                to.relation() == Relation.NON_CLIENT && from.relation().isInternal();
        return new MembershipAttributes(
                plainReflection ? withUsableNextHop(attributes) : withSelfAsNextHop(attributes));
    }

    /** A link-local address (RFC 2545 section 3) is of no use beyond its link, nor is an address of all zeros. */
    private PathAttributes withUsableNextHop(PathAttributes attributes) {
        byte[] global = Arrays.copyOf(attributes.nextHop(), Math.min(attributes.nextHopLength(), 16));
        boolean zeros = Arrays.equals(global, new byte[global.length]);
        return attributes.withNextHop(zeros ? to.localAddress().getAddress() : global);
    }

    /** RFC 4684 3.2, rule i: a client drops a path that names it as originator, so name ourselves. */
    private PathAttributes withSelfAsNextHop(PathAttributes attributes) {
        PathAttributes viaUs = attributes.withNextHop(to.localAddress().getAddress());
        boolean named = to.relation() == Relation.CLIENT || attributes.originatorOr(0) != 0;
        return named ? viaUs.withOriginator(speaker.routerId()) : viaUs;
    }

    private void setWanted(Membership membership, List<MembershipAttributes> offered) {
        List<MembershipAttributes> selected =
                terms.policyOut().refusal(membership).isPresent() ? List.of() : offered;
        List<MembershipAttributes> before = wanted.getOrDefault(membership, List.of());
        if (selected.equals(before)) {
            return;
        }
        selected.forEach(attributes -> unsharedAttributeBytes += attributes.bytes());
        before.forEach(attributes -> unsharedAttributeBytes -= attributes.bytes());
        if (selected.isEmpty()) {
            wanted.remove(membership);
        } else {
            wanted.put(
                    membership, List.copyOf(selected.stream().map(this::intern).toList()));
        }
        if (isAdvertisedUnchanged(membership)) {
            changed(membership);
            return;
        }
        List<MembershipAttributes> now = aggregatePaths(selected);
        List<MembershipAttributes> old = aggregatePaths(before);
        now.stream().filter(via -> !old.contains(via)).forEach(via -> aggregateOrWiden(membership, via, 1));
        old.stream().filter(via -> !now.contains(via)).forEach(via -> aggregateOrWiden(membership, via, -1));
    }

    private MembershipAttributes intern(MembershipAttributes attributes) {
        WeakReference<MembershipAttributes> known = interned.get(attributes);
        MembershipAttributes instance = known == null ? null : known.get();
        if (instance != null) {
            return instance;
        }
        interned.put(attributes, new WeakReference<>(attributes));
        return attributes;
    }

    /** Returns the distinct paths without next hop, originator and MED, which differ from one PE to the next. */
    private List<MembershipAttributes> aggregatePaths(List<MembershipAttributes> selected) {
        return selected.stream()
                .map(attributes -> new MembershipAttributes(
                        withSelfAsNextHop(attributes.raw().withoutMed())))
                .distinct()
                .toList();
    }

    private boolean isAdvertisedUnchanged(Membership membership) {
        return neighborSupports(membership)
                && (membership.isDefault() || !terms.advertising().aggregate());
    }

    private boolean neighborSupports(Membership membership) {
        boolean range = !membership.isDefault()
                && membership.length() < membership.form().maxLength();
        return terms.forms().contains(membership.form())
                && !(range && terms.advertising().wholeTargetsOnly());
    }

    private void aggregateOrWiden(Membership membership, MembershipAttributes via, int change) {
        if (neighborSupports(membership)) {
            aggregate(membership, via, change);
        } else if (terms.forms().contains(membership.form())) {
            countDerived(Membership.defaultOf(membership.form()), via, change);
        } else if (membership.family().map(Family::isVpn).orElse(true)) {
            // RTC constrains only VPN families, so a membership for another family needs no RTC default.
            terms.forms().forEach(form -> countDerived(Membership.defaultOf(form), via, change));
        }
    }

    private void aggregate(Membership membership, MembershipAttributes via, int change) {
        Aggregator aggregator = aggregators.computeIfAbsent(
                via, first -> new Aggregator((aggregate, step) -> countDerived(aggregate, via, step)));
        if (change > 0) {
            aggregator.add(membership);
        } else {
            aggregator.remove(membership);
        }
        if (aggregator.isEmpty()) {
            aggregators.remove(via);
        }
    }

    private void countDerived(Membership membership, MembershipAttributes via, int change) {
        if (membership.isDefault() && terms.policyOut().refusal(membership).isPresent()) {
            return;
        }
        Map<MembershipAttributes, Integer> causes =
                derived.computeIfAbsent(membership, first -> new LinkedHashMap<>(2));
        causes.merge(via, change, (count, step) -> count + step == 0 ? null : count + step);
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
        if (!derived.containsKey(membership)
                && !(wanted.containsKey(membership) && isAdvertisedUnchanged(membership))) {
            adjRibOut.gone(membership);
        } else if (membership.isDefault() && terms.advertising().wholeTargetsOnly()) {
            widened.add(membership.form());
            adjRibOut.replaceAllBy(membership);
        } else {
            adjRibOut.changed(membership);
        }
    }

    private List<MembershipAttributes> candidates(Membership membership) {
        if (widened.contains(membership.form())) {
            // The default stands for all memberships from now on, so it gets our own path, which no loop check drops.
            return new ArrayList<>(membership.isDefault() ? List.of(localAttributes) : List.of());
        }
        List<MembershipAttributes> selected =
                new ArrayList<>(derived.getOrDefault(membership, Map.of()).keySet());
        if (isAdvertisedUnchanged(membership)) {
            selected.addAll(wanted.getOrDefault(membership, List.of()));
        }
        return selected;
    }
}
