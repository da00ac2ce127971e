package io.xrtc.bench.load;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.stream.DoubleStream;

/**
 * Two PEs with a VPN of their own. One announces a route and withdraws it in turn, and the other waits for it.
 *
 * <p>The generator looks for the route each millisecond, and a wait ends at most 2 ms after the last look that did not
 * find it. So a pause of the generator itself, for its garbage or for want of a core, does not count as the daemon's.
 */
public final class DelayProbe {
    public static final Duration INTERVAL = Duration.ofMillis(5);

    private static final long LOOK_NANOS = MILLISECONDS.toNanos(2);

    private final LoadGenerator generator;
    private final int vpn;
    private final PeSession sender;
    private final PeSession receiver;
    private final ByteBuffer announcement;
    private final ByteBuffer withdrawal;
    private boolean announced;

    /** Adds both sessions. Their VPN is the first beyond the generator's table. */
    public DelayProbe(LoadGenerator generator) {
        this.generator = generator;
        vpn = generator.table().vpns();
        sender = generator.addFiltered(new Imports(vpn));
        receiver = generator.addFiltered(new Imports(vpn + 1, vpn));
        announcement = PeMessages.announce(generator.table(), vpn, 0, 1);
        withdrawal = PeMessages.withdraw(vpn, 0, 1);
    }

    /** Serves all sessions until the condition holds, and returns each wait in milliseconds. There is at least one. */
    public double[] runUntil(BooleanSupplier done, Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        DoubleStream.Builder waits = DoubleStream.builder();
        do {
            announced = !announced;
            receiver.expectation().expect(vpn, 0, 1, announced);
            sender.send(announced ? announcement : withdrawal);
            waits.add(await(receiver.expectation()::isExact, this::look, System::nanoTime, deadline) / 1e6);
            generator.run(INTERVAL);
            if (System.nanoTime() - deadline > 0) {
                throw new RunFailed("the work beside the probe was not done in " + limit.toSeconds() + " s");
            }
        } while (!done.getAsBoolean());
        return waits.build().toArray();
    }

    private void look() {
        generator.poll(1);
    }

    /** The nanoseconds until the route arrived, less the generator's own pauses. */
    static long await(BooleanSupplier arrived, Runnable look, LongSupplier clock, long deadline) {
        long sentAt = clock.getAsLong();
        long absentAt = sentAt;
        while (true) {
            long lookedAt = clock.getAsLong();
            look.run();
            if (arrived.getAsBoolean()) {
                return Math.min(clock.getAsLong() - sentAt, absentAt - sentAt + LOOK_NANOS);
            }
            if (lookedAt - deadline > 0) {
                throw new RunFailed("the probe's route had not arrived at the time limit");
            }
            absentAt = lookedAt;
        }
    }
}
