package io.xrtc.server.rib;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.jspecify.annotations.Nullable;

/** Gives objects small numbers, by which packed records refer to them. A number is used again once it is free. */
final class Numbering<T> {
    private final List<@Nullable T> byNumber = new ArrayList<>();
    private final IntArrayList free = new IntArrayList();

    int add(T item) {
        if (free.isEmpty()) {
            byNumber.add(item);
            return byNumber.size() - 1;
        }
        int number = free.removeAtIndex(free.size() - 1);
        byNumber.set(number, item);
        return number;
    }

    T get(int number) {
        return Objects.requireNonNull(byNumber.get(number));
    }

    void remove(int number) {
        byNumber.set(number, null);
        free.add(number);
    }
}
