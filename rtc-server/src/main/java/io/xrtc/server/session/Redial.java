package io.xrtc.server.session;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.Future;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The attempts to reach one peer. The wait between them starts at a second and doubles up to the ConnectRetryTime, so a
 * short outage heals fast and a peer that keeps failing is damped (RFC 4271 8.1.1).
 */
final class Redial {
    private static final long FIRST_WAIT = Duration.ofSeconds(1).toNanos();

    private final EventExecutor clock;
    private final Peer peer;
    private long wait = FIRST_WAIT;
    private long upSince;
    private @Nullable Future<?> timer;
    private @Nullable ChannelFuture attempt;

    Redial(EventExecutor clock, Peer peer) {
        this.clock = clock;
        this.peer = peer;
    }

    boolean isDialing() {
        return attempt != null;
    }

    /** Dials at once, and forgets past failures. */
    void now() {
        wait = FIRST_WAIT;
        dial();
    }

    /** Dials after the present wait, unless an attempt is planned or under way. */
    void later(Duration connectRetry) {
        if (timer == null && attempt == null) {
            long nanos = Math.min(wait, connectRetry.toNanos());
            timer = clock.schedule(this::dial, Timers.jittered(nanos), NANOSECONDS);
            wait = 2 * nanos;
        }
    }

    void sessionUp() {
        cancel();
        upSince = clock.ticker().nanoTime();
    }

    /** Forgets past failures if the session held for a while. */
    void sessionDown(Duration connectRetry) {
        if (clock.ticker().nanoTime() - upSince >= connectRetry.toNanos()) {
            wait = FIRST_WAIT;
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for an abandoned socket.
    void cancel() {
        if (timer != null) {
            timer.cancel(false);
            timer = null;
        }
        if (attempt != null) {
            Channel abandoned = attempt.channel();
            attempt = null;
            if (abandoned.isRegistered()) {
                abandoned.close();
            }
        }
    }

    private void dial() {
        cancel();
        ChannelFuture started = peer.dial();
        attempt = started;
        peer.publish();
        started.addListener(done -> finished(started));
    }

    private void finished(ChannelFuture done) {
        if (!clock.inEventLoop()) {
            // Netty reports a socket that could not be opened on a thread of its own.
            clock.execute(() -> finished(done));
            return;
        }
        if (!done.equals(attempt)) {
            return;
        }
        attempt = null;
        if (done.isSuccess()) {
            peer.reached(done.channel());
        } else {
            peer.unreachable(done.cause());
        }
    }
}
