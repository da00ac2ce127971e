package io.xrtc.bgp.netty;

import io.xrtc.bgp.RtcHost;
import io.xrtc.bgp.RtcModule;
import io.xrtc.core.path.Peering;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** What all the handlers of a speaker share, and their lock. The handler that gave the module work runs it. */
final class SharedModule implements RtcHost<HandlerNeighbor, HeldRouteGroup> {
    final RtcModule<HandlerNeighbor, HeldRouteGroup> module;
    final SharedRoutes routes = new SharedRoutes();
    final RestartTimers timers;

    /** The neighbors whose memberships outlast their connection, whether they are up or away. */
    final Map<Peering, HandlerNeighbor> restartable = new HashMap<>();

    private @Nullable ScheduledFuture<?> timer;

    SharedModule(RtcModule.Builder settings, LongSupplier nanoClock) {
        timers = new RestartTimers(nanoClock);
        module = settings.build(this);
    }

    /** Does a slice of the module's work, and leaves the rest to the caller's event loop. */
    synchronized void work(ScheduledExecutorService loop) {
        timers.runDue();
        boolean more;
        try {
            more = module.doWork();
        } catch (RuntimeException failure) {
            // It is no fault of the session on whose event loop it happens to run.
            RtcHandler.LOG.log(System.Logger.Level.ERROR, "the observer failed; the publication stands", failure);
            more = module.doWork();
        }
        if (!loop.isShutdown()) {
            schedule(loop, more);
        }
    }

    @Override
    public void announce(HandlerNeighbor neighbor, HeldRouteGroup routes) {
        neighbor.connection().filterChanged(routes);
    }

    @Override
    public void withdraw(HandlerNeighbor neighbor, HeldRouteGroup routes) {
        neighbor.connection().filterChanged(routes);
    }

    @Override
    public void membershipsWait(HandlerNeighbor neighbor) {
        neighbor.connection().wake();
    }

    @Override
    public void routesComplete(HandlerNeighbor neighbor) {
        neighbor.connection().complete();
    }

    @Override
    public void demandUndrawn(HandlerNeighbor neighbor) {
        neighbor.connection().warnOfMissingRoutes();
    }

    /** Runs the module if a timer is due: the speaker's routes may have changed the targets that a neighbor is sent. */
    synchronized void workIfDue(ScheduledExecutorService loop) {
        if (nanosToNextTimer() <= 0) {
            work(loop);
        }
    }

    private void schedule(ScheduledExecutorService loop, boolean more) {
        long nanos = nanosToNextTimer();
        if (more) {
            loop.execute(() -> work(loop));
        } else if (nanos != Long.MAX_VALUE && !timerFiresWithin(nanos)) {
            if (timer != null) {
                timer.cancel(false);
            }
            timer = loop.schedule(() -> onTimer(loop), nanos, TimeUnit.NANOSECONDS);
        }
    }

    private long nanosToNextTimer() {
        return Math.min(module.nanosToNextTimer(), timers.nanosToNext());
    }

    private boolean timerFiresWithin(long nanos) {
        return timer != null && !timer.isDone() && timer.getDelay(TimeUnit.NANOSECONDS) <= nanos;
    }

    private synchronized void onTimer(ScheduledExecutorService loop) {
        timer = null;
        work(loop);
    }
}
