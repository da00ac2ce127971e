package io.xrtc.server.demo;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.wire.Attribute;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.NextHopFormat;
import io.xrtc.bgp.wire.RouteRefresh;
import io.xrtc.bgp.wire.Update;
import io.xrtc.bgp.wire.UpdateContext;
import io.xrtc.bgp.wire.UpdateDecoder;
import io.xrtc.bgp.wire.UpdateWriter;
import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Relation;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.policy.CommunityAttributes;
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

/** A provider edge router, as far as a reflector can runSteps: it announces memberships and routes, and keeps what it gets. */
final class DemoPe implements MessageReceiver, AutoCloseable {
    /**
     * What a PE starts with.
     *
     * @param families as a TOML list
     * @param speaksRtc if not, the reflector's config has its memberships
     */
    record PeSetup(
            String name,
            String address,
            String families,
            boolean speaksRtc,
            List<Membership> memberships,
            List<VpnRoute> routes) {}

    /** One UPDATE, as a line of the demo's output. */
    record LoggedUpdate(String from, String to, String verb, String what) {}

    private static final CodePoints CODE_POINTS = CodePoints.DEFAULT;
    private static final CommunityAttributes COMMUNITIES = new CommunityAttributes(CODE_POINTS.xxcAttribute());
    private static final UpdateContext VPNV4_ONLY =
            new UpdateContext(CODE_POINTS, Relation.NON_CLIENT, true, Set.of(Family.VPNV4), Set.of());

    /** ORIGIN IGP, an empty AS_PATH, and LOCAL_PREF 100. */
    private static final PathAttributes PATH =
            PathAttributes.LOCAL.with(PathAttributes.TRANSITIVE, Attribute.LOCAL_PREF.type, new byte[] {0, 0, 0, 100});

    private final UpdateWriter writer = new UpdateWriter();
    private final PeSetup setup;
    private final Set<Membership> memberships;
    private final Map<String, VpnRoute> table = new HashMap<>();
    private final List<LoggedUpdate> updateLog;
    private final Sessions sessions;
    private @Nullable Session session;

    /**
     * Dials the reflector.
     *
     * @param updateLog where all PEs note their UPDATEs; it must be safe for several threads
     */
    DemoPe(PeSetup setup, InetSocketAddress reflector, List<LoggedUpdate> updateLog) {
        this.setup = setup;
        this.updateLog = updateLog;
        this.memberships = new LinkedHashSet<>(setup.memberships);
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
                        DemoNetwork.AS,
                        setup.address,
                        Addresses.text(reflector.getAddress()),
                        reflector.getPort(),
                        setup.families);
        this.sessions = Sessions.start(ConfigFile.parse(setup.name, config), this::established);
    }

    PeSetup setup() {
        return setup;
    }

    synchronized Set<Membership> memberships() {
        return Set.copyOf(memberships);
    }

    synchronized Set<VpnRoute> table() {
        return Set.copyOf(table.values());
    }

    /** Replaces a membership. The new one is announced first, so that no route that both match is withdrawn. */
    synchronized void replace(Membership old, Membership fresh) {
        join(fresh);
        leave(old);
    }

    synchronized void join(Membership membership) {
        memberships.add(membership);
        updateLog.add(new LoggedUpdate(setup.name, DemoNetwork.REFLECTOR, "announce", membership.toString()));
        announce(membership);
    }

    synchronized void leave(Membership membership) {
        memberships.remove(membership);
        updateLog.add(new LoggedUpdate(setup.name, DemoNetwork.REFLECTOR, "withdraw", membership.toString()));
        writer.withdraw(CODE_POINTS.family(membership.form()), MessageHeader.MAX_LENGTH);
        send(nlri(membership));
    }

    /** Announces the route of one site. */
    synchronized void announce(VpnRoute route) {
        PathAttributes path = COMMUNITIES.write(PATH, Communities.of(List.of(route.target())));
        writer.announce(Family.VPNV4, path.withNextHop(nextHop(NextHopFormat.VPN)), MessageHeader.MAX_LENGTH);
        send(route.nlri());
    }

    private void announce(Membership membership) {
        PathAttributes path = PATH.withNextHop(nextHop(NextHopFormat.PLAIN));
        writer.announce(CODE_POINTS.family(membership.form()), path, MessageHeader.MAX_LENGTH);
        send(nlri(membership));
    }

    private byte[] nextHop(NextHopFormat format) {
        return Objects.requireNonNull(format.read(Addresses.parse(setup.address).getAddress(), 0, 4));
    }

    private static byte[] nlri(Membership membership) {
        return MessageHeader.toBytes(out -> MembershipCodec.encode(membership, out));
    }

    private void send(byte[] nlri) {
        writer.add(nlri, 0, nlri.length);
        flush();
    }

    private void flush() {
        writer.finish();
        Objects.requireNonNull(session).send(Unpooled.copiedBuffer(writer.array(), 0, writer.size()));
        writer.clear();
    }

    private synchronized MessageReceiver established(Session up) {
        session = up;
        if (setup.speaksRtc) {
            memberships.forEach(this::announce);
        }
        setup.routes.forEach(this::announce);
        up.negotiated().families().forEach(writer::endOfRib);
        flush();
        return this;
    }

    @Override
    public synchronized void update(ByteBuf body) {
        UpdateDecoder.DecodeResult result = UpdateDecoder.decode(VPNV4_ONLY, ByteBufUtil.getBytes(body));
        if (!(result instanceof UpdateDecoder.AcceptedUpdate accepted)) {
            throw new IllegalStateException("the reflector sent a malformed UPDATE: " + result);
        }
        for (Update.Part part : accepted.update().parts()) {
            if (part instanceof Update.Withdrawn withdrawn) {
                withdrawn.nlri().names().forEach(this::remove);
            } else if (part instanceof Update.Announced announced) {
                Communities all = COMMUNITIES.read(announced.attributes());
                Community target = all.extended().isEmpty()
                        ? all.extra().get(0)
                        : all.extended().get(0);
                announced.nlri().names().forEach(name -> store(new VpnRoute(name, target)));
            }
        }
    }

    private void remove(String name) {
        updateLog.add(new LoggedUpdate(DemoNetwork.REFLECTOR, setup.name, "withdraw", name));
        table.remove(name);
    }

    private void store(VpnRoute route) {
        updateLog.add(
                new LoggedUpdate(DemoNetwork.REFLECTOR, setup.name, "announce", route.name() + "  " + route.target()));
        table.put(route.name(), route);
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
