package io.xrtc.server.routing;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.wire.RouteRefresh;
import io.xrtc.bgp.wire.UpdateWriter;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.server.bmp.BmpMonitor;
import io.xrtc.server.rib.AdjRibOut;
import io.xrtc.server.rib.AdvertisedPaths;
import io.xrtc.server.session.Session;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes one neighbor's UPDATEs from its Adj-RIB-Out, a batch each turn and only while its socket has room. Memberships
 * go first and never wait, since the neighbor may be holding its routes back until it has them. Past their End-of-RIB
 * they share each turn with the routes, so that another neighbor's flood of memberships holds up no route.
 *
 * <p>Which routes go is decided in {@link AdjRibOut}, which asks the neighbor's RTC filter.
 */
final class UpdateSender implements AdjRibOut.UpdateListener {
    private static final int MEMBERSHIPS_PER_TURN = 1024;

    /** What may be queued while {@link Session#isWritable} holds. */
    private static final int SOCKET_QUEUE_OCTETS = 64 << 10;

    private final Session session;
    private final SessionParameters parameters;
    private final SessionErrors errors;
    private final Scheduler scheduler;
    private final Runnable afterTurn;
    private final List<Family> families;

    /** The families that get an End-of-RIB or the end of a refresh, once what is pending has been written. */
    private final Set<Family> markerDue = new HashSet<>();

    /** The families whose End-of-RIB has been sent. */
    private final Set<Family> endOfRibSent = new HashSet<>();

    /** The families that are to be sent again. A request costs the neighbor 23 octets, and us a pass over a table. */
    private final Set<Family> refreshRequested = new HashSet<>();

    /** The membership families that are being sent again. A further request waits for the end of that. */
    private final Set<Family> refreshingMemberships = new HashSet<>();

    /** The families whose End-of-RIB is due, but for the {@link EndOfRibDeferral}. */
    private final Set<Family> deferred = new HashSet<>();

    private @Nullable AdjRibOut ribOut;
    private boolean deferring;
    private long membershipBatches;
    private boolean membershipsPending;
    private boolean queued;
    private int lastBatchOctets;

    UpdateSender(
            Session session,
            SessionParameters parameters,
            SessionErrors errors,
            Scheduler scheduler,
            Runnable afterTurn) {
        this.afterTurn = afterTurn;
        this.session = session;
        this.parameters = parameters;
        this.errors = errors;
        this.scheduler = scheduler;
        this.families = parameters.routeFamilies().stream()
                .sorted(Comparator.comparingInt(Family::afi).thenComparingInt(Family::safi))
                .toList();
    }

    void start(AdjRibOut of) {
        ribOut = of;
    }

    void stop() {
        ribOut = null;
    }

    @Override
    public void routesPending() {
        wake();
    }

    @Override
    public void membershipsPending() {
        membershipsPending = true;
        wake();
    }

    @Override
    public void initialRoutesQueued(Family family) {
        if (deferring) {
            deferred.add(family);
        } else {
            markAfterPending(family);
        }
    }

    @Override
    public void mayLackRoutes() {
        errors.log(
                "it may lack routes",
                () -> UnmetDemand.of(ribOut().rtc())
                        .map(demand -> ": " + demand.reason() + "; " + demand.mend())
                        .orElse(""));
    }

    @Override
    public void tooLong(String route) {
        errors.log("the route " + route + " is withheld, as its attributes do not fit in a message of "
                + parameters.negotiated().maxMessageLength() + " octets");
    }

    /** Holds back the End-of-RIB of each family of routes, and the final selection, until {@link #releaseEndOfRib}. */
    void deferEndOfRib() {
        deferring = true;
        families.forEach(family -> ribOut().paths(family).deferSelection());
    }

    void releaseEndOfRib() {
        if (deferring) {
            deferring = false;
            families.forEach(family -> ribOut().paths(family).resumeSelection());
            deferred.forEach(this::markAfterPending);
            deferred.clear();
        }
    }

    boolean hasMembershipsPending() {
        return membershipsPending;
    }

    /** Returns in how many turns memberships have been written. */
    long membershipBatches() {
        return membershipBatches;
    }

    /** Returns the most that waits for a full socket, and 0 for one with room. */
    int queuedOctets() {
        return session.isWritable() ? 0 : SOCKET_QUEUE_OCTETS + lastBatchOctets;
    }

    void refresh(Family family) {
        refreshRequested.add(family);
        wake();
    }

    void wake() {
        if (!queued) {
            queued = true;
            scheduler.add(this);
        }
    }

