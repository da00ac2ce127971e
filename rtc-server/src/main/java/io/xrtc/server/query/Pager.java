package io.xrtc.server.query;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cuts lists into pages. A list is kept from its first page to its last, so all pages of one that is in memory are consistent,
 * however the network changes. Only a few lists are kept; the least recently read is evicted. Any thread may call it.
 */
public final class Pager {
    static final int MAX_KEPT = 8;
    private static final Pattern CURSOR = Pattern.compile("([0-9a-f]{1,16})-(\\d{1,12})");

    /**
     * A part of a list.
     *
     * @param total the length of the whole list
     * @param next the {@code cursor} of the next part, or null after the last
     */
    public record Page<T>(int total, @Nullable String next, List<T> items) {}

    /** A cursor belongs to a list that is no longer kept, or to another list. */
    public static final class ExpiredCursorException extends RuntimeException {
        private static final long serialVersionUID = 1;

        ExpiredCursorException() {
            super("this cursor has expired, or is not of this list; start again without one", null, false, false);
        }
    }

    /**
     * Some items of a list.
     *
     * @param next the position of the item after them, if there is one
     */
    public record Slice<T>(List<T> items, OptionalLong next) {}

    /** Reads at most so many items of a list, from position 0 or from the {@code next} of a slice. */
    @FunctionalInterface
    public interface SliceReader<T> {
        Slice<T> read(long position, int limit);
    }

    /** A list, whose items need not be in memory. */
    public record Listing<T>(int total, SliceReader<T> reader) {
        /** Converts an item to its JSON record only when its page is requested. */
        static <T, V> Listing<V> of(TruncatedList<T> list, Function<T, V> view) {
            int size = list.items().size();
            return new Listing<>(list.total(), (position, limit) -> {
                if (position > size) {
                    throw new ExpiredCursorException();
                }
                int end = (int) Math.min(size, position + limit);
                return new Slice<>(
                        list.items().subList((int) position, end).stream()
                                .map(view)
                                .toList(),
                        end < size ? OptionalLong.of(end) : OptionalLong.empty());
            });
        }
    }

    private record PagedList(String name, Listing<?> listing) {}

    private final Map<String, PagedList> kept = new LinkedHashMap<>();

    /**
     * Returns the page at a cursor, or without one the first page of a new list.
     *
     * @param name identifies the kind of list, so that the cursor of another kind is refused
     * @param view converts an item to its JSON record, only when its page is requested
     */
    public <T> Page<?> page(
            String name, int limit, Optional<String> cursor, Supplier<TruncatedList<T>> list, Function<T, ?> view) {
        return page(name, limit, cursor, () -> Listing.of(list.get(), view));
    }

    /** Does the same for a list that may read each page only when it is requested. */
    public Page<?> page(String name, int limit, Optional<String> cursor, Supplier<Listing<?>> list) {
        if (cursor.isEmpty()) {
            String id = Long.toHexString(ThreadLocalRandom.current().nextLong());
            return cut(id, new PagedList(name, list.get()), 0, limit);
        }
        var parts = CURSOR.matcher(cursor.get());
        PagedList paged = parts.matches() ? find(parts.group(1)) : null;
        if (paged == null || !paged.name().equals(name)) {
            throw new ExpiredCursorException();
        }
        return cut(parts.group(1), paged, Long.parseLong(parts.group(2)), limit);
    }

    private Page<?> cut(String id, PagedList paged, long position, int limit) {
        Slice<?> slice = paged.listing().reader().read(position, limit);
        keep(id, paged, slice.next().isPresent());
        String next = slice.next().isPresent() ? id + "-" + slice.next().getAsLong() : null;
        return new Page<>(paged.listing().total(), next, slice.items());
    }

    private synchronized @Nullable PagedList find(String id) {
        return kept.get(id);
    }

    private synchronized void keep(String id, PagedList paged, boolean unfinished) {
        kept.remove(id);
        if (unfinished) {
            kept.put(id, paged);
        }
        if (kept.size() > MAX_KEPT) {
            kept.remove(kept.keySet().iterator().next());
        }
    }
}
