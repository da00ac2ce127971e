package io.xrtc.bgp.netty;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.CommunityCodec;
import io.xrtc.bgp.RtcSession;
import io.xrtc.bgp.netty.PendingOutput.PendingBorr;
import io.xrtc.bgp.netty.PendingOutput.PendingEorr;
import io.xrtc.bgp.netty.PendingOutput.PendingMessage;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.RawUpdate;
import io.xrtc.bgp.wire.RawUpdate.RawNlri;
import io.xrtc.bgp.wire.RouteRefresh;
import io.xrtc.bgp.wire.RouteRefresh.Subtype;
import io.xrtc.bgp.wire.TwoOctetAsTranslator;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Route;
import io.xrtc.core.community.Communities;
import io.xrtc.core.path.PathAttributes;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** What is sent on one established session: our memberships, and those of the speaker's routes that pass the filter. */
final class OutboundMessages {
    private static final int MEMBERSHIPS_PER_FLUSH = 1024;

    /** Under the shared module's lock, as is all that changes here. */
    final HandlerNeighbor neighbor;

    private final RtcSession<HandlerNeighbor, HeldRouteGroup> session;
    private final SharedModule shared;
    private final NegotiatedSession negotiated;
    private final Runnable wake;
    private final Runnable disconnect;
    private final Consumer<String> warn;
    private final HeldRoutes routes;

    /** The speaker's End-of-RIB markers, and any others behind them, until the neighbor's memberships are complete. */
    private final List<PendingOutput> earlyMarkers = new ArrayList<>();

    private boolean complete;

    /** Whether the connection still has the session. Another event loop may take it, for the neighbor's next one. */
    private boolean open = true;

    /** The forms whose End-of-RIB the neighbor has sent. */
    private final Set<Form> endOfRibReceived = EnumSet.noneOf(Form.class);

    /** The forms whose End-of-RIB we have sent. */
    private final Set<Form> endOfRibSent = EnumSet.noneOf(Form.class);

    /** The forms whose BoRR is yet to be sent, and those whose EoRR is (RFC 7313). */
    private final Set<Form> borrDue = EnumSet.noneOf(Form.class);

    private final Set<Form> eorrDue = EnumSet.noneOf(Form.class);

    /** Opens the session in the module. The caller holds the lock. */
    OutboundMessages(
            SharedModule shared,
            NegotiatedSession negotiated,
            Runnable wake,
            Runnable disconnect,
            Consumer<String> warn) {
        this.shared = shared;
        this.negotiated = negotiated;
        this.wake = wake;
        this.warn = warn;
        this.disconnect = disconnect;
        this.neighbor = HandlerNeighbor.connect(shared, negotiated, this);
        this.session = neighbor.session;
        this.routes = new HeldRoutes(shared.routes, group -> group.isWantedBy(session));
    }

    /**
     * Takes a message from the speaker, and returns what of it goes out at once.
     *
     * @throws IllegalArgumentException if it is malformed
     */
    List<byte[]> take(byte[] message) {
        Optional<RouteRefresh> marker = RtcHandler.routeRefresh(message, true)
                .filter(refresh -> refresh.kind() != Subtype.REQUEST && negotiated.filters(refresh.family()));
        if (marker.isPresent()) {
            whileOpen(() -> takeRefreshMarker(marker.get()));
            return List.of();
        }
        if (RtcHandler.type(message) != MessageHeader.UPDATE) {
            return List.of(message);
        }
        RawUpdate update = RawUpdate.decode(RtcHandler.copyOfBody(message))
                .orElseThrow(() -> new IllegalArgumentException("the speaker wrote a malformed UPDATE"));
        if (update.isEndOfRib() && negotiated.filters(update.unreach().family())) {
            whileOpen(() -> queueMarker(new PendingMessage(message), true));
            return List.of();
        }
        return take(update, message);
    }

    /** Returns the messages of one flush, and wakes the channel again if there are more. */
    ByteBuf nextBatch() {
        var out = new UpdateBatch(negotiated, this::endMemberships);
        whileOpen(() -> {
            borrDue.forEach(form -> out.message(refreshMarker(form, Subtype.BEGIN)));
            borrDue.clear();
            boolean moreMemberships = session.tell(MEMBERSHIPS_PER_FLUSH, out);
            // Routes wait for the memberships only until their End-of-RIB, so that a flood of them cannot block routes.
            boolean routesMayGo = !moreMemberships
                    || endOfRibSent.containsAll(negotiated.terms().forms());
            if ((routesMayGo && routes.send(out)) || moreMemberships) {
                wake();
            }
        });
        return out.finish();
    }

    /** The neighbor has asked for our memberships again. */
    void refresh(Form form) {
        session.refresh(form);
        if (negotiated.enhancedRefresh() && endOfRibSent.contains(form)) {
            borrDue.add(form);
            eorrDue.add(form);
        }
    }

    void endOfRibReceived(Form form) {
        endOfRibReceived.add(form);
        neighbor.dropStale(form);
        session.endOfRib(form);
    }

    /** Tells whether memberships may still be stale from a restart. */
    boolean isRestarting(Form form) {
        return negotiated.restart().enabled() && !endOfRibReceived.contains(form);
    }

