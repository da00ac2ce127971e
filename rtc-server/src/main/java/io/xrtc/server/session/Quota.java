package io.xrtc.server.session;

import java.util.concurrent.atomic.AtomicInteger;

/** A count with a bound, which all event loops share. */
final class Quota {
    private final AtomicInteger used = new AtomicInteger();
    private volatile int max;

    Quota(int max) {
        this.max = max;
    }

    boolean tryTake() {
        int bound = max;
        return used.getAndUpdate(count -> count < bound ? count + 1 : count) < bound;
    }

    void giveBack() {
        used.decrementAndGet();
    }

    int max() {
        return max;
    }

    /** Moves the bound. What was taken stays taken. */
    void setMax(int max) {
        this.max = max;
    }
}
