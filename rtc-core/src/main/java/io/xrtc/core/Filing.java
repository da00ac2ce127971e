package io.xrtc.core;

import io.xrtc.trie.Prefix;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Where a {@link RouteIndex} keeps its groups: under each key of their route, so that a membership is a range. */
final class Filing<G> {
    private final MatchKeys keys;
    private final Shelves<G> byRtcKey;
    private final Shelves<G> byExtraKey;

    /** Groups that some filtered peers get without asking, by family. */
    private final Shelves<G> unasked;

    /** A part of the index. */
    record Range<G>(Shelves<G> shelves, Prefix prefix) {
        // By hand, as the generated methods are slow until compiled and a first join waits for these.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Range<?> that && shelves == that.shelves && prefix.equals(that.prefix);
        }

        @Override
        public int hashCode() {
            return prefix.hashCode();
        }
    }

    Filing(MatchKeys keys, Predicate<G> isRemoved) {
        this.keys = keys;
        byRtcKey = new Shelves<>(isRemoved);
        byExtraKey = new Shelves<>(isRemoved);
        unasked = new Shelves<>(isRemoved);
    }

    void add(Route route, G group) {
        for (Range<G> place : places(route)) {
            place.shelves.add(place.prefix, group);
        }
    }

    /** Notes that the route's group now counts as removed. */
    void removed(Route route) {
        for (Range<G> place : places(route)) {
            place.shelves.removedFrom(place.prefix);
        }
    }

    boolean isEmpty() {
        return byRtcKey.isEmpty() && byExtraKey.isEmpty() && unasked.isEmpty();
    }

    Range<G> under(Membership membership) {
        return under(membership.form(), keys.of(membership));
    }

    Range<G> under(Form form, Prefix key) {
        return new Range<>(form == Form.RTC ? byRtcKey : byExtraKey, key);
    }

    Range<G> everything() {
        return new Range<>(byExtraKey, Prefix.EMPTY);
    }

    Range<G> unasked(Family family) {
        return new Range<>(unasked, MatchKeys.of(family, 0));
    }

    /** Returns where a route is filed, each place once: two XXCs may differ only in what matching ignores. */
    private Set<Range<G>> places(Route route) {
        Set<Range<G>> places = new LinkedHashSet<>();
        Route keyed = keys.keyed(route);
        for (int i = 0; i < keyed.keyCount(); i++) {
            places.add(under(keyed.form(i), keyed.key(i)));
        }
        if (!route.isVpn() || route.unnamed() != Route.Unnamed.NO) {
            places.add(unasked(route.family()));
        }
        return places;
    }
}
