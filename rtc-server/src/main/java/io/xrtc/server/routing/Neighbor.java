package io.xrtc.server.routing;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.wire.LlgrCommunities;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.bgp.wire.RouteRefresh;
import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import io.xrtc.core.Route;
import io.xrtc.core.distribution.Admission;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.bmp.MonitoredPeer;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.config.PrefixLimit;
import io.xrtc.server.history.DropReason;
import io.xrtc.server.rib.AdjRibIn;
import io.xrtc.server.rib.AdjRibOut;
import io.xrtc.server.rib.Rib;
import io.xrtc.server.session.GracefulRestart;
import io.xrtc.server.text.MembershipText;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One neighbor on the routing thread: its Adj-RIB-In, its Adj-RIB-Out, and the limits on what it sends. It outlives a
 * session while the neighbor restarts gracefully, so that no other neighbor notices (RFC 4724 4.2).
 */
final class Neighbor {
    /** Beginning a refresh costs a neighbor 23 octets, and us a pass over what it has sent. */
    private static final int MAX_UNFINISHED_REFRESHES = 16;

    /** What a session takes before it has sent anything. */
    private static final int SESSION_BYTES = 8 << 10;

    private static final Duration FIRST_MEMBERSHIP_WAIT = Duration.ofSeconds(5);

    private final Rib rib;
    private final UpdateSender.Scheduler scheduler;
    private final Runnable onGone;
    private final AdjRibIn ribIn;
    private final StaleRetention retention;
    private final MemoryBudget.Account account;
    private @Nullable AdjRibOut ribOut;

    /** The families whose End-of-RIB has been received in this session. */
    private final Set<Family> endOfRibReceived = new HashSet<>();

    // These belong to the latest session. The sender is null once that has ended.
    private UpdateReceiver receiver;
    private SessionParameters parameters;
    private RefusedRoutes<LoopCheck> looped = new RefusedRoutes<>();
    private RejectedRoutes rejected = new RejectedRoutes();
    private TargetLimiter limiter;
    private @Nullable UpdateSender sender;

    Neighbor(Rib rib, UpdateSender.Scheduler scheduler, MemoryBudget budget, UpdateReceiver receiver, Runnable onGone) {
        this.rib = rib;
        this.scheduler = scheduler;
        this.onGone = onGone;
        this.receiver = receiver;
        this.parameters = receiver.initialParameters;
        this.limiter = new TargetLimiter(rib, receiver, this::withdraw, this::requestRefresh);
        this.ribIn = new AdjRibIn(rib, parameters.config().codePoints(), () -> ribOut().rtc());
        this.retention = new StaleRetention(rib.timers(), ribIn, () -> ribOut().rtc());
        this.account = budget.open(this);
    }

    void sessionUp(UpdateReceiver newReceiver, boolean drained) {
        receiver = newReceiver;
        parameters = newReceiver.initialParameters.withDrained(drained);
        limiter = new TargetLimiter(rib, receiver, this::withdraw, this::requestRefresh);
        endOfRibReceived.clear();
        sender = new UpdateSender(receiver.session, parameters, receiver.errors, scheduler, this::countBytes);
        ribIn.honourLlgrStale(parameters.neighbor().restart().isLongLived());
        if (retention.isRunning()) {
            retention.resume(parameters);
        }
        SessionTerms terms = parameters.rtc();
        if (ribOut != null && ribOut.rtc().terms().equals(terms)) {
            ribOut.resume(parameters.updateGroup(), sender);
        } else {
            if (ribOut != null) {
                ribOut.close();
            }
            ribOut = new AdjRibOut(rib, terms, parameters.updateGroup(), sender);
        }
        sender.start(ribOut);
        scheduler.bmp.peerUp(
                new MonitoredPeer(receiver.session, parameters.peering(), ribIn, ribOut, receiver.errors::refused));
        if (parameters.negotiated().peerRestarted()) {
            stopAwaitingMemberships();
        }
    }

    void sessionDown(boolean byNotification) {
        sender().stop();
        scheduler.bmp.peerDown(parameters.peering().address());
        sender = null;
        looped = new RefusedRoutes<>();
        rejected = new RejectedRoutes();
        limiter.close();
        GracefulRestart restart = parameters.negotiated().gracefulRestart().orElse(null);
        if (byNotification || restart == null || !restart.keepsAnyFamily()) {
            close();
        } else {
            ribOut().suspend();
            retention.start(parameters, restart, this::close);
        }
    }

    /** Tells whether that receiver's session is up. Input that was queued before we ended a session is not taken. */
    boolean isFedBy(UpdateReceiver from) {
        return sender != null && receiver == from;
    }

