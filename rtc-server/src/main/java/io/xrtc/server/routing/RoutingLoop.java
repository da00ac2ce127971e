package io.xrtc.server.routing;

import io.xrtc.server.bmp.BmpMonitor;
import io.xrtc.server.config.Config;
import io.xrtc.server.session.MessageReceiver;
import io.xrtc.server.session.Session;
import io.xrtc.server.session.SessionListener;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * The routing thread and the queue that feeds it.
 *
 * <p>The queue is bounded in octets, not in entries: a session that takes it past a limit stops reading until its own
 * input has been dealt with. So no event loop ever blocks, and nothing is dropped.
 */
public final class RoutingLoop implements Routing, SessionListener, AutoCloseable {
    /** How much input may wait, of all sessions together, before each stops after its next batch. */
    private static final long MAX_QUEUED_OCTETS = 4 << 20;

    /** How much input one round takes. More packs the output better; less answers a join sooner under load. */
    private static final int ROUND_OCTETS = 256 << 10;

    /** What any task counts for, so that a round of small ones ends too. */
    private static final int TASK_OCTETS = 64;

    /**
     * Something for the routing thread to do.
     *
     * @param octets the input that it holds while it waits
     * @param cost how much of a round it takes
     */
    private record Task(Runnable work, int octets, int cost) {
        static Task ofInput(Runnable work, int octets) {
            return new Task(work, octets, octets + TASK_OCTETS);
        }

        /** A step of a query ends its round. Its next may follow at once, and no UPDATE would be written in between. */
        static Task ofQuery(Runnable work) {
            return new Task(work, 0, ROUND_OCTETS);
        }
    }

    private final Config config;
    private final ChangeLog changes;
    private final Reflector reflector;
    private final Queue<Task> queue = new MpscUnboundedAtomicArrayQueue<>(1024);

    /** Small batches of sessions that have nothing else waiting. They overtake the tables that others are sending. */
    private final Queue<Task> express = new MpscUnboundedAtomicArrayQueue<>(1024);

    private final AtomicLong queuedOctets = new AtomicLong();
    private final AtomicBoolean parked = new AtomicBoolean();
    private volatile @Nullable Thread thread;
    private volatile boolean closed;

    /** Makes a routing loop that does nothing until it is started, or {@link #doWork} is called. */
    public RoutingLoop(Config config, LongSupplier nanoClock) {
        this.config = config;
        this.changes = new ChangeLog(nanoClock);
        this.reflector = new Reflector(config, nanoClock, changes);
    }

    /** Starts the routing thread. If that fails, the tables can no longer be trusted, and it ends after the callback. */
    public void start(Consumer<Throwable> onFailure) {
        var routing = new Thread(this::run, "routing");
        routing.setDaemon(true);
        routing.setUncaughtExceptionHandler((failed, failure) -> onFailure.accept(failure));
        thread = routing;
        routing.start();
    }

    @Override
    public MessageReceiver established(Session session) {
        var receiver = new UpdateReceiver(this, SessionParameters.of(config, session), session);
        submit(() -> receiver.sessionUp(reflector), 0);
        return receiver;
    }

    /** As {@link #ask}, without waiting. */
    public <T> CompletableFuture<T> askAsync(Function<Reflector, T> question) {
        return CompletableFuture.supplyAsync(
                () -> question.apply(reflector), work -> submit(queue, Task.ofQuery(work)));
    }

    @Override
    public <T> T ask(Function<Reflector, T> question) {
        return askAsync(question).join();
    }

    @Override
    public void order(Consumer<Reflector> step) {
        var taken = new CompletableFuture<Void>();
        submit(queue, Task.ofQuery(() -> {
            step.accept(reflector);
            taken.complete(null);
        }));
        taken.join();
    }

    /** Has the routing thread take one step for BMP, and does not wait for that. */
    public void submitToBmp(Consumer<BmpMonitor> step) {
        submit(() -> step.accept(reflector.bmp()), 0);
    }

    /** Returns the latest changes to the filters. */
    public ChangeLog changes() {
        return changes;
    }

    /** Does one round: some input, then a bounded part of all other work. Returns true if there is more to do at once. */
    public boolean doWork() {
        for (int left = ROUND_OCTETS; left > 0; ) {
            // Look first, so that an express batch cannot be overtaken by what its session has submitted after it.
            boolean waiting = !queue.isEmpty();
            for (int overtaking = express.size(); overtaking > 0; overtaking--) {
                left -= run(express.remove());
            }
            if (!waiting) {
                break;
            }
            left -= run(queue.remove());
        }
        return reflector.doWork(!queue.isEmpty()) || hasInput();
    }

    /** Returns how long it may be until the next round if no input comes. For the thread that does the work. */
    public long nanosToNextTimer() {
        return reflector.nanosToNextTimer();
    }

    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
    }

    void submit(Runnable work, int octets) {
        submit(queue, Task.ofInput(work, octets));
    }

    /** The session must have nothing else in the queue. */
    void submitExpress(Runnable work, int octets) {
        submit(express, Task.ofInput(work, octets));
    }

    private void submit(Queue<Task> to, Task task) {
        queuedOctets.addAndGet(task.octets);
        to.add(task);
        if (parked.get() && parked.compareAndSet(true, false)) {
            LockSupport.unpark(thread);
        }
    }

    /** Returns how much of a round the task has taken. */
    private int run(Task task) {
        queuedOctets.addAndGet(-task.octets);
        task.work.run();
        return task.cost;
    }

    private boolean hasInput() {
        return !queue.isEmpty() || !express.isEmpty();
    }

    boolean isFull() {
        return queuedOctets.get() > MAX_QUEUED_OCTETS;
    }

    private void run() {
        while (!closed) {
            if (!doWork()) {
                // Raise the flag before the last look, so that a producer either is seen or sees it.
                parked.set(true);
                if (!hasInput()) {
                    LockSupport.parkNanos(this, nanosToNextTimer());
                }
                parked.set(false);
            }
        }
    }
}
