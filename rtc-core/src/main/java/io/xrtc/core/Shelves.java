package io.xrtc.core;

import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixMap;
import io.xrtc.trie.PrefixTrie;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Items filed under keys, and cursors over a range of keys that survive any change. One thread.
 *
 * <p>A shelf only grows, so a cursor's place in it stays true. A removed item stays on it, passed over, until half of
 * the shelf is such, and then a new list takes the old one's place.
 */
final class Shelves<T> {
    private static final class Shelf<T> {
        List<T> items = new ArrayList<>(1);
        int removed;
    }

    private final PrefixTrie.Editor<Shelf<T>> shelves =
            PrefixTrie.<Shelf<T>>empty().edit();
    private final Predicate<T> isRemoved;

    Shelves(Predicate<T> isRemoved) {
        this.isRemoved = isRemoved;
    }

    void add(Prefix key, T item) {
        Shelf<T> shelf = shelves.get(key);
        if (shelf == null) {
            shelf = new Shelf<>();
            shelves.put(key, shelf);
        }
        shelf.items.add(item);
    }

    /** Notes that one item under the key now counts as removed. */
    void removedFrom(Prefix key) {
        Shelf<T> shelf = Objects.requireNonNull(shelves.get(key));
        shelf.removed++;
        if (shelf.removed == shelf.items.size()) {
            shelves.remove(key);
        } else if (shelf.removed * 2 > shelf.items.size()) {
            shelf.items = new ArrayList<>(
                    shelf.items.stream().filter(isRemoved.negate()).toList());
            shelf.removed = 0;
        }
    }

    boolean isEmpty() {
        return shelves.isEmpty();
    }

    Cursor under(Prefix range) {
        return new Cursor(range);
    }

    /** Meets every item that is under the range from its start to its end, and perhaps some that came meanwhile. */
    final class Cursor {
        private final Prefix range;
        private @Nullable Prefix key;
        private List<T> items = List.of();
        private int at;

        private Cursor(Prefix range) {
            this.range = range;
        }

        @Nullable
        T next() {
            while (at < items.size() || nextShelf()) {
                T item = items.get(at++);
                if (!isRemoved.test(item)) {
                    return item;
                }
            }
            return null;
        }

        private boolean nextShelf() {
            Iterator<PrefixMap.Entry<Shelf<T>>> ahead =
                    (key == null ? shelves.under(range) : shelves.under(range, key)).iterator();
            if (!ahead.hasNext()) {
                return false;
            }
            PrefixMap.Entry<Shelf<T>> shelf = ahead.next();
            key = shelf.key();
            items = shelf.value().items;
            at = 0;
            return true;
        }
    }
}
