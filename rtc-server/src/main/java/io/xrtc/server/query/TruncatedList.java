package io.xrtc.server.query;

import java.util.List;

/**
 * The start of a list that may be long.
 *
 * @param total the length of the whole
 */
public record TruncatedList<T>(int total, List<T> items) {
    public static <T> TruncatedList<T> whole(List<T> all) {
        return new TruncatedList<>(all.size(), all);
    }

    static <T> TruncatedList<T> of(List<T> all, int limit) {
        return new TruncatedList<>(all.size(), List.copyOf(all.subList(0, Math.min(limit, all.size()))));
    }
}