    /** Sends one batch, and asks for another turn if there is more. A full socket asks for it when it has room. */
    void takeTurn() {
        queued = false;
        if (ribOut == null || !session.isWritable()) {
            return;
        }
        ByteBuf out = scheduler.buffer();
        if (!refreshRequested.isEmpty()) {
            beginRefreshes(out);
        }
        if (membershipsPending) {
            var writer = new MembershipWriter(parameters, ribOut.updateGroup(), errors, out, this::writeMarker);
            membershipsPending = ribOut.rtc().tell(MEMBERSHIPS_PER_TURN, writer);
            writer.flush();
            membershipBatches += out.isReadable() ? 1 : 0;
        }
        boolean more = (!membershipsPending || initialMembershipsAreSent()) && writeRoutes(out);
        if (out.isReadable()) {
            lastBatchOctets = out.readableBytes();
            scheduler.bmp.sent(session, out);
            session.send(session.alloc().ioBuffer(out.readableBytes()).writeBytes(out));
        }
        if (more || membershipsPending || !refreshRequested.isEmpty()) {
            wake();
        }
        afterTurn.run();
    }

    private void beginRefreshes(ByteBuf out) {
        for (Family family : List.copyOf(refreshRequested)) {
            if (!refreshingMemberships.contains(family)) {
                refreshRequested.remove(family);
                beginRefresh(family, out);
            }
        }
    }

    /** RFC 2918, with the markers of RFC 7313 if they were negotiated; but none before End-of-RIB. */
    private void beginRefresh(Family family, ByteBuf out) {
        boolean marked = parameters.negotiated().enhancedRefresh() && endOfRibSent.contains(family);
        if (marked) {
            new RouteRefresh(family, RouteRefresh.Subtype.BEGIN).encode(out);
        }
        Optional<Form> form = parameters.config().codePoints().form(family);
        if (form.isPresent()) {
            ribOut().rtc().refresh(form.get());
            refreshingMemberships.add(family);
            membershipsPending = true;
            return;
        }
        ribOut().paths(family).resend();
        if (marked || markerDue.contains(family)) {
            markAfterPending(family);
        }
    }

    private boolean initialMembershipsAreSent() {
        return parameters.negotiated().families().stream()
                .allMatch(family -> families.contains(family) || endOfRibSent.contains(family));
    }

    /** Returns true if more is pending. */
    private boolean writeRoutes(ByteBuf out) {
        boolean more = false;
        for (Family family : families) {
            AdvertisedPaths paths = ribOut().paths(family);
            if (paths.hasWork()) {
                paths.write(out);
                if (!paths.isInPass() && markerDue.remove(family)) {
                    writeMarker(family, out);
                }
                more |= paths.hasWork();
            }
        }
        return more;
    }

    private void markAfterPending(Family family) {
        markerDue.add(family);
        ribOut().paths(family).beginPass();
        wake();
    }

    private void writeMarker(Family family, ByteBuf out) {
        refreshingMemberships.remove(family);
        if (endOfRibSent.add(family)) {
            UpdateWriter.writeEndOfRib(family, out);
        } else if (parameters.negotiated().enhancedRefresh()) {
            new RouteRefresh(family, RouteRefresh.Subtype.END).encode(out);
        }
    }

    private AdjRibOut ribOut() {
        return Objects.requireNonNull(ribOut);
    }

    /** The senders that have something to write, served in turn so that none starves another. */
    static final class Scheduler {
        /** How many write before input is looked at again. */
        private static final int PER_ROUND = 512;

        private static final int MIN_PER_ROUND = 32;
        private static final int ROUNDS_UNDER_LOAD = 8;

        private final Queue<UpdateSender> waiting = new ArrayDeque<>();
        private final ByteBuf buffer = Unpooled.buffer();
        final BmpMonitor bmp;

        Scheduler(BmpMonitor bmp) {
            this.bmp = bmp;
        }

        void add(UpdateSender sender) {
            waiting.add(sender);
        }

        /** Returns the buffer in which a turn's messages gather, emptied; the socket then gets one of the right size. */
        ByteBuf buffer() {
            return buffer.clear();
        }

        /**
         * Returns true if senders still wait. While input waits, many senders take turns over several rounds: each then has
         * more to write at once, and a write costs more than the routes in it.
         */
        boolean serve(boolean inputWaits) {
            int turns = inputWaits ? Math.max(MIN_PER_ROUND, waiting.size() / ROUNDS_UNDER_LOAD) : waiting.size();
            for (int left = Math.min(turns, Math.min(PER_ROUND, waiting.size())); left > 0; left--) {
                waiting.remove().takeTurn();
            }
            return !waiting.isEmpty();
        }
    }
}