    void announce(NlriList received, PathAttributes attributes, Route route) {
        NlriList nlri = limiter.admit(received, route);
        if (nlri == null) {
            return;
        }
        looped.remove(nlri);
        rejected.remove(nlri);
        ribIn.announce(parameters.peering(), parameters.neighbor().acceptOwn(), nlri, attributes, route);
        PrefixLimit limit = parameters.neighbor().routeLimit();
        long paths = ribIn.pathsTowardLimit();
        if (paths > limit.max()) {
            receiver.errors.count(DropReason.MAX_ROUTES, "max-routes is " + limit.max(), paths - limit.max());
            limitExceeded(nlri.family(), limit, "routes");
        } else if (paths >= limit.warnAt()) {
            limitNear(limit, "routes");
        }
    }

    void withdraw(NlriList nlri) {
        limiter.refused().remove(nlri);
        looped.remove(nlri);
        rejected.remove(nlri);
        ribIn.withdraw(parameters.peering(), nlri);
    }

    /** A looped route replaces the neighbor's earlier path, like a withdrawal. */
    void dropLooped(NlriList nlri, LoopCheck check) {
        limiter.refused().remove(nlri);
        looped.add(nlri, check);
        rejected.remove(nlri);
        ribIn.withdraw(parameters.peering(), nlri);
    }

    /** The RTC module applies the loop checks, transitivity and the membership policy. */
    void announceMemberships(List<MembershipCodec.Entry> entries, PathAttributes attributes) {
        PrefixLimit limit = parameters.neighbor().membershipLimit();
        boolean noLlgr = parameters.negotiated().longLivedRestart() && LlgrCommunities.hasNoLlgr(attributes);
        for (MembershipCodec.Entry entry : entries) {
            Admission admission = ribOut().rtc().announce(entry.membership(), entry.pathId(), attributes);
            retention.setNoLlgr(entry, noLlgr && admission instanceof Admission.Accepted);
            if (admission instanceof Admission.Refused refused) {
                receiver.errors.count(DropReason.MEMBERSHIP_POLICY, "refused by " + refused.rule(), 1);
                receiver.errors.log("the membership \"" + MembershipText.of(entry.membership()) + "\" is refused by "
                        + refused.rule());
            } else if (admission instanceof Admission.OverLimit) {
                receiver.errors.count(DropReason.MAX_MEMBERSHIPS, "max-memberships is " + limit.max(), 1);
                limitExceeded(
                        parameters
                                .config()
                                .codePoints()
                                .family(entry.membership().form()),
                        limit,
                        "memberships");
                return;
            }
        }
        if (ribOut().rtc().learned() >= limit.warnAt()) {
            limitNear(limit, "memberships");
        }
    }

    void withdrawMemberships(List<MembershipCodec.Entry> entries) {
        for (MembershipCodec.Entry entry : entries) {
            ribOut().rtc().withdraw(entry.membership(), entry.pathId());
            retention.setNoLlgr(entry, false);
        }
    }

    void endOfRib(Family family) {
        endOfRibReceived.add(family);
        retention.dropStale(family);
        parameters.config().codePoints().form(family).ifPresent(ribOut().rtc()::endOfRib);
        scheduler.bmp.endOfRibReceived(parameters.peering().address(), family);
    }

    void routeRefresh(RouteRefresh message) {
        Family family = message.family();
        if (message.kind() == RouteRefresh.Subtype.REQUEST) {
            sender().refresh(family);
        } else if (parameters.negotiated().gracefulRestart().isPresent() && !endOfRibReceived.contains(family)) {
            // RFC 7313 section 4: its end would drop what a restart has left stale.
            receiver.errors.log("a route refresh of " + family + " before its End-of-RIB is ignored");
        } else if (message.kind() == RouteRefresh.Subtype.END) {
            retention.dropStale(family);
        } else if (ribIn.timesMarked(family) < MAX_UNFINISHED_REFRESHES) {
            ribIn.markStale(family, parameters.neighbor().staleTime());
        } else {
            receiver.errors.log("has begun " + MAX_UNFINISHED_REFRESHES + " refreshes of " + family
                    + " and ended none, so further beginnings are ignored");
        }
    }

    /** Sends the neighbor a ROUTE-REFRESH (RFC 2918). */
    void requestRefresh(Family family) {
        ByteBuf request = receiver.session.alloc().ioBuffer();
        new RouteRefresh(family, RouteRefresh.Subtype.REQUEST).encode(request);
        receiver.session.send(request);
    }

    /** Moves to new settings, in place if the session can. A restarting neighbor meets them when it is back. */
    void reconfigure(NeighborConfig settings) {
        if (!isUp() || settings.equals(parameters.neighbor())) {
            return;
        }
        SessionParameters next = parameters.with(settings);
        if (!parameters.canBecome(next)) {
            receiver.session.close(Notification.CONFIGURATION_CHANGE, "its settings changed");
            sessionDown(!parameters.negotiated().gracefulNotification());
            return;
        }
        // We keep nothing that the import policy refused or changed, so a new policy needs all of it sent again.
        Set<Family> toRefresh = parameters.importChanges(next);
        parameters = next;
        receiver.useImportPolicyOf(next);
        toRefresh.forEach(this::requestRefresh);
        ribOut().rtc().amend(next.rtc());
        if (!next.updateGroup().equals(ribOut().updateGroup())) {
            ribOut().moveTo(next.updateGroup());
        }
    }

