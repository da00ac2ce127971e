package io.xrtc.server.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.Update;
import io.xrtc.bgp.wire.UpdateContext;
import io.xrtc.bgp.wire.UpdateDecoder;
import io.xrtc.bgp.wire.UpdateWriter;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Relation;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * A client of one reflector. It sends all its routes, as the default membership asks, and records those that it
 * receives. It uses the product's codec, since these tests are about routing and run a quarter longer in hex.
 */
class SimulatedPe {
    /** A route as it arrived. */
    record Held(String nlri, PathAttributes attributes) {}

    final int id;
    final SimulatedNetwork.Node reflector;
    final Set<Form> forms;
    final Set<Membership> memberships = new LinkedHashSet<>();
    final Map<String, SimulatedRoute> routes = new LinkedHashMap<>();
    final Map<String, Held> held = new HashMap<>();

    /** How many announcements and withdrawals of routes it has received. */
    int routeChanges;

    /** Its long-lived stale time; with zero it does not offer that. */
    Duration staleTime = Duration.ZERO;

    private final SimulatedNetwork network;
    private final boolean graceful;
    private SimulatedSession session;

    SimulatedPe(SimulatedNetwork network, SimulatedNetwork.Node reflector, int id, Set<Form> forms, boolean graceful) {
        this(network, reflector, id, forms, graceful, "");
    }

    /** The settings are further lines of its {@code [[neighbor]]} table. */
    SimulatedPe(
            SimulatedNetwork network,
            SimulatedNetwork.Node reflector,
            int id,
            Set<Form> forms,
            boolean graceful,
            String settings) {
        this.network = network;
        this.reflector = reflector;
        this.id = id;
        this.forms = forms;
        this.graceful = graceful;
        reflector.neighbor(id, reflector.asn, "route-reflector-client = true\n" + settings);
    }

    boolean isUp() {
        return session != null;
    }

    void connect() {
        session = reflector.open(id, reflector.asn, forms, false, graceful, staleTime);
        session.far = this::receive;
        memberships.forEach(membership -> send(membership, true));
        forms.forEach(form -> endOfRib(CodePoints.DEFAULT.family(form)));
        sendInitialRoutes();
    }

    void sendInitialRoutes() {
        routes.values().forEach(this::announce);
        SimulatedNetwork.ROUTE_FAMILIES.forEach(this::endOfRib);
    }

    void disconnect() {
        network.cut(session, false);
        session = null;
        held.clear();
    }

    void toggle(Membership membership) {
        boolean announce = memberships.add(membership) || !memberships.remove(membership);
        send(membership, announce);
    }

    void announce(SimulatedRoute route) {
        routes.put(route.key(), route);
        send(route.family(), route.nlri(), route.attributes(id));
    }

    void withdraw(SimulatedRoute route) {
        routes.remove(route.key());
        send(route.family(), route.nlri(), null);
    }

    private void send(Membership membership, boolean announce) {
        if (forms.contains(membership.form())) {
            ByteBuf nlri = Unpooled.buffer();
            MembershipCodec.encode(membership, nlri);
            PathAttributes path = PathAttributes.LOCAL.withNextHop(new byte[] {127, 0, 0, (byte) id});
            send(CodePoints.DEFAULT.family(membership.form()), ByteBufUtil.getBytes(nlri), announce ? path : null);
        }
    }

    private void send(Family family, byte[] nlri, PathAttributes attributes) {
        if (session == null) {
            return;
        }
        var writer = new UpdateWriter();
        if (attributes == null) {
            writer.withdraw(family, 512);
        } else {
            writer.announce(family, attributes, 512);
        }
        writer.add(nlri, 0, nlri.length);
        writer.finish();
        session.receive(Arrays.copyOfRange(writer.array(), 19, writer.size()));
    }

    void endOfRib(Family family) {
        ByteBuf marker = Unpooled.buffer();
        UpdateWriter.writeEndOfRib(family, marker);
        SimulatedSession.split(marker, session::receive);
    }

    private void receive(byte[] body) {
        var dialect = new UpdateContext(
                CodePoints.DEFAULT,
                Relation.NON_CLIENT,
                true,
                session.negotiated().families(),
                session.negotiated().addPathSend());
        Update update = ((UpdateDecoder.AcceptedUpdate) UpdateDecoder.decode(dialect, body)).update();
        assertThat(update.fault()).isNull();
        update.parts().forEach(this::take);
    }

    void take(Update.Part part) {
        if (part instanceof Update.Announced announced) {
            split(
                    announced.nlri(),
                    (key, nlri) -> held.put(key, new Held(ByteBufUtil.hexDump(nlri), announced.attributes())));
        } else if (part instanceof Update.Withdrawn withdrawn) {
            split(
                    withdrawn.nlri(),
                    (key, nlri) -> assertThat(held.remove(key))
                            .as("a withdrawn route was held")
                            .isNotNull());
        }
    }

    /** Hands on each NLRI with its key, which under ADD-PATH ends in the path ID. */
    private void split(Update.NlriList list, BiConsumer<String, byte[]> each) {
        NlriLayout layout = NlriLayout.of(list.family());
        for (int at = list.first(); at < list.end(); at = list.next(layout, at)) {
            byte[] nlri = Arrays.copyOfRange(list.octets(), at, at + layout.length(list.octets(), at));
            each.accept(SimulatedRoute.key(nlri) + (list.hasPathIds() ? " " + list.pathId(at) : ""), nlri);
            routeChanges++;
        }
    }
}
