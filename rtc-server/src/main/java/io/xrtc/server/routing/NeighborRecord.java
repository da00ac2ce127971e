package io.xrtc.server.routing;

import io.netty.util.NetUtil;
import io.xrtc.core.Family;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.rib.Recipient;
import io.xrtc.server.rib.Rib;
import io.xrtc.server.rib.Source;
import io.xrtc.server.session.GracefulRestart;
import io.xrtc.server.session.Session;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All that we hold of one neighbor's address. It outlives a session while the neighbor restarts gracefully, so that no
 * other neighbor notices (RFC 4724 4.2).
 */
final class NeighborRecord {
    private static final Logger LOG = LoggerFactory.getLogger(NeighborRecord.class);

    private final Rib rib;
    private final Alarms alarms;
    private final Runnable onGone;
    private final Received received;

    private Terms terms;
    private Complaints complaints;
    private @Nullable Recipient recipient;
    private @Nullable Sender sender;
    private @Nullable Adjacency adjacency;
    private Alarms.@Nullable Alarm restartTimer;

    NeighborRecord(Rib rib, Alarms alarms, Terms terms, Complaints complaints, Runnable onGone) {
        this.rib = rib;
        this.alarms = alarms;
        this.terms = terms;
        this.complaints = complaints;
        this.onGone = onGone;
        this.received = new Received(
                rib, alarms, terms.config().codePoints(), () -> recipient().rtc());
    }

    Adjacency sessionBegan(Session session, Terms newTerms, Complaints newComplaints, Turns turns) {
        terms = newTerms;
        complaints = newComplaints;
        sender = new Sender(session, terms, complaints, turns);
        SessionTerms rtcTerms = terms.rtc();
        if (restartTimer != null) {
            alarms.cancel(restartTimer);
            restartTimer = null;
            keepWhatSurvived();
        }
        if (recipient != null && recipient.rtc().terms().equals(rtcTerms)) {
            recipient.resume(terms.export(), sender);
        } else {
            if (recipient != null) {
                recipient.close();
            }
            recipient = rib.open(rtcTerms, terms.export(), sender);
        }
        sender.start(recipient);
        adjacency = new Adjacency(this, session, terms, complaints, sender);
        return adjacency;
    }

    void sessionEnded(boolean byNotification) {
        Objects.requireNonNull(sender).stop();
        sender = null;
        adjacency = null;
        GracefulRestart restart = terms.negotiated().gracefulRestart().orElse(null);
        if (byNotification || restart == null || restart.families().isEmpty()) {
            close();
        } else {
            awaitRestart(restart);
        }
    }

    /** Moves to new settings, in place if the session can. One that is restarting meets them when it is back. */
    void reconfigure(NeighborConfig settings) {
        if (adjacency == null || settings.equals(terms.neighbor())) {
            return;
        }
        Terms next = terms.with(settings);
        if (!terms.canBecome(next)) {
            adjacency.outdated();
            return;
        }
        terms = next;
        adjacency.amend(next);
        recipient().rtc().amend(next.rtc());
        if (!next.export().equals(recipient().export())) {
            recipient().reexport(next.export());
        }
    }

    /** Stops waiting for a neighbor that is restarting. */
    void giveUp() {
        if (restartTimer != null) {
            alarms.cancel(restartTimer);
            close();
        }
    }

    Terms terms() {
        return terms;
    }

    /** Returns its session, unless it is restarting. */
    Optional<Adjacency> adjacency() {
        return Optional.ofNullable(adjacency);
    }

    Recipient recipient() {
        return Objects.requireNonNull(recipient);
    }

    Received received() {
        return received;
    }

    NeighborState state() {
        Recipient to = recipient();
        List<Source> own = received.sources();
        return new NeighborState(
                terms.peering().address(),
                sender == null,
                to.rtc().terms().profile().forms(),
                rib.rtc().snapshot().size(to.rtc().peer()),
                own.stream().mapToLong(Source::paths).sum(),
                to.sent(),
                to.spared(own),
                complaints.refusedRoutes.get(),
                complaints.refusedMemberships.get(),
                complaints.malformedUpdates.get());
    }

    private void awaitRestart(GracefulRestart restart) {
        Duration time = restart.restartTime();
        recipient().suspend();
        // What is stale from the restart before this one goes now.
        received.staleFamilies().forEach(received::dropStale);
        for (Family family : terms.negotiated().families()) {
            if (restart.families().contains(family)) {
                received.markStale(family, time);
            } else {
                received.drop(family);
            }
        }
        restartTimer = alarms.after(time, () -> {
            LOG.warn("{}: not back within its restart time, so its routes and memberships go", name());
            close();
        });
        LOG.info("{}: keeping its routes and memberships for {} s while it restarts", name(), time.toSeconds());
    }

    /** What is stale stays only in the families in which the neighbor says that it went on forwarding. */
    private void keepWhatSurvived() {
        Set<Family> kept = terms.negotiated()
                .gracefulRestart()
                .map(GracefulRestart::forwardingKept)
                .orElse(Set.of());
        for (Family family : received.staleFamilies()) {
            if (kept.contains(family)) {
                received.keepStale(family, terms.neighbor().staleTime());
            } else {
                received.dropStale(family);
            }
        }
    }

    private void close() {
        received.close();
        recipient().close();
        onGone.run();
    }

    private String name() {
        return NetUtil.toAddressString(terms.peering().address());
    }
}
