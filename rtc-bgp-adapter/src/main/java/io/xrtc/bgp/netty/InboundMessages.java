package io.xrtc.bgp.netty;

import io.xrtc.bgp.CommunityCodec;
import io.xrtc.bgp.MembershipCodec.Entry;
import io.xrtc.bgp.RtcSession;
import io.xrtc.bgp.wire.LlgrCommunities;
import io.xrtc.bgp.wire.MessageException;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.MinimalAttributes;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.bgp.wire.Plural;
import io.xrtc.bgp.wire.RawUpdate;
import io.xrtc.bgp.wire.RouteRefresh;
import io.xrtc.bgp.wire.Update;
import io.xrtc.bgp.wire.UpdateContext;
import io.xrtc.bgp.wire.UpdateDecoder;
import io.xrtc.core.Form;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.distribution.Admission;
import io.xrtc.core.path.PathAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** What arrives on one established session: memberships go to the module, and the rest to the speaker. */
final class InboundMessages {
    private final NegotiatedSession negotiated;
    private final UpdateContext context;
    private final OutboundMessages outbound;
    private final HandlerNeighbor neighbor;
    private final RtcSession<HandlerNeighbor, HeldRouteGroup> session;
    private final Consumer<String> warn;

    private boolean moduleHasWork;

    InboundMessages(NegotiatedSession negotiated, OutboundMessages outbound, Consumer<String> warn) {
        this.negotiated = negotiated;
        this.context = negotiated.membershipContext();
        this.outbound = outbound;
        this.neighbor = outbound.neighbor;
        this.session = neighbor.session;
        this.warn = warn;
    }

    /** Takes a message from the neighbor, and returns what the speaker gets. A garbled one is left to the speaker. */
    List<byte[]> take(byte[] message) throws MessageException {
        // The family is read without the subtype, so that a message with an unknown subtype is taken out too.
        Optional<Form> form = RtcHandler.routeRefresh(message, false).flatMap(asked -> negotiated.form(asked.family()));
        if (form.isPresent()) {
            RtcHandler.routeRefresh(message, negotiated.enhancedRefresh())
                    .ifPresent(asked -> refresh(form.get(), asked.kind()));
            return List.of();
        }
        Optional<RawUpdate> update = RtcHandler.type(message) == MessageHeader.UPDATE
                ? RawUpdate.decode(RtcHandler.copyOfBody(message))
                : Optional.empty();
        List<byte[]> rest = update.isPresent() ? take(update.get(), message) : List.of(message);
        // RFC 4271 4.4: a neighbor that sends UPDATEs need send no KEEPALIVE, so the speaker's hold timer needs one.
        return rest.isEmpty() ? List.of(MessageHeader.toBytes(MessageHeader::writeKeepalive)) : rest;
    }

    /** Tells whether the module has been given work since the last call. */
    boolean gaveModuleWork() {
        boolean some = moduleHasWork;
        moduleHasWork = false;
        return some;
    }

    private List<byte[]> take(RawUpdate update, byte[] message) throws MessageException {
        boolean unreach = negotiated.form(update.unreach().family()).isPresent();
        boolean reach = negotiated.form(update.reach().family()).isPresent();
        RawUpdate rest = update.without(unreach, reach);
        if (unreach || reach) {
            takeMemberships(message, update, rest.hasRoutes());
        }
        PathAttributes accepted;
        try {
            accepted = rest.announces() ? applyTransitivity(rest) : rest.attributes();
        } catch (IllegalArgumentException fault) {
            warn.accept("routes from it are treated as withdrawn, as " + fault.getMessage());
            return rest.toWithdrawals();
        }
        if (!unreach && !reach && accepted.equals(rest.attributes())) {
            return List.of(message);
        }
        return rest.hasRoutes() ? List.of(rest.with(accepted).toMessage()) : List.of();
    }

