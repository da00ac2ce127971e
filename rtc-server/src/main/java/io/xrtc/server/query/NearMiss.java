package io.xrtc.server.query;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.PeerProfile;
import io.xrtc.core.Route;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.CommunityPrefix;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.community.Xxc;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds why no filter entry matches a route, by lifting one condition at a time until some entry does. */
final class NearMiss {
    private final ScratchEngine scratch;
    private final PeerProfile profile;
    private final List<Membership> entries;
    private final List<Membership> related;
    private final Route route;

    NearMiss(ScratchEngine scratch, PeerProfile profile, List<Membership> entries, Route route) {
        this.scratch = scratch;
        this.profile = profile;
        this.entries = entries;
        this.related = related(entries, route);
        this.route = route;
    }

    /**
     * Returns the entries that could match one of the route's communities, so that the others need not be evaluated.
     */
    static List<Membership> related(List<Membership> entries, Route route) {
        List<Community> carried = route.communities().all();
        return entries.stream()
                .filter(entry -> entry.length() <= entry.form().minLength()
                        || carried.stream().anyMatch(entry.community()::matches))
                .toList();
    }

    DetailedReason find() {
        return strippedByTransitivity()
                .or(this::otherOrigin)
                .or(this::otherFamily)
                .or(this::noTarget)
                .orElseGet(this::nearest);
    }

    private Optional<DetailedReason> strippedByTransitivity() {
        var internalPeer = new PeerProfile(profile.forms(), Crossing.INTERNAL, profile.extraFamilies());
        Communities stripped =
                route.communities().filter(each -> !profile.crossing().passesOut(each));
        return ifAny(
                Reason.TRANSITIVITY,
                "the peer asks for it, but only by a community that may not cross to the peer: " + names(stripped),
                scratch.matching(internalPeer, related, route));
    }

    private Optional<DetailedReason> otherOrigin() {
        String origin = route.originAs() == Route.NO_ORIGIN
                ? "the route has none, as its AS path ends in an AS_SET"
                : "the route's is " + route.originAs();
        return ifAny(
                Reason.ORIGIN_AS,
                "the peer asks for it from another origin AS; " + origin,
                scratch.ignoringOrigin().matching(profile, related, route));
    }

    private Optional<DetailedReason> otherFamily() {
        List<Membership> matching = new ArrayList<>();
        related.stream()
                .flatMap(entry -> entry.family().stream())
                .distinct()
                .forEach(family -> matching.addAll(
                        scratch.matching(profile, related, Route.of(family, route.originAs(), route.communities()))));
        // An entry without a community matches another family as a whole, which is no near miss.
        matching.removeIf(entry ->
                entry.form() == Form.RTC || entry.length() <= entry.form().minLength());
        return ifAny(
                Reason.ENTRY_FAMILY,
                "the peer asks for its community in another family; the route's is " + route.family(),
                matching);
    }

    private Optional<DetailedReason> noTarget() {
        Communities others =
                route.communities().filter(each -> each instanceof ExtendedCommunity && !each.isRouteTarget());
        return ifAny(
                Reason.NO_ENTRY,
                "the peer asks for a community of it that is no Route Target, and in RTC only targets match",
                related.stream()
                        .filter(entry -> entry.length() == entry.form().maxLength())
                        .filter(entry -> others.all().stream().anyMatch(entry.community()::matches))
                        .toList());
    }

    private DetailedReason nearest() {
        Communities named = route.communities()
                .filter(each -> each instanceof Xxc || (each instanceof ExtendedCommunity && each.isRouteTarget()));
        if (entries.isEmpty()) {
            return Reason.NO_ENTRY.because("the peer asks for nothing: its filter is empty");
        }
        if (named.isEmpty()) {
            return Reason.NO_ENTRY.because("the route has no target or XXC that an entry could name");
        }
        List<CommunityPrefix> keys =
                named.all().stream().map(CommunityPrefix::of).toList();
        List<Membership> nearest = entries.stream()
                .max(Comparator.comparingInt(entry -> mostSharedBits(entry.community(), keys)))
                .filter(entry -> mostSharedBits(entry.community(), keys) >= 0)
                .stream()
                .toList();
        return Reason.NO_ENTRY
                .because("no entry of the peer's filter asks for " + names(named))
                .withNearest(nearest);
    }

    /** Returns the most first bits that the prefix shares with a key of its size, or -1 if there is none. */
    private static int mostSharedBits(CommunityPrefix prefix, List<CommunityPrefix> keys) {
        return keys.stream()
                .filter(key -> key.kind() == prefix.kind())
                .mapToInt(key -> CommunityBits.shared(CommunityBits.bits(key), CommunityBits.bits(prefix)))
                .max()
                .orElse(-1);
    }

    private static Optional<DetailedReason> ifAny(Reason reason, String detail, List<Membership> misses) {
        return misses.isEmpty()
                ? Optional.empty()
                : Optional.of(reason.because(detail).withNearest(misses));
    }

    private static String names(Communities communities) {
        return communities.all().stream().map(Community::toString).collect(Collectors.joining(" or "));
    }
}
