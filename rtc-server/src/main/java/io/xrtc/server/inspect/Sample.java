package io.xrtc.server.inspect;

import java.util.List;

/**
 * The start of a list that may be long.
 *
 * @param total the length of the whole
 */
public record Sample<T>(int total, List<T> items) {
    public static <T> Sample<T> whole(List<T> all) {
        return new Sample<>(all.size(), all);
    }

    static <T> Sample<T> of(List<T> all, int limit) {
        return new Sample<>(all.size(), List.copyOf(all.subList(0, Math.min(limit, all.size()))));
    }
}
