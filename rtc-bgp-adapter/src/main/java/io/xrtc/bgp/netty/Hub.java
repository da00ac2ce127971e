package io.xrtc.bgp.netty;

import io.xrtc.bgp.RtcHost;
import io.xrtc.bgp.RtcModule;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The module that all the handlers of a speaker share, and their lock. Whoever has given it work runs it. */
final class Hub implements RtcHost<Outbound, RouteGroup> {
    final RtcModule<Outbound, RouteGroup> module;

    private @Nullable ScheduledFuture<?> timer;

    Hub(RtcModule.Builder settings) {
        module = settings.build(this);
    }

    /** Does a slice of the module's work, and leaves the rest to the caller's event loop. */
    synchronized void work(ScheduledExecutorService loop) {
        boolean more;
        try {
            more = module.doWork();
        } catch (RuntimeException failure) {
            // It is no fault of the session whose turn it happens to be.
            RtcHandler.LOG.log(System.Logger.Level.ERROR, "the observer failed; the publication stands", failure);
            more = module.doWork();
        }
        if (!loop.isShutdown()) {
            schedule(loop, more);
        }
    }

    @Override
    public void announce(Outbound session, RouteGroup routes) {
        session.reconsider(routes);
    }

    @Override
    public void withdraw(Outbound session, RouteGroup routes) {
        session.reconsider(routes);
    }

    @Override
    public void membershipsWait(Outbound session) {
        session.wake();
    }

    @Override
    public void routesComplete(Outbound session) {
        session.complete();
    }

    @Override
    public void demandUndrawn(Outbound session) {
        session.warnOfUndrawn();
    }

    /** Works if that is due: the speaker's routes may have changed the targets that a neighbor is sent. */
    synchronized void workIfDue(ScheduledExecutorService loop) {
        if (module.nanosToNextTimer() <= 0) {
            work(loop);
        }
    }

    private void schedule(ScheduledExecutorService loop, boolean more) {
        long nanos = module.nanosToNextTimer();
        if (more) {
            loop.execute(() -> work(loop));
        } else if (nanos != Long.MAX_VALUE && !ringsWithin(nanos)) {
            if (timer != null) {
                timer.cancel(false);
            }
            timer = loop.schedule(() -> ring(loop), nanos, TimeUnit.NANOSECONDS);
        }
    }

    private boolean ringsWithin(long nanos) {
        return timer != null && !timer.isDone() && timer.getDelay(TimeUnit.NANOSECONDS) <= nanos;
    }

    private synchronized void ring(ScheduledExecutorService loop) {
        timer = null;
        work(loop);
    }
}
