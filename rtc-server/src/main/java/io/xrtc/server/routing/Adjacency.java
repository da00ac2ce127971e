package io.xrtc.server.routing;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.bgp.wire.RouteRefresh;
import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.distribution.Admission;
import io.xrtc.server.config.PrefixLimit;
import io.xrtc.server.rib.Recipient;
import io.xrtc.server.rib.Source;
import io.xrtc.server.session.Session;
import io.xrtc.server.text.MembershipText;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** One established session on the routing thread. It puts what the neighbor says into the tables, within its limits. */
final class Adjacency {
    /** Beginning a refresh costs a neighbor 23 octets, and us a pass over what it has sent. */
    private static final int MAX_UNFINISHED_REFRESHES = 16;

    private final NeighborRecord neighbor;
    private final Session session;
    private final Complaints complaints;
    private final Sender sender;
    private final LoopedRoutes looped = new LoopedRoutes();

    /** The families whose End-of-RIB has come. */
    private final Set<Family> complete = new HashSet<>();

    private Terms terms;
    private Consumer<Terms> intake = next -> {};

    /** Set when we end the session, so that input which was already queued is not taken. */
    private boolean ended;

    Adjacency(NeighborRecord neighbor, Session session, Terms terms, Complaints complaints, Sender sender) {
        this.neighbor = neighbor;
        this.session = session;
        this.terms = terms;
        this.complaints = complaints;
        this.sender = sender;
    }

    void take(Input input) {
        if (ended) {
            return;
        }
        if (input instanceof Input.Routes routes) {
            announce(routes);
        } else if (input instanceof Input.NoRoutes routes) {
            looped.remove(routes.nlri());
            withdraw(routes.nlri());
        } else if (input instanceof Input.Looped routes) {
            looped.add(routes.nlri(), routes.loop());
            withdraw(routes.nlri());
        } else if (input instanceof Input.Memberships memberships) {
            announce(memberships);
        } else if (input instanceof Input.NoMemberships memberships) {
            memberships.entries().forEach(entry -> recipient().rtc().withdraw(entry.membership(), entry.pathId()));
        } else if (input instanceof Input.EndOfRib marker) {
            endOfRib(marker.family());
        } else {
            refresh(((Input.Refresh) input).message());
        }
    }

    void writable() {
        sender.wake();
    }

    void onNewTerms(Consumer<Terms> listener) {
        intake = listener;
    }

    /** We keep nothing that the inbound rules refused or changed, so new rules need all of it sent again. */
    void amend(Terms next) {
        Set<Family> outdated = terms.takenOtherwiseBy(next);
        terms = next;
        intake.accept(next);
        outdated.forEach(this::askAgain);
    }

    /** RFC 2918. */
    void askAgain(Family family) {
        ByteBuf request = session.alloc().ioBuffer();
        new RouteRefresh(family, RouteRefresh.Subtype.REQUEST).encode(request);
        session.send(request);
    }

    void sendAgain(Family family) {
        sender.refresh(family);
    }

    /** Ends the session, as it cannot go on under the new settings. */
    void outdated() {
        ended = true;
        session.close(Notification.CONFIGURATION_CHANGE, "its settings changed");
        neighbor.sessionEnded(true);
    }

    void closed(boolean byNotification) {
        if (!ended) {
            neighbor.sessionEnded(byNotification);
        }
    }

    LoopedRoutes looped() {
        return looped;
    }

    private void withdraw(NlriList nlri) {
        source(nlri).withdraw(nlri.octets(), nlri.start(), nlri.end());
    }

    private void announce(Input.Routes routes) {
        NlriList nlri = routes.nlri();
        looped.remove(nlri);
        source(nlri).announce(nlri.octets(), nlri.start(), nlri.end(), routes.attributes(), routes.route());
        PrefixLimit limit = terms.neighbor().routeLimit();
        long paths = neighbor.received().pathsTowardLimit();
        if (paths > limit.max()) {
            complaints.refusedRoutes.addAndGet(paths - limit.max());
            end(nlri.family(), limit, "routes");
        } else if (paths >= limit.warnAt()) {
            warn(limit, "routes");
        }
    }

    private void announce(Input.Memberships memberships) {
        PrefixLimit limit = terms.neighbor().membershipLimit();
        for (MembershipCodec.Entry entry : memberships.entries()) {
            Admission admission =
                    recipient().rtc().announce(entry.membership(), entry.pathId(), memberships.attributes());
            if (admission instanceof Admission.Refused refused) {
                complaints.refusedMemberships.incrementAndGet();
                complaints.log("the membership \"" + MembershipText.of(entry.membership()) + "\" is refused by "
                        + refused.rule());
            } else if (admission instanceof Admission.OverLimit) {
                complaints.refusedMemberships.incrementAndGet();
                end(terms.config().codePoints().family(entry.membership().form()), limit, "memberships");
                return;
            }
        }
        if (recipient().rtc().learned() >= limit.warnAt()) {
            warn(limit, "memberships");
        }
    }

    private void endOfRib(Family family) {
        complete.add(family);
        neighbor.received().dropStale(family);
        form(family).ifPresent(recipient().rtc()::endOfRib);
    }

    private void refresh(RouteRefresh message) {
        Family family = message.family();
        if (message.kind() == RouteRefresh.Subtype.REQUEST) {
            sender.refresh(family);
        } else if (terms.negotiated().gracefulRestart().isPresent() && !complete.contains(family)) {
            // RFC 7313 section 4: its end would sweep away what a restart has left stale.
            complaints.log("a route refresh of " + family + " before its End-of-RIB is ignored");
        } else if (message.kind() == RouteRefresh.Subtype.END) {
            neighbor.received().dropStale(family);
        } else if (neighbor.received().timesMarked(family) < MAX_UNFINISHED_REFRESHES) {
            neighbor.received().markStale(family, terms.neighbor().staleTime());
        } else {
            complaints.log("has begun " + MAX_UNFINISHED_REFRESHES + " refreshes of " + family
                    + " and ended none, so further beginnings are ignored");
        }
    }

    private void warn(PrefixLimit limit, String what) {
        complaints.log("has sent " + limit.warnAt() + " " + what + ", of the " + limit.max() + " that it may");
    }

    /** RFC 4486 section 4. All that the neighbor sent goes before anything is passed on, so the excess draws nothing. */
    private void end(Family family, PrefixLimit limit, String what) {
        ended = true;
        session.closeAndHold(
                Notification.prefixLimit(family, limit.max()),
                "it sent more than its limit of " + limit.max() + " " + what,
                limit.restartAfter());
        neighbor.sessionEnded(true);
    }

    private Source source(NlriList nlri) {
        return neighbor.received().source(nlri.family(), terms);
    }

    private Optional<Form> form(Family family) {
        return terms.config().codePoints().form(family);
    }

    private Recipient recipient() {
        return neighbor.recipient();
    }
}
