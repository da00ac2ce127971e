package io.xrtc.core.distribution.internal;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.PeerProfile;
import io.xrtc.core.RouteIndex;
import io.xrtc.core.distribution.MembershipPolicy;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.Relation;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The neighbors with {@code advertise = "targets"}, which cannot accept a range or the default membership. This class
 * advertises the targets of the RIB's routes to them, and finds the memberships that they cannot be sent. While there
 * are no such neighbors, it stores nothing and the route index does not call it.
 */
final class WholeTargetNeighbors {
    private final RouteIndex<?, ?> routes;
    private final long localAs;
    private final LongSupplier nanoClock;
    private final Map<MembershipNeighbor, TargetExportFilter> filters = new LinkedHashMap<>();

    /** A thousand PEs share a few filters, and a path is checked once for each filter. */
    private final Map<TargetExportFilter, Set<MembershipNeighbor>> byFilter = new HashMap<>();

    private @Nullable RibTargets ribTargets;
    private boolean filtersChanged;

    WholeTargetNeighbors(RouteIndex<?, ?> routes, long localAs, LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
        this.routes = routes;
        this.localAs = localAs;
    }

    /** Adds a neighbor whose advertiser has none of the RIB's targets yet. */
    void add(MembershipNeighbor neighbor) {
        if (ribTargets == null) {
            ribTargets = new RibTargets(localAs, nanoClock);
            routes.watch(ribTargets::count);
        }
        var filter = TargetExportFilter.of(neighbor.terms());
        Set<MembershipNeighbor> sameFilter = byFilter.computeIfAbsent(filter, first -> new HashSet<>());
        filters.put(neighbor, filter);
        sameFilter.add(neighbor);
        // With two, every sender has a neighbor other than itself in the set, so a third changes no result.
        filtersChanged |= sameFilter.size() <= 2;
        ribTargets.forEachFlushed(target -> neighbor.advertiser().countRibTarget(target, 1));
    }

    void remove(MembershipNeighbor neighbor) {
        TargetExportFilter filter = filters.remove(neighbor);
        if (filter == null) {
            return;
        }
        Set<MembershipNeighbor> sameFilter =
                byFilter.computeIfPresent(filter, (same, all) -> all.remove(neighbor) && all.isEmpty() ? null : all);
        filtersChanged |= sameFilter == null || sameFilter.size() < 2;
        if (filters.isEmpty()) {
            routes.watch(null);
            ribTargets = null;
        }
    }

    boolean isEmpty() {
        return filters.isEmpty();
    }

    long nanosToNextFlush() {
        return ribTargets == null ? Long.MAX_VALUE : ribTargets.nanosToNextFlush();
    }

    /**
     * Passes on the changes to the RIB's targets. Returns true if {@link #isUnadvertisable} may have changed for any
     * path.
     */
    boolean flush() {
        if (ribTargets != null) {
            ribTargets.flush((target, change) ->
                    filters.keySet().forEach(neighbor -> neighbor.advertiser().countRibTarget(target, change)));
        }
        boolean recheck = filtersChanged;
        filtersChanged = false;
        return recheck;
    }

    /** Tells whether this path cannot be advertised to one of these neighbors, other than its sender. */
    boolean isUnadvertisable(MembershipPath path) {
        return path.inFilter && anyNeighborExcept(path.from, filter -> filter.cannotExpress(path));
    }

    /**
     * Tells whether the neighbor is unfiltered in a family of which another sends us only the routes of whole targets.
     */
    boolean cannotServeUnfiltered(MembershipNeighbor neighbor) {
        return anyNeighborExcept(neighbor, filter -> filter.cannotServeUnfiltered(neighbor.terms()));
    }

    private boolean anyNeighborExcept(MembershipNeighbor sender, Predicate<TargetExportFilter> test) {
        for (Map.Entry<TargetExportFilter, Set<MembershipNeighbor>> sameFilter : byFilter.entrySet()) {
            boolean another =
                    sameFilter.getValue().size() > 1 || !sameFilter.getValue().contains(sender);
            if (another && test.test(sameFilter.getKey())) {
                return true;
            }
        }
        return false;
    }

    /** Which memberships can be advertised to such a neighbor. Neighbors with like settings have equal filters. */
    record TargetExportFilter(
            Relation relation, Set<Family> families, Set<Form> forms, PeerProfile profile, MembershipPolicy policyOut) {
        static TargetExportFilter of(SessionTerms terms) {
            return new TargetExportFilter(
                    terms.peering().relation(), terms.families(), terms.forms(), terms.profile(), terms.policyOut());
        }

        /** Tells whether a learned or static membership may be advertised to the neighbor. */
        boolean permits(Membership membership) {
            return isWhole(membership)
                    && canMatch(membership)
                    && forms.contains(membership.form())
                    && allows(membership);
        }

        /** The same for the target of a route in the RIB, which must not reveal a community that transitivity strips. */
        boolean permitsRibTarget(Membership target) {
            return permits(target)
                    && target.family().map(this::isConstrained).orElse(true)
                    && profile.crossing().passesOut(target.community().first());
        }

        /** Tells whether the neighbor may have routes that match this path, and that no whole target makes it send. */
        boolean cannotExpress(MembershipPath path) {
            Membership wanted = path.membership;
            SessionTerms sender = path.from.terms();
            boolean exact = isWhole(wanted) && (forms.contains(wanted.form()) || !canMatch(wanted));
            return !exact
                    && exchangesWith(sender)
                    && path.attributes.scope().reaches(relation)
                    && allows(wanted)
                    && sender.families().stream()
                            .anyMatch(family -> isConstrained(family) && appliesTo(wanted, family));
        }

        /** Tells whether another neighbor is unfiltered in a family that our memberships constrain for this one. */
        boolean cannotServeUnfiltered(SessionTerms other) {
            return exchangesWith(other)
                    && other.families().stream()
                            .anyMatch(family ->
                                    isConstrained(family) && !other.profile().constrains(family));
        }

        private boolean exchangesWith(SessionTerms other) {
            return other.peering().relation().exchangesWith(relation);
        }

        private boolean allows(Membership membership) {
            return policyOut.refusal(membership).isEmpty();
        }

        private boolean isConstrained(Family family) {
            return families.contains(family)
                    && (family.isVpn() || (forms.contains(Form.EXTRA_RTC) && profile.constrains(family)));
        }

        private static boolean appliesTo(Membership membership, Family family) {
            return membership.form() == Form.RTC
                    ? family.isVpn()
                    : membership.family().map(family::equals).orElse(true);
        }

        private static boolean isWhole(Membership membership) {
            return membership.length() == membership.form().maxLength();
        }

        /** In RTC only a Route Target matches, and a neighbor may be unable to parse any other community. */
        private static boolean canMatch(Membership whole) {
            return whole.form() == Form.EXTRA_RTC || whole.community().first().isRouteTarget();
        }
    }
}
