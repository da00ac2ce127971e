package io.xrtc.core;

import io.xrtc.core.internal.PeerOwner;
import java.util.BitSet;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jctools.queues.atomic.MpscChunkedAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * Holds the memberships of every peer, and publishes them as snapshots. Any thread may call any method.
 *
 * <pre>{@code
 * var engine = RtcEngine.builder().localAs(65000).build();
 * var pe = engine.connect("pe1", Form.EXTRA_RTC);
 * pe.announce(Membership.parse("vpnv4 origin 65000 xtarget:as:65000:*"));
 * engine.publish();
 * boolean send = engine.snapshot().permits(pe, route);
 * }</pre>
 *
 * <p>Requests wait in a bounded queue for the writer: whichever thread calls {@link #publish}, or the engine's own
 * thread after {@link Builder#start}.
 */
public final class RtcEngine implements AutoCloseable {
    private final MatchKeys keys;
    private final boolean blocksIpv6Targets;
    private final Consumer<? super Publication> listener;
    private final MpscChunkedAtomicArrayQueue<Request> queue;
    private final AtomicReference<Snapshot> current;
    private final BitSet takenSlots = new BitSet();

    private final ReentrantLock writing = new ReentrantLock();
    private final SnapshotWriter writer;
    private final @Nullable Thread thread;
    private final AtomicBoolean parked = new AtomicBoolean();
    private volatile boolean closed;

    private RtcEngine(Builder builder, boolean ownThread) {
        keys = new MatchKeys(builder.localAs, builder.ignoreOrigin);
        blocksIpv6Targets = builder.blockIpv6Targets;
        listener = builder.listener;
        queue = new MpscChunkedAtomicArrayQueue<>(Math.min(4096, builder.queueCapacity / 2), builder.queueCapacity);
        writer = new SnapshotWriter(this);
        current = new AtomicReference<>(writer.nextSnapshot());
        thread = ownThread ? new Thread(this::writeUntilClosed, "rtc-writer") : null;
    }

    /** Returns a builder. */
    public static Builder builder() {
        return new Builder();
    }

    /** Connects a peer inside our AS that uses the given forms. With no form it gets every route. */
    public Peer connect(String name, Form... forms) {
        return connect(name, PeerProfile.of(forms));
    }

    /**
     * Connects a peer. It appears in the next snapshot.
     *
     * @throws IllegalStateException if the engine is closed, its queue is full, or 65,535 peers are connected
     */
    public Peer connect(String name, PeerProfile profile) {
        return connectOwned(name, profile, null);
    }

    /** Connects a peer that only its owner may change. This is for the module, and is no API. */
    @SuppressWarnings("exports")
    public Peer connectOwned(String name, PeerProfile profile, @Nullable PeerOwner owner) {
        Objects.requireNonNull(profile, "profile");
        var peer = new Peer(this, name, profile, takeSlot(), owner);
        try {
            submit(new Request.Connect(peer));
        } catch (IllegalStateException refused) {
            release(peer.slot);
            throw refused;
        }
        return peer;
    }

    /** Returns the latest snapshot, with one load. */
    public Snapshot snapshot() {
        return current.getAcquire();
    }

    /**
     * Applies the requests queued so far as one batch, of which readers see all or nothing, and says what changed. It
     * waits while another thread publishes.
     *
     * @throws IllegalStateException if the listener calls it
     */
    public Publication publish() {
        if (writing.isHeldByCurrentThread()) {
            throw new IllegalStateException("a listener must not publish; what it queues goes into the next batch");
        }
        writing.lock();
        try {
            // Only what is there now, or busy producers could keep a batch from ever ending.
            for (int left = queue.size(); left > 0; left--) {
                writer.apply(queue.remove());
            }
            Publication publication = writer.finish(snapshot());
            if (!publication.changes().isEmpty()) {
                current.setRelease(publication.after());
                notifyListener(publication);
            }
            return publication;
        } finally {
            writing.unlock();
        }
    }

    /** Refuses further requests, publishes those that wait, and lets the engine's thread end. Snapshots stay usable. */
    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
        if (!writing.isHeldByCurrentThread()) {
            publish();
        }
    }

    void submit(Request request) {
        if (closed) {
            throw new IllegalStateException("the engine is closed; build a new one");
        }
        if (!queue.offer(request)) {
            throw new IllegalStateException("the engine's queue is full with " + queue.capacity()
                    + " requests; call publish() and try again, or build with a larger queueCapacity");
        }
        if (parked.get() && parked.compareAndSet(true, false)) {
            LockSupport.unpark(thread);
        }
        if (closed) {
            // The request was accepted while another thread closed, and may have missed the last batch.
            close();
        }
    }

    void release(int slot) {
        synchronized (takenSlots) {
            takenSlots.clear(slot);
        }
    }

    boolean isClosed() {
        return closed;
    }

    MatchKeys keys() {
        return keys;
    }

    boolean blocksIpv6Targets() {
        return blocksIpv6Targets;
    }

    /** Takes the lowest free slot, which keeps sets of peers small. */
    private int takeSlot() {
        synchronized (takenSlots) {
            int slot = takenSlots.nextClearBit(0);
            if (slot >= PeerSlots.LIMIT) {
                throw new IllegalStateException(
                        "an engine holds " + PeerSlots.LIMIT + " peers; close one and publish, or use a second engine");
            }
            takenSlots.set(slot);
            return slot;
        }
    }

    private void notifyListener(Publication publication) {
        try {
            listener.accept(publication);
        } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError failure) {
            System.getLogger(RtcEngine.class.getName())
                    .log(System.Logger.Level.ERROR, "the listener failed; the publication stands", failure);
        }
    }

    private void writeUntilClosed() {
        try {
            while (!closed) {
                publish();
                // Set the flag before checking the queue: either we see a new request, or its producer sees the flag.
                parked.set(true);
                if (queue.isEmpty() && !closed) {
                    LockSupport.park(this);
                }
                parked.set(false);
            }
            publish();
        } finally {
            // Without its writer the engine must not go on accepting requests.
            closed = true;
        }
    }

    /** The settings of an engine. Only {@link #localAs} has no default. */
    public static final class Builder {
        private long localAs;
        private boolean ignoreOrigin;
        private boolean blockIpv6Targets;
        private int queueCapacity = 1 << 20;
        private Consumer<? super Publication> listener = publication -> {};

        private Builder() {}

        /**
         * Sets our AS, or our confederation's. Memberships of that origin are stored most compactly.
         *
         * @throws IllegalArgumentException if it is not 1 to 4294967295
         */
        public Builder localAs(long asn) {
            if (asn < 1 || asn > 0xFFFF_FFFFL) {
                throw new IllegalArgumentException("an AS number is 1 to 4294967295, not " + asn);
            }
            localAs = asn;
            return this;
        }

        /** Makes Extra RTC match whatever a route's origin AS is, as RTC does. Off by default. */
        public Builder ignoreOrigin(boolean ignore) {
            ignoreOrigin = ignore;
            return this;
        }

        /**
         * Withholds routes whose only targets have 20 octets. By default every RTC peer gets them, as RTC cannot name
         * such a target.
         */
        public Builder blockIpv6Targets(boolean block) {
            blockIpv6Targets = block;
            return this;
        }

        /**
         * Sets how many requests may wait, rounded up to a power of two. The default is 1,048,576.
         *
         * @throws IllegalArgumentException if it is not 4 to 536,870,912
         */
        public Builder queueCapacity(int requests) {
            if (requests < 4 || requests > 1 << 29) {
                throw new IllegalArgumentException("a queue holds 4 to " + (1 << 29) + " requests, not " + requests);
            }
            queueCapacity = requests;
            return this;
        }

        /**
         * Sets the listener for each publication that changed something, in order, on the writer's thread. The snapshot
         * is visible by then: a listener that throws is logged, and one that blocks holds up only the next batch.
         */
        public Builder listener(Consumer<? super Publication> onPublication) {
            listener = Objects.requireNonNull(onPublication, "listener");
            return this;
        }

        /** Returns an engine that publishes when {@link RtcEngine#publish} is called. */
        public RtcEngine build() {
            return create(false);
        }

        /** Returns an engine whose own daemon thread publishes requests as they come, and parks when there are none. */
        public RtcEngine start() {
            RtcEngine engine = create(true);
            if (engine.thread != null) {
                engine.thread.setDaemon(true);
                engine.thread.start();
            }
            return engine;
        }

        private RtcEngine create(boolean ownThread) {
            if (localAs == 0) {
                throw new IllegalStateException("the engine needs our AS; call localAs(...) on the builder");
            }
            return new RtcEngine(this, ownThread);
        }
    }
}
