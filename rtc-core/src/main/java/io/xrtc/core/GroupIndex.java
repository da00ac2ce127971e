package io.xrtc.core;

import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixMap;
import io.xrtc.trie.PrefixTrie;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The groups of a {@link RouteIndex} by their match keys, so that the groups that a membership matches are a range. */
final class GroupIndex<G> {
    private final MatchKeys keys;
    private final PrefixMultimap<G> byRtcKey;
    private final PrefixMultimap<G> byExtraKey;

    /** Groups that some filtered peers get without a matching membership, by family. */
    private final PrefixMultimap<G> unconstrained;

    /** A part of the index. */
    record KeyRange<G>(PrefixMultimap<G> map, Prefix prefix) {
        // By hand, as the generated methods are slow until compiled and a first join waits for these.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof KeyRange<?> that && map == that.map && prefix.equals(that.prefix);
        }

        @Override
        public int hashCode() {
            return prefix.hashCode();
        }
    }

    GroupIndex(MatchKeys keys, Predicate<G> isRemoved) {
        this.keys = keys;
        byRtcKey = new PrefixMultimap<>(isRemoved);
        byExtraKey = new PrefixMultimap<>(isRemoved);
        unconstrained = new PrefixMultimap<>(isRemoved);
    }

    void add(Route route, G group) {
        for (KeyRange<G> key : keysOf(route)) {
            key.map.add(key.prefix, group);
        }
    }

    /** Notes that the route's group now counts as removed. */
    void removed(Route route) {
        for (KeyRange<G> key : keysOf(route)) {
            key.map.removedFrom(key.prefix);
        }
    }

    boolean isEmpty() {
        return byRtcKey.isEmpty() && byExtraKey.isEmpty() && unconstrained.isEmpty();
    }

    KeyRange<G> under(Membership membership) {
        return under(membership.form(), keys.of(membership));
    }

    KeyRange<G> under(Form form, Prefix key) {
        return new KeyRange<>(form == Form.RTC ? byRtcKey : byExtraKey, key);
    }

    KeyRange<G> everything() {
        return new KeyRange<>(byExtraKey, Prefix.EMPTY);
    }

    KeyRange<G> unconstrained(Family family) {
        return new KeyRange<>(unconstrained, MatchKeys.of(family, 0));
    }

    /** Returns the keys of a route, each once: two XXCs may differ only in what matching ignores. */
    private Set<KeyRange<G>> keysOf(Route route) {
        Set<KeyRange<G>> ranges = new LinkedHashSet<>();
        Route keyed = keys.keyed(route);
        for (int i = 0; i < keyed.keyCount(); i++) {
            ranges.add(under(keyed.form(i), keyed.key(i)));
        }
        if (!route.isVpn() || route.rtcExemption() != Route.RtcExemption.NONE) {
            ranges.add(unconstrained(route.family()));
        }
        return ranges;
    }

    /**
     * A map from a prefix to a list of items, whose cursors stay valid under any change. For one thread.
     *
     * <p>A list is append-only, so a cursor's index into it stays valid. A removed item stays in the list and is
     * skipped. Once more than half of a list is removed items, a new list replaces it.
     */
    static final class PrefixMultimap<T> {
        private static final class ItemList<T> {
            List<T> items = new ArrayList<>(1);
            int removed;
        }

        private final PrefixTrie.Editor<ItemList<T>> map =
                PrefixTrie.<ItemList<T>>empty().edit();
        private final Predicate<T> isRemoved;

        PrefixMultimap(Predicate<T> isRemoved) {
            this.isRemoved = isRemoved;
        }

        void add(Prefix key, T item) {
            ItemList<T> list = map.get(key);
            if (list == null) {
                list = new ItemList<>();
                map.put(key, list);
            }
            list.items.add(item);
        }

        /** Notes that one item under the key now counts as removed. */
        void removedFrom(Prefix key) {
            ItemList<T> list = Objects.requireNonNull(map.get(key));
            list.removed++;
            if (list.removed == list.items.size()) {
                map.remove(key);
            } else if (list.removed * 2 > list.items.size()) {
                list.items = new ArrayList<>(
                        list.items.stream().filter(isRemoved.negate()).toList());
                list.removed = 0;
            }
        }

        boolean isEmpty() {
            return map.isEmpty();
        }

        RangeCursor under(Prefix range) {
            return new RangeCursor(range);
        }

        /** Returns every item that stays in the range for the cursor's whole life, and perhaps some added meanwhile. */
        final class RangeCursor {
            private final Prefix range;
            private @Nullable Prefix key;
            private List<T> items = List.of();
            private int at;

            private RangeCursor(Prefix range) {
                this.range = range;
            }

            @Nullable
            T next() {
                while (at < items.size() || nextList()) {
                    T item = items.get(at++);
                    if (!isRemoved.test(item)) {
                        return item;
                    }
                }
                return null;
            }

            private boolean nextList() {
                Iterator<PrefixMap.Entry<ItemList<T>>> entries =
                        (key == null ? map.under(range) : map.under(range, key)).iterator();
                if (!entries.hasNext()) {
                    return false;
                }
                PrefixMap.Entry<ItemList<T>> list = entries.next();
                key = list.key();
                items = list.value().items;
                at = 0;
                return true;
            }
        }
    }
}
