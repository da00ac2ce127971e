package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpResponseStatus.GONE;

import io.xrtc.server.inspect.Sample;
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
 * Cuts lists into pages. A list is kept from its first page to its last, so all its pages show one moment, however the
 * network changes. Only a few are kept; the one that was read longest ago makes room. Any thread may call it.
 */
final class Listings {
    static final int MAX_KEPT = 8;
    private static final Pattern CURSOR = Pattern.compile("([0-9a-f]{1,16})-(\\d{1,9})");

    private record Listing<T>(String name, Sample<T> list, Function<T, ?> view) {
        List<?> views(int start, int end) {
            return list.items().subList(start, end).stream().map(view).toList();
        }
    }

    private final Map<String, Listing<?>> kept = new LinkedHashMap<>();

    /**
     * Returns the page that the arguments ask for.
     *
     * @param name tells this list from those whose cursors do not fit it
     * @param view makes an item's JSON, once its page is asked for
     */
    <T> Page<?> page(String name, Arguments arguments, Supplier<Sample<T>> list, Function<T, ?> view) {
        int limit = arguments.limit();
        Optional<String> cursor = arguments.optional("cursor");
        if (cursor.isEmpty()) {
            String id = Long.toHexString(ThreadLocalRandom.current().nextLong());
            return cut(id, new Listing<>(name, list.get(), view), 0, limit);
        }
        var parts = CURSOR.matcher(cursor.get());
        Listing<?> listing = parts.matches() ? find(parts.group(1)) : null;
        if (listing == null
                || !listing.name().equals(name)
                || Integer.parseInt(parts.group(2)) > listing.list().items().size()) {
            throw new Refusal(GONE, "this cursor has expired, or is not of this list; start again without one");
        }
        return cut(parts.group(1), listing, Integer.parseInt(parts.group(2)), limit);
    }

    private Page<?> cut(String id, Listing<?> listing, int start, int limit) {
        int size = listing.list().items().size();
        int end = Math.min(size, start + limit);
        keep(id, listing, end < size);
        return new Page<>(listing.list().total(), end < size ? id + "-" + end : null, listing.views(start, end));
    }

    private synchronized @Nullable Listing<?> find(String id) {
        return kept.get(id);
    }

    private synchronized void keep(String id, Listing<?> listing, boolean unfinished) {
        kept.remove(id);
        if (unfinished) {
            kept.put(id, listing);
        }
        if (kept.size() > MAX_KEPT) {
            kept.remove(kept.keySet().iterator().next());
        }
    }
}
