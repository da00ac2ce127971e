package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.GONE;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Cuts lists into pages. A list is kept from its first page to its last, so all its pages show one moment, however the
 * network changes. Only a few are kept; the one that was read longest ago makes room.
 */
final class Listings {
    static final Set<String> PARAMETERS = Set.of("limit", "cursor");
    static final int MAX_LIMIT = 10_000;
    static final int MAX_KEPT = 8;
    private static final int DEFAULT_LIMIT = 1000;
    private static final Pattern CURSOR = Pattern.compile("([0-9a-f]{1,16})-(\\d{1,9})");

    private record Listing(String name, List<?> items) {}

    private final Map<String, Listing> kept = new LinkedHashMap<>();

    /**
     * Returns the page that the arguments ask for.
     *
     * @param name tells this list from those whose cursors do not fit it
     */
    Page<?> page(String name, Map<String, String> arguments, Supplier<List<?>> list) {
        int limit = limit(arguments.getOrDefault("limit", Integer.toString(DEFAULT_LIMIT)));
        String cursor = arguments.get("cursor");
        if (cursor == null) {
            String id = Long.toHexString(ThreadLocalRandom.current().nextLong());
            return cut(id, new Listing(name, list.get()), 0, limit);
        }
        var parts = CURSOR.matcher(cursor);
        Listing listing = parts.matches() ? kept.get(parts.group(1)) : null;
        if (listing == null
                || !listing.name().equals(name)
                || Integer.parseInt(parts.group(2)) > listing.items().size()) {
            throw new Refusal(GONE, "this cursor has expired, or is not of this list; start again without one");
        }
        return cut(parts.group(1), listing, Integer.parseInt(parts.group(2)), limit);
    }

    private Page<?> cut(String id, Listing listing, int start, int limit) {
        int total = listing.items().size();
        int end = Math.min(total, start + limit);
        kept.remove(id);
        if (end < total) {
            kept.put(id, listing);
        }
        if (kept.size() > MAX_KEPT) {
            kept.remove(kept.keySet().iterator().next());
        }
        return new Page<>(
                total, end < total ? id + "-" + end : null, listing.items().subList(start, end));
    }

    private static int limit(String text) {
        int limit = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
        if (limit < 1 || limit > MAX_LIMIT) {
            throw new Refusal(BAD_REQUEST, "limit is 1 to " + MAX_LIMIT + ", not \"" + text + "\"");
        }
        return limit;
    }
}
