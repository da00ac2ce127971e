package io.xrtc.bgp.netty;

import io.xrtc.bgp.RtcHost;
import io.xrtc.bgp.RtcModule;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The module that all the handlers of a speaker share, and their lock. The handler that gave it work runs it. */
final class SharedModule implements RtcHost<OutboundMessages, HeldRouteGroup> {
    final RtcModule<OutboundMessages, HeldRouteGroup> module;

    private @Nullable ScheduledFuture<?> timer;

    SharedModule(RtcModule.Builder settings) {
        module = settings.build(this);
    }

    /** Does a slice of the module's work, and leaves the rest to the caller's event loop. */
    synchronized void work(ScheduledExecutorService loop) {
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
    public void announce(OutboundMessages session, HeldRouteGroup routes) {
        session.filterChanged(routes);
    }

    @Override
    public void withdraw(OutboundMessages session, HeldRouteGroup routes) {
        session.filterChanged(routes);
    }

    @Override
    public void membershipsWait(OutboundMessages session) {
        session.wake();
    }

    @Override
    public void routesComplete(OutboundMessages session) {
        session.complete();
    }

    @Override
    public void demandUndrawn(OutboundMessages session) {
        session.warnOfMissingRoutes();
    }

    /** Runs the module if a timer is due: the speaker's routes may have changed the targets that a neighbor is sent. */
    synchronized void workIfDue(ScheduledExecutorService loop) {
        if (module.nanosToNextTimer() <= 0) {
            work(loop);
        }
    }

    private void schedule(ScheduledExecutorService loop, boolean more) {
        long nanos = module.nanosToNextTimer();
        if (more) {
            loop.execute(() -> work(loop));
        } else if (nanos != Long.MAX_VALUE && !timerFiresWithin(nanos)) {
            if (timer != null) {
                timer.cancel(false);
            }
            timer = loop.schedule(() -> onTimer(loop), nanos, TimeUnit.NANOSECONDS);
        }
    }

    private boolean timerFiresWithin(long nanos) {
        return timer != null && !timer.isDone() && timer.getDelay(TimeUnit.NANOSECONDS) <= nanos;
    }

    private synchronized void onTimer(ScheduledExecutorService loop) {
        timer = null;
        work(loop);
    }
}
