package io.xrtc.server.query;

import java.util.ArrayList;
import java.util.List;

/** Splits work into batches, mostly so that no single question holds up the routing thread for long. */
final class Batches {
    private Batches() {}

    /** Returns consecutive views of the list, each of at most that size. */
    static <T> List<List<T>> of(List<T> all, int size) {
        List<List<T>> batches = new ArrayList<>();
        for (int start = 0; start < all.size(); start += size) {
            batches.add(all.subList(start, Math.min(all.size(), start + size)));
        }
        return batches;
    }
}
