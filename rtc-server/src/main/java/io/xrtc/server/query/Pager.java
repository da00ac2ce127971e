package io.xrtc.server.query;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cuts lists into pages. A list is kept from its first page to its last, so all its pages are consistent, however the
 * network changes. Only a few lists are kept; the least recently read is evicted. Any thread may call it.
 */
public final class Pager {
    static final int MAX_KEPT = 8;
    private static final Pattern CURSOR = Pattern.compile("([0-9a-f]{1,16})-(\\d{1,9})");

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

    private record PagedList<T>(String name, TruncatedList<T> list, Function<T, ?> view) {
        List<?> views(int start, int end) {
            return list.items().subList(start, end).stream().map(view).toList();
        }
    }

    private final Map<String, PagedList<?>> kept = new LinkedHashMap<>();

    /**
     * Returns the page at a cursor, or without one the first page of a new list.
     *
     * @param name identifies the kind of list, so that the cursor of another kind is refused
     * @param view converts an item to its JSON record, only when its page is requested
     */
    public <T> Page<?> page(
            String name, int limit, Optional<String> cursor, Supplier<TruncatedList<T>> list, Function<T, ?> view) {
        if (cursor.isEmpty()) {
            String id = Long.toHexString(ThreadLocalRandom.current().nextLong());
            return cut(id, new PagedList<>(name, list.get(), view), 0, limit);
        }
        var parts = CURSOR.matcher(cursor.get());
        PagedList<?> paged = parts.matches() ? find(parts.group(1)) : null;
        if (paged == null
                || !paged.name().equals(name)
                || Integer.parseInt(parts.group(2)) > paged.list().items().size()) {
            throw new ExpiredCursorException();
        }
        return cut(parts.group(1), paged, Integer.parseInt(parts.group(2)), limit);
    }

    private Page<?> cut(String id, PagedList<?> paged, int start, int limit) {
        int size = paged.list().items().size();
        int end = Math.min(size, start + limit);
        keep(id, paged, end < size);
        return new Page<>(paged.list().total(), end < size ? id + "-" + end : null, paged.views(start, end));
    }

    private synchronized @Nullable PagedList<?> find(String id) {
        return kept.get(id);
    }

    private synchronized void keep(String id, PagedList<?> paged, boolean unfinished) {
        kept.remove(id);
        if (unfinished) {
            kept.put(id, paged);
        }
        if (kept.size() > MAX_KEPT) {
            kept.remove(kept.keySet().iterator().next());
        }
    }
}
