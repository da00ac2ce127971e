package io.xrtc.bgp.netty;

import io.xrtc.bgp.RtcSession;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Route;
import io.xrtc.core.community.Communities;
import io.xrtc.core.path.PathAttributes;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** What leaves on one established session: our memberships, and then as much of the speaker's routes as is wanted. */
final class Outbound {
    private static final int MEMBERSHIPS_PER_TURN = 1024;

    /** Under the hub's lock, as is all that changes here. */
    final RtcSession<Outbound, RouteGroup> session;

    private final Hub hub;
    private final Dialect dialect;
    private final Attributes attributes;
    private final Runnable wake;
    private final Consumer<String> complain;
    private final HeldRoutes routes;

    /** The speaker's End-of-RIB markers, and any others behind them, until the neighbor has said what it wants. */
    private final List<byte[]> earlyMarkers = new ArrayList<>();

    private boolean complete;

    /** The forms whose End-of-RIB we have sent. */
    private final Set<Form> ended = EnumSet.noneOf(Form.class);

    /** The forms whose refresh is yet to be marked as begun, and those whose refresh is under way (RFC 7313). */
    private final Set<Form> beginning = EnumSet.noneOf(Form.class);

    private final Set<Form> refreshing = EnumSet.noneOf(Form.class);

    /** Opens the session in the module. The caller holds the lock. */
    Outbound(Hub hub, Dialect dialect, Runnable wake, Consumer<String> complain) {
        this.hub = hub;
        this.dialect = dialect;
        this.attributes = new Attributes(dialect);
        this.wake = wake;
        this.complain = complain;
        this.session = hub.module.open(this, dialect.terms());
        this.routes = new HeldRoutes(group -> group.isWantedBy(session));
    }

    /**
     * Takes a message from the speaker, and returns what of it goes out at once.
     *
     * @throws IllegalArgumentException if it is malformed
     */
    List<byte[]> take(byte[] message) {
        if (Messages.refreshType(message) == Messages.REFRESH_ENDS
                && dialect.filters(Messages.spacedFamily(Messages.body(message)))) {
            mark(message, false);
            return List.of();
        }
        if (Messages.type(message) != Messages.UPDATE) {
            return List.of(message);
        }
        Update update = Update.parse(message)
                .orElseThrow(() -> new IllegalArgumentException("the speaker wrote a malformed UPDATE"));
        if (update.isEndOfRib() && dialect.filters(update.unreach().family())) {
            mark(message, true);
            return List.of();
        }
        return take(update, message);
    }

    /** Returns the messages of one turn, and wakes the channel again if there are more. */
    List<byte[]> turn() {
        var out = new Packer(dialect.maxMessageLength());
        synchronized (hub) {
            beginning.forEach(form -> out.message(Messages.refresh(family(form), Messages.REFRESH_BEGINS)));
            beginning.clear();
            var writer = new MembershipWriter(dialect, attributes, out, form -> endMemberships(form, out));
            if (session.tell(MEMBERSHIPS_PER_TURN, writer) || routes.send(out)) {
                wake();
            }
        }
        return out.finish();
    }

    /** The neighbor has asked for our memberships again. */
    void refresh(Form form) {
        session.refresh(form);
        if (dialect.enhancedRefresh() && ended.contains(form)) {
            beginning.add(form);
            refreshing.add(form);
        }
    }

    void reconsider(RouteGroup group) {
        if (routes.reconsider(group)) {
            wake();
        }
    }

    void complete() {
        complete = true;
        earlyMarkers.forEach(routes::thenSend);
        earlyMarkers.clear();
        wake();
    }

    void warnOfUndrawn() {
        complain.accept("it may lack routes, as it wants more than whole targets and another neighbor is sent only"
                + " those; give it a static list of the targets that it needs");
    }

    void wake() {
        wake.run();
    }

    void close() {
        synchronized (hub) {
            session.close();
            routes.clear();
        }
    }

    private List<byte[]> take(Update update, byte[] message) {
        boolean unreach = dialect.filters(update.unreach().family());
        boolean reach = dialect.filters(update.reach().family());
        List<Nlri> withdrawn = unreach ? split(update.unreach()) : List.of();
        List<Nlri> announced = reach ? split(update.reach()) : List.of();
        Update rest = update.without(unreach, reach);
        withdraw(withdrawn);
        PathAttributes sent = update.attributes();
        try {
            if (update.announces()) {
                Communities communities = attributes.communities(sent);
                if (!dialect.crossing().maySend(communities)) {
                    withdraw(announced);
                    return rest.toWithdrawals();
                }
                sent = attributes.with(sent, dialect.crossing().outbound(communities));
                announce(announced, sent, communities);
            }
        } catch (Attributes.Unusable fault) {
            complain.accept("routes for it are withdrawn, as " + fault.getMessage());
            withdraw(announced);
            return rest.toWithdrawals();
        }
        if (!unreach && !reach && sent.equals(update.attributes())) {
            return List.of(message);
        }
        return rest.hasRoutes() ? List.of(rest.with(sent).toMessage()) : List.of();
    }

    private void announce(List<Nlri> announced, PathAttributes sent, Communities communities)
            throws Attributes.Unusable {
        if (announced.isEmpty()) {
            return;
        }
        long origin = attributes.asPath(sent).origin(hub.module.speaker().publicAsn());
        Route route = Route.of(announced.get(0).family, origin, communities);
        synchronized (hub) {
            RouteGroup group = RouteGroup.of(hub.module, route);
            announced.forEach(nlri -> routes.put(nlri, sent, group));
        }
    }

    private void withdraw(List<Nlri> withdrawn) {
        if (!withdrawn.isEmpty()) {
            synchronized (hub) {
                withdrawn.forEach(routes::remove);
            }
        }
    }

    private void mark(byte[] marker, boolean endOfRib) {
        synchronized (hub) {
            if (!complete && (endOfRib || !earlyMarkers.isEmpty())) {
                earlyMarkers.add(marker);
            } else {
                routes.thenSend(marker);
            }
        }
    }

    private void endMemberships(Form form, Packer out) {
        if (ended.add(form)) {
            out.message(Update.endOfRib(family(form)));
        } else if (refreshing.remove(form)) {
            out.message(Messages.refresh(family(form), Messages.REFRESH_ENDS));
        }
    }

    private List<Nlri> split(Update.Block block) {
        return Nlri.split(block, dialect.pathIdsOut().contains(block.family()));
    }

    private Family family(Form form) {
        return dialect.codePoints().family(form);
    }
}
