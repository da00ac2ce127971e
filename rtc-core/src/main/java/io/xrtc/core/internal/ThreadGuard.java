package io.xrtc.core.internal;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Refuses a call from the wrong thread before it can change anything. It never waits, so it is no lock. */
public final class ThreadGuard {
    /** The thread that is inside, or else {@link #mayCall}. So it is null just when {@link #check} has nothing to do. */
    private final AtomicReference<@Nullable Object> occupant;

    private final @Nullable BooleanSupplier mayCall;
    private final boolean keepsFirstThread;
    private final String subject;

    /** How many of the occupant's calls are under way: a callback may call back. */
    private int depth;

    private ThreadGuard(String subject, @Nullable BooleanSupplier mayCall, boolean keepsFirstThread) {
        this.subject = subject;
        this.mayCall = mayCall;
        this.keepsFirstThread = keepsFirstThread;
        this.occupant = new AtomicReference<>(mayCall);
    }

    /** Admits each thread that passes the host's check, if there is one, while no other is inside the subject. */
    public static ThreadGuard oneAtATime(String subject, @Nullable BooleanSupplier mayCall) {
        return new ThreadGuard(subject, mayCall, false);
    }

    /** Admits the first thread that enters the subject, and never another. */
    public static ThreadGuard firstThreadOnly(String subject) {
        return new ThreadGuard(subject, null, true);
    }

    /** Precedes a call that only reads. Some run for every route, so the usual case is one comparison. */
    public void check() {
        Object inside = occupant.get();
        if (inside != null) {
            askHost();
            refuseOtherThan(inside);
        }
    }

    /** Precedes a call that changes something. {@link #leave} must follow. */
    public void enter() {
        askHost();
        Object inside = occupant.get();
        refuseOtherThan(
                inside instanceof Thread ? inside : occupant.compareAndExchange(inside, Thread.currentThread()));
        depth++;
    }

    /** Ends what {@link #enter} began. */
    public void leave() {
        if (--depth == 0 && !keepsFirstThread) {
            occupant.setRelease(mayCall);
        }
    }

    /** Makes a change between {@link #enter} and {@link #leave}. */
    public void run(Runnable change) {
        enter();
        try {
            change.run();
        } finally {
            leave();
        }
    }

    /** As {@link #run}, with a result. */
    public <T> T call(Supplier<T> change) {
        enter();
        try {
            return change.get();
        } finally {
            leave();
        }
    }

    private void askHost() {
        if (mayCall != null && !mayCall.getAsBoolean()) {
            throw refusal("fails the host's threadCheck; call from the right thread, or with the lock held");
        }
    }

    private void refuseOtherThan(@Nullable Object inside) {
        if (!(inside instanceof Thread thread) || thread == Thread.currentThread()) {
            return;
        }
        String other = "thread \"" + thread.getName() + "\"";
        throw refusal(
                keepsFirstThread
                        ? "called " + subject + ", which belongs to " + other
                                + "; use it and its sessions on one thread, or name your lock in threadCheck()"
                        : "called while " + other + " is in " + subject
                                + "; one thread at a time uses it and all that it returns");
    }

    private static IllegalStateException refusal(String rule) {
        return new IllegalStateException("thread \"" + Thread.currentThread().getName() + "\" " + rule);
    }
}
