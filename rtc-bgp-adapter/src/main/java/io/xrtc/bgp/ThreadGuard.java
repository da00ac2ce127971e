package io.xrtc.bgp;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Refuses a call from the wrong thread before it can change anything. It never waits, so it is no lock. */
final class ThreadGuard {
    private final AtomicReference<@Nullable Thread> owner = new AtomicReference<>();
    private final BooleanSupplier mayCall;
    private final boolean keepsFirstOwner;

    /** How many of the owner's calls are under way: a callback may call back. */
    private int depth;

    private ThreadGuard(BooleanSupplier mayCall, boolean keepsFirstOwner) {
        this.mayCall = mayCall;
        this.keepsFirstOwner = keepsFirstOwner;
    }

    /** Admits each thread that passes the host's check, while no other is inside. */
    static ThreadGuard oneAtATime(BooleanSupplier mayCall) {
        return new ThreadGuard(mayCall, false);
    }

    /** Admits the first thread that enters, and never another. */
    static ThreadGuard firstThreadOnly() {
        return new ThreadGuard(() -> true, true);
    }

    /** Precedes a call that only reads. */
    void check() {
        askHost();
        refuseOtherThan(owner.get());
    }

    /** Precedes a call that changes something. {@link #leave} must follow. */
    void enter() {
        askHost();
        Thread inside = owner.get();
        refuseOtherThan(inside != null ? inside : owner.compareAndExchange(null, Thread.currentThread()));
        depth++;
    }

    void leave() {
        if (--depth == 0 && !keepsFirstOwner) {
            owner.setRelease(null);
        }
    }

    void run(Runnable change) {
        enter();
        try {
            change.run();
        } finally {
            leave();
        }
    }

    <T> T call(Supplier<T> change) {
        enter();
        try {
            return change.get();
        } finally {
            leave();
        }
    }

    private void askHost() {
        if (!mayCall.getAsBoolean()) {
            throw refusal("fails the host's threadCheck; call from the right thread, or with the lock held");
        }
    }

    private void refuseOtherThan(@Nullable Thread inside) {
        if (inside == null || inside == Thread.currentThread()) {
            return;
        }
        String other = "thread \"" + inside.getName() + "\"";
        throw refusal(
                keepsFirstOwner
                        ? "called an exporter that belongs to " + other
                                + "; use it and its sessions on one thread, or name your lock in threadCheck()"
                        : "called while " + other + " is in the module; one thread at a time uses it and its sessions");
    }

    private static IllegalStateException refusal(String rule) {
        return new IllegalStateException("thread \"" + Thread.currentThread().getName() + "\" " + rule);
    }
}