    private void takeMemberships(byte[] message, RawUpdate raw, boolean besideRoutes) throws MessageException {
        UpdateDecoder.DecodeResult result = UpdateDecoder.decode(context, RtcHandler.copyOfBody(message));
        if (result instanceof UpdateDecoder.SessionReset reset) {
            throw new MessageException(reset.notification(), reset.reason());
        }
        Update update = ((UpdateDecoder.AcceptedUpdate) result).update();
        // The speaker checks an UPDATE that has routes too, and the decoder would only say that it ignores them.
        if (update.fault() != null && !besideRoutes) {
            warn.accept("in an UPDATE of memberships, " + update.fault());
        }
        for (Update.Part part : update.parts()) {
            if (part instanceof Update.MembershipsAnnounced announced) {
                announce(announced, raw);
            } else if (part instanceof Update.MembershipsWithdrawn withdrawn) {
                withdraw(withdrawn.entries());
            } else if (part instanceof Update.EndOfRib end) {
                report(() -> negotiated.form(end.family()).ifPresent(outbound::endOfRibReceived));
            }
        }
    }

    /**
     * Sections 3, 4 and 16 of the XXC draft.
     *
     * @throws IllegalArgumentException with the cause, if the UPDATE is to be treated as a withdrawal
     */
    private PathAttributes applyTransitivity(RawUpdate received) {
        int xxcType = negotiated.codePoints().xxcAttribute();
        Crossing.Inbound verdict = negotiated.crossing().inbound(received.communities(xxcType));
        if (verdict instanceof Crossing.Inbound.TreatAsWithdraw refused) {
            throw new IllegalArgumentException(refused.reason());
        }
        return CommunityCodec.write(received.attributes(), xxcType, ((Crossing.Inbound.Accept) verdict).communities());
    }

    private void announce(Update.MembershipsAnnounced announced, RawUpdate raw) throws MessageException {
        try {
            applyTransitivity(raw);
        } catch (IllegalArgumentException fault) {
            warn.accept("memberships from it are treated as withdrawn, as " + fault.getMessage());
            withdraw(announced.entries());
            return;
        }
        PathAttributes kept = MinimalAttributes.withCommunities(announced.attributes());
        List<Admission.OverLimit> excess = new ArrayList<>();
        report(() -> admit(announced.entries(), kept).ifPresent(excess::add));
        if (!excess.isEmpty()) {
            // RFC 4486 section 4.
            throw new MessageException(
                    Notification.of(Notification.CEASE, 1),
                    "it sent more than its limit of " + Plural.of(excess.get(0).limit(), "membership"));
        }
    }

    /** Over the limit the session closes under the same lock, so that no route is sent for the excess. */
    private Optional<Admission.OverLimit> admit(List<Entry> entries, PathAttributes attributes) {
        boolean noLlgr = LlgrCommunities.hasNoLlgr(attributes);
        for (Entry entry : entries) {
            Admission admission = session.announce(entry.membership(), entry.pathId(), attributes);
            if (admission instanceof Admission.OverLimit over) {
                outbound.close(false);
                return Optional.of(over);
            }
            neighbor.setNoLlgr(entry, noLlgr && admission instanceof Admission.Accepted);
        }
        return Optional.empty();
    }

    private void withdraw(List<Entry> entries) {
        report(() -> entries.forEach(entry -> {
            session.withdraw(entry.membership(), entry.pathId());
            neighbor.setNoLlgr(entry, false);
        }));
    }

    private void refresh(Form form, RouteRefresh.Subtype subtype) {
        report(() -> {
            if (subtype == RouteRefresh.Subtype.REQUEST) {
                outbound.refresh(form);
            } else if (outbound.isRestarting(form)) {
                // RFC 7313 section 4: its end would drop what a restart has left stale.
                warn.accept("a route refresh of " + form + " before its End-of-RIB is ignored");
            } else if (subtype == RouteRefresh.Subtype.BEGIN) {
                session.markStale(form);
            } else {
                neighbor.dropStale(form);
            }
        });
    }

    private void report(Runnable toSession) {
        moduleHasWork = true;
        outbound.whileOpen(toSession);
    }
}