    void staleTimeEnded(Form form) {
        if (!endOfRibReceived.contains(form)) {
            neighbor.dropStale(form);
        }
    }

    void filterChanged(HeldRouteGroup group) {
        if (routes.filterChanged(group)) {
            wake();
        }
    }

    void complete() {
        complete = true;
        earlyMarkers.forEach(routes::thenSend);
        earlyMarkers.clear();
        wake();
    }

    void warnOfMissingRoutes() {
        warn.accept("it may lack routes, as it wants more than whole targets and another neighbor is sent only"
                + " those; give it a static list of the targets that it needs");
    }

    void wake() {
        wake.run();
    }

    /** Ends the connection's part in the session. If the neighbor may be restarting, its memberships can stay. */
    void close(boolean mayRestart) {
        whileOpen(() -> {
            open = false;
            routes.close();
            if (mayRestart) {
                neighbor.suspend();
            } else {
                neighbor.close();
            }
        });
    }

    /** The neighbor has restarted, and connected again before this connection was found dead. */
    void supersede() {
        close(true);
        disconnect.run();
    }

    /** Runs an action under the lock, unless the connection has lost the session. */
    void whileOpen(Runnable action) {
        synchronized (shared) {
            if (open) {
                action.run();
            }
        }
    }

    private List<byte[]> take(RawUpdate update, byte[] message) {
        boolean unreach = negotiated.filters(update.unreach().family());
        boolean reach = negotiated.filters(update.reach().family());
        List<HeldNlri> withdrawn = unreach ? split(update.unreach(), flaw -> {}) : List.of();
        List<HeldNlri> announced =
                reach ? split(update.reach(), flaw -> warn.accept("a route for it is dropped, as " + flaw)) : List.of();
        RawUpdate rest = update.without(unreach, reach);
        withdraw(withdrawn);
        PathAttributes sent = update.attributes();
        try {
            if (update.announces()) {
                int xxcType = negotiated.codePoints().xxcAttribute();
                Communities communities = update.communities(xxcType);
                if (!negotiated.crossing().maySend(communities)) {
                    withdraw(announced);
                    return rest.toWithdrawals();
                }
                sent = CommunityCodec.write(sent, xxcType, negotiated.crossing().outbound(communities));
                announce(announced, sent, communities);
            }
        } catch (IllegalArgumentException fault) {
            warn.accept("routes for it are withdrawn, as " + fault.getMessage());
            withdraw(announced);
            return rest.toWithdrawals();
        }
        if (!unreach && !reach && sent.equals(update.attributes())) {
            return List.of(message);
        }
        return rest.hasRoutes() ? List.of(rest.with(sent).toMessage()) : List.of();
    }

    /** Throws an {@link IllegalArgumentException} with the cause, if the AS path or the next hop is unusable. */
    private void announce(List<HeldNlri> announced, PathAttributes path, Communities communities) {
        if (announced.isEmpty()) {
            return;
        }
        Family family = announced.get(0).family;
        byte[] nextHop = NlriLayout.of(family).nextHops().read(path.nextHop(), 0, path.nextHopLength());
        if (nextHop == null) {
            throw new IllegalArgumentException(
                    "a next hop of " + path.nextHopLength() + " octets does not fit the family " + family);
        }
        PathAttributes sent = path.withNextHop(nextHop);
        long origin = TwoOctetAsTranslator.asPath(sent, negotiated.fourOctetAs())
                .origin(shared.module.speaker().publicAsn());
        Route route = Route.of(family, origin, communities);
        withdraw(announced.stream().filter(nlri -> !nlri.usable).toList());
        List<HeldNlri> usable = announced.stream().filter(nlri -> nlri.usable).toList();
        if (!usable.isEmpty()) {
            whileOpen(() -> routes.put(usable, sent, HeldRouteGroup.of(shared.module, route)));
        }
    }

    private void withdraw(List<HeldNlri> withdrawn) {
        if (!withdrawn.isEmpty()) {
            whileOpen(() -> withdrawn.forEach(routes::remove));
        }
    }

    private void takeRefreshMarker(RouteRefresh marker) {
        if (marker.kind() == Subtype.BEGIN) {
            routes.markStale(marker.family());
            queueMarker(new PendingBorr(marker.family()), false);
        } else {
            routes.dropStale(marker.family());
            queueMarker(new PendingEorr(marker.family()), false);
        }
    }

    private void queueMarker(PendingOutput marker, boolean endOfRib) {
        if (!complete && (endOfRib || !earlyMarkers.isEmpty())) {
            earlyMarkers.add(marker);
        } else {
            routes.thenSend(marker);
        }
    }

    private void endMemberships(Form form, UpdateBatch out) {
        if (endOfRibSent.add(form)) {
            out.endOfRib(negotiated.family(form));
        } else if (eorrDue.remove(form)) {
            out.message(refreshMarker(form, Subtype.END));
        }
    }

    private List<HeldNlri> split(RawNlri field, Consumer<String> flaws) {
        return HeldNlri.split(field, negotiated.pathIdsOut().contains(field.family()), flaws);
    }

    private byte[] refreshMarker(Form form, Subtype subtype) {
        return UpdateBatch.refreshMarker(negotiated.family(form), subtype);
    }
}
