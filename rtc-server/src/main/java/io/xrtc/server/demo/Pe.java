package io.xrtc.server.demo;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.wire.RouteRefresh;
import io.xrtc.core.Membership;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.session.MessageReceiver;
import io.xrtc.server.session.Session;
import io.xrtc.server.session.Sessions;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A provider edge router, as far as a reflector can tell: it announces memberships and routes, and keeps what it gets. */
final class Pe implements MessageReceiver, AutoCloseable {
    /**
     * What a PE starts with.
     *
     * @param families as a TOML list
     * @param speaksRtc if not, the reflector's config has its memberships
     */
    record Plan(
            String name,
            String address,
            String families,
            boolean speaksRtc,
            List<Membership> memberships,
            List<VpnRoute> routes) {}

    /** One UPDATE, as a line of the story. */
    record Heard(String from, String to, String verb, String what) {}

    private final Plan plan;
    private final Set<Membership> memberships;
    private final Map<VpnRoute.Name, VpnRoute> table = new HashMap<>();
    private final List<Heard> traffic;
    private final Sessions sessions;
    private @Nullable Session session;

    /**
     * Dials the reflector.
     *
     * @param traffic where all PEs note their UPDATEs; it must be safe for several threads
     */
    Pe(Plan plan, InetSocketAddress reflector, List<Heard> traffic) {
        this.plan = plan;
        this.traffic = traffic;
        this.memberships = new LinkedHashSet<>(plan.memberships);
        String config = """
                asn = %s
                router-id = "%s"
                listen = "%<s:0"
                [[neighbor]]
                local-address = "%<s"
                address = "%s"
                port = %s
                asn = %1$s
                families = %s
                add-path = false
                """.formatted(
                Network.AS, plan.address, Addresses.text(reflector.getAddress()), reflector.getPort(), plan.families);
        this.sessions = Sessions.start(ConfigFile.parse(plan.name, config), this::established);
    }

    Plan plan() {
        return plan;
    }

    synchronized Set<Membership> memberships() {
        return Set.copyOf(memberships);
    }

    synchronized Set<VpnRoute> table() {
        return Set.copyOf(table.values());
    }

    /** Asks for one thing in place of another, the new one first, so that what both cover never moves. */
    synchronized void replace(Membership old, Membership fresh) {
        join(fresh);
        leave(old);
    }

    synchronized void join(Membership membership) {
        memberships.add(membership);
        traffic.add(new Heard(plan.name, Network.REFLECTOR, "announce", membership.toString()));
        Updates.announce(Objects.requireNonNull(session), membership);
    }

    synchronized void leave(Membership membership) {
        memberships.remove(membership);
        traffic.add(new Heard(plan.name, Network.REFLECTOR, "withdraw", membership.toString()));
        Updates.withdraw(Objects.requireNonNull(session), membership);
    }

    /** Opens a site beyond those of its plan. */
    synchronized void announce(VpnRoute route) {
        Updates.announce(Objects.requireNonNull(session), route);
    }

    private synchronized MessageReceiver established(Session up) {
        session = up;
        if (plan.speaksRtc) {
            memberships.forEach(membership -> Updates.announce(up, membership));
        }
        plan.routes.forEach(route -> Updates.announce(up, route));
        up.negotiated().families().forEach(family -> Updates.endOfRib(up, family));
        return this;
    }

    @Override
    public synchronized void update(ByteBuf body) {
        Updates.Routes routes = Updates.read(body);
        for (VpnRoute.Name name : routes.withdrawn()) {
            traffic.add(new Heard(Network.REFLECTOR, plan.name, "withdraw", name.toString()));
            table.remove(name);
        }
        for (VpnRoute route : routes.announced()) {
            traffic.add(new Heard(Network.REFLECTOR, plan.name, "announce", route.name() + "  " + route.target()));
            table.put(route.name(), route);
        }
    }

    @Override
    public void refresh(RouteRefresh refresh) {}

    @Override
    public void readComplete() {}

    @Override
    public void writable() {}

    @Override
    public synchronized void closed(boolean byNotification, String reason) {
        table.clear();
    }

    @Override
    public void close() {
        sessions.close();
    }
}