    /** Starts or ends a drain, and tells whether that has its routes sent again. */
    boolean setDrained(boolean drained) {
        if (!isUp() || drained == parameters.drained()) {
            return false;
        }
        parameters = parameters.withDrained(drained);
        ribOut().moveTo(parameters.updateGroup());
        return true;
    }

    /** Stops waiting for a neighbor that is restarting. */
    void abandonRestart() {
        if (retention.isRunning()) {
            close();
        }
    }

    /** Returns roughly how much memory it takes by what it sends and leaves unread, stale paths included. */
    long ownBytes() {
        long held = ribIn.bytes() + ribOut().rtc().bytesIn() + retention.bytes();
        long refused = looped.bytes() + rejected.bytes() + limiter.refused().bytes();
        long queued = sender == null ? 0 : (long) receiver.queuedOctets() + sender.queuedOctets();
        return SESSION_BYTES + held + refused + queued;
    }

    /** Returns the same for its Adj-RIB-Out. */
    long outboundBytes() {
        return ribOut().bytes();
    }

    /** Holds all neighbors to the memory budget, after this one has sent or been sent a batch. */
    void countBytes() {
        account.update();
    }

    /** Drops all that is held of it, and keeps it out as a limit does (RFC 4486 section 4). */
    void outOfMemory(String reason) {
        if (isUp()) {
            receiver.session.closeAndHold(
                    Notification.OUT_OF_RESOURCES,
                    reason,
                    parameters.neighbor().routeLimit().restartAfter());
            sessionDown(true);
        } else {
            receiver.errors.limitNear("what was kept for its restart goes, as " + reason);
            close();
        }
    }

    boolean isUp() {
        return sender != null;
    }

    boolean hasSentEveryEndOfRib() {
        return endOfRibReceived.containsAll(parameters.negotiated().families());
    }

    long paths() {
        return ribIn.paths();
    }

    Rib rib() {
        return rib;
    }

    SessionParameters parameters() {
        return parameters;
    }

    AdjRibOut ribOut() {
        return Objects.requireNonNull(ribOut);
    }

    UpdateSender sender() {
        return Objects.requireNonNull(sender);
    }

    RefusedRoutes<FullTarget> overLimit() {
        return limiter.refused();
    }

    RefusedRoutes<LoopCheck> looped() {
        return looped;
    }

    RejectedRoutes rejected() {
        return rejected;
    }

    NeighborSnapshot snapshot() {
        return new NeighborSnapshot(parameters, ribOut().rtc().peer(), isUp());
    }

    NeighborCounters counters() {
        return new NeighborCounters(
                parameters.peering().address(),
                !isUp(),
                ribOut().rtc().terms().profile().forms(),
                rib.rtc().snapshot().size(ribOut().rtc().peer()),
                ribIn.paths(),
                ribOut().advertised(),
                ribOut().denied(),
                receiver.errors.refusedRoutes.get(),
                receiver.errors.refusedMemberships.get(),
                receiver.errors.malformedUpdates.get(),
                ownBytes() + outboundBytes());
    }

    FamilyCounters counters(Family family) {
        return new FamilyCounters(
                family, ribIn.paths(family), isUp() ? ribOut().paths(family).advertisedCount() : 0);
    }

    Set<Family> endOfRibReceived() {
        return Set.copyOf(endOfRibReceived);
    }

    private void limitNear(PrefixLimit limit, String what) {
        receiver.errors.limitNear(
                "has sent " + limit.warnAt() + " " + what + ", of the " + limit.max() + " that it may");
    }

    /** RFC 4486 section 4. The Adj-RIB-In is dropped before any UPDATE is written, so the excess reaches nobody. */
    private void limitExceeded(Family family, PrefixLimit limit, String what) {
        receiver.session.closeAndHold(
                Notification.prefixLimit(family, limit.max()),
                "it sent more than its limit of " + limit.max() + " " + what,
                limit.restartAfter());
        sessionDown(true);
    }

    /**
     * RFC 4724 4.1: a neighbor that has restarted may send no membership until it has our End-of-RIB. Its stale
     * memberships say what it needs before that. Without any, it is given a moment to show that it does not wait.
     */
    private void stopAwaitingMemberships() {
        if (ribOut().rtc().learned() > 0) {
            ribOut().rtc().stopWaiting();
            return;
        }
        UpdateReceiver session = receiver;
        rib.timers().after(FIRST_MEMBERSHIP_WAIT, () -> {
            if (isFedBy(session) && ribOut().rtc().learned() == 0) {
                ribOut().rtc().stopWaiting();
            }
        });
    }

    private void close() {
        retention.cancel();
        ribIn.close();
        ribOut().close();
        account.close();
        onGone.run();
    }
}
