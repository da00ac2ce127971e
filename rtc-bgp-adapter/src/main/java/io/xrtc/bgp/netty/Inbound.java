package io.xrtc.bgp.netty;

import io.netty.buffer.Unpooled;
import io.xrtc.bgp.Decoded;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.MembershipCodec.Entry;
import io.xrtc.bgp.RtcSession;
import io.xrtc.core.Form;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.distribution.Admission;
import io.xrtc.core.path.PathAttributes;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** What arrives on one established session: memberships go to the module, and the rest to the speaker. */
final class Inbound {
    private final Hub hub;
    private final Dialect dialect;
    private final Attributes attributes;
    private final Outbound outbound;
    private final RtcSession<Outbound, RouteGroup> session;
    private final Consumer<String> complain;

    private boolean reported;

    /** A fault that ends the session with a NOTIFICATION. */
    static final class Reset extends Exception {
        private static final long serialVersionUID = 1;

        final int code;
        final int subcode;

        Reset(int code, int subcode, String reason) {
            super(reason, null, false, false);
            this.code = code;
            this.subcode = subcode;
        }
    }

    Inbound(Hub hub, Dialect dialect, Outbound outbound, Consumer<String> complain) {
        this.hub = hub;
        this.dialect = dialect;
        this.attributes = new Attributes(dialect);
        this.outbound = outbound;
        this.session = outbound.session;
        this.complain = complain;
    }

    /** Takes a message from the neighbor, and returns what the speaker gets. One that is garbled is left to it. */
    List<byte[]> take(byte[] message) throws Reset {
        if (Messages.refreshType(message) >= 0) {
            Optional<Form> form = dialect.form(Messages.spacedFamily(Messages.body(message)));
            form.ifPresent(refreshed -> refresh(refreshed, Messages.refreshType(message)));
            return form.isPresent() ? List.of() : List.of(message);
        }
        Optional<Update> update = Messages.type(message) == Messages.UPDATE ? Update.parse(message) : Optional.empty();
        List<byte[]> rest = update.isPresent() ? take(update.get(), message) : List.of(message);
        // RFC 4271 4.4: a neighbor that sends UPDATEs need send no KEEPALIVE, so the speaker's hold timer needs one.
        return rest.isEmpty() ? List.of(Messages.keepalive()) : rest;
    }

    /** Tells whether the module has been given work since the last call. */
    boolean hasReported() {
        boolean some = reported;
        reported = false;
        return some;
    }

    private List<byte[]> take(Update update, byte[] message) throws Reset {
        Optional<Form> withdrawn = dialect.form(update.unreach().family());
        Optional<Form> announced = dialect.form(update.reach().family());
        if (withdrawn.isPresent() && update.isEndOfRib()) {
            report(() -> session.endOfRib(withdrawn.get()));
        } else if (withdrawn.isPresent()) {
            withdraw(entries(withdrawn.get(), update.unreach()));
        }
        if (announced.isPresent()) {
            announce(entries(announced.get(), update.reach()), update.attributes());
        }
        Update rest = update.without(withdrawn.isPresent(), announced.isPresent());
        try {
            PathAttributes accepted = rest.announces() ? cross(rest.attributes()) : rest.attributes();
            if (withdrawn.isEmpty() && announced.isEmpty() && accepted.equals(rest.attributes())) {
                return List.of(message);
            }
            return rest.hasRoutes() ? List.of(rest.with(accepted).toMessage()) : List.of();
        } catch (Attributes.Unusable fault) {
            complain.accept("routes from it are treated as withdrawn, as " + fault.getMessage());
            return rest.toWithdrawals();
        }
    }

    /** Sections 3, 4 and 16 of the XXC draft. */
    private PathAttributes cross(PathAttributes received) throws Attributes.Unusable {
        Crossing.Inbound verdict = dialect.crossing().inbound(attributes.communities(received));
        if (verdict instanceof Crossing.Inbound.TreatAsWithdraw refused) {
            throw new Attributes.Unusable(refused.reason());
        }
        return attributes.with(received, ((Crossing.Inbound.Accept) verdict).communities());
    }

    private void announce(List<Entry> entries, PathAttributes received) throws Reset {
        if (received.nextHopLength() != 4 && received.nextHopLength() != 16 && received.nextHopLength() != 32) {
            // RFC 7606 7.11.
            throw new Reset(3, 9, "a membership has a next hop of " + received.nextHopLength() + " octets");
        }
        try {
            PathAttributes checked = attributes.heard(cross(received));
            synchronized (hub) {
                reported = true;
                for (Entry entry : entries) {
                    if (session.announce(entry.membership(), 0, checked) instanceof Admission.OverLimit over) {
                        // RFC 4486 section 4. All goes under the same lock, so that the excess draws nothing.
                        outbound.close();
                        throw new Reset(6, 1, "it sent more than its limit of " + over.limit() + " memberships");
                    }
                }
            }
        } catch (Attributes.Unusable fault) {
            complain.accept("memberships from it are treated as withdrawn, as " + fault.getMessage());
            withdraw(entries);
        }
    }

    private void withdraw(List<Entry> entries) {
        report(() -> entries.forEach(entry -> session.withdraw(entry.membership(), 0)));
    }

    private void refresh(Form form, int subType) {
        if (subType == Messages.REFRESH_REQUEST || !dialect.enhancedRefresh()) {
            // RFC 2918 section 3: without the enhanced capability, that octet is reserved and ignored.
            report(() -> outbound.refresh(form));
        } else if (subType == Messages.REFRESH_BEGINS) {
            report(() -> session.markStale(form));
        } else if (subType == Messages.REFRESH_ENDS) {
            report(() -> session.dropStale(form));
        }
    }

    private void report(Runnable toSession) {
        reported = true;
        synchronized (hub) {
            toSession.run();
        }
    }

    private static List<Entry> entries(Form form, Update.Block block) throws Reset {
        Decoded<List<Entry>> decoded = MembershipCodec.decode(form, Unpooled.wrappedBuffer(block.nlri()), false);
        if (decoded instanceof Decoded.Reset<List<Entry>> fault) {
            throw new Reset(fault.code(), fault.subcode(), fault.reason());
        }
        return ((Decoded.Value<List<Entry>>) decoded).value();
    }
}
