package io.xrtc.server.simulation;

import io.netty.util.NetUtil;
import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.RoutingLoop;
import io.xrtc.server.session.GracefulRestart;
import io.xrtc.server.session.NegotiatedCapabilities;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Real routers on a virtual clock, with messages delivered in a random order across sessions. */
final class SimulatedNetwork {
    static final List<Family> ROUTE_FAMILIES = List.of(Family.VPNV4, Family.VPNV6);

    static final Duration RESTART_TIME = Duration.ofSeconds(120);

    private final Random random;
    private final List<Node> nodes = new ArrayList<>();
    private final List<SimulatedSession> sessions = new ArrayList<>();
    private long nanos;

    /** A reflector. Its number is its address and its router ID. */
    final class Node {
        final int id;
        final long asn;
        private final StringBuilder toml = new StringBuilder();
        private Config config;
        private RoutingLoop router;

        private Node(int id, long asn, String settings) {
            this.id = id;
            this.asn = asn;
            toml.append("asn = %d\nrouter-id = \"0.0.0.%d\"\n%s\n".formatted(asn, id, settings));
        }

        void neighbor(int other, long otherAs, String settings) {
            toml.append("[[neighbor]]\naddress = \"127.0.0.%d\"\nasn = %d\n%s\n".formatted(other, otherAs, settings));
        }

        SimulatedSession open(int other, long otherAs, Set<Form> forms, boolean addPath, boolean graceful) {
            return open(other, otherAs, forms, addPath, graceful, Duration.ZERO);
        }

        /** With a stale time above zero, the other end also offers long-lived graceful restart. */
        SimulatedSession open(
                int other, long otherAs, Set<Form> forms, boolean addPath, boolean graceful, Duration staleTime) {
            Set<Family> memberships =
                    forms.stream().map(CodePoints.DEFAULT::family).collect(Collectors.toSet());
            Set<Family> families = new HashSet<>(ROUTE_FAMILIES);
            families.addAll(memberships);
            Set<Family> withIds = addPath ? memberships : Set.of();
            Set<Family> sentWithIds = new HashSet<>(withIds);
            if (config.neighborFor(address(other)).orElseThrow().addPathSend() > 0) {
                sentWithIds.addAll(ROUTE_FAMILIES);
            }
            var longLived = new GracefulRestart.LongLived(
                    families.stream().collect(Collectors.toMap(family -> family, any -> staleTime)), families);
            var restart = Optional.of(new GracefulRestart(
                    RESTART_TIME,
                    families,
                    families,
                    false,
                    false,
                    Optional.of(longLived).filter(any -> !staleTime.isZero())));
            var terms = new NegotiatedCapabilities(
                    otherAs,
                    other,
                    families,
                    true,
                    true,
                    false,
                    4096,
                    true,
                    sentWithIds,
                    withIds,
                    Set.of(),
                    graceful ? restart : Optional.empty());
            var session = new SimulatedSession(
                    config.neighborFor(address(other)).orElseThrow(), address(id), address(other), terms);
            session.receiver = router.established(session);
            sessions.add(session);
            return session;
        }

        /** Kills the reflector and starts it again, with no session. */
        void restart() {
            sessions.removeIf(session -> session.localAddress().equals(address(id)));
            router = new RoutingLoop(config, () -> nanos);
        }

        <T> T ask(Function<Reflector, T> question) {
            var answer = router.askAsync(question);
            settle();
            return answer.join();
        }

        @Override
        public String toString() {
            return toml.toString();
        }
    }

    SimulatedNetwork(long seed) {
        random = new Random(seed);
    }

    static InetAddress address(int id) {
        return NetUtil.createInetAddressFromIpAddressString("127.0.0." + id);
    }

    Node node(int id, long asn, String settings) {
        nodes.add(new Node(id, asn, settings));
        return nodes.get(nodes.size() - 1);
    }

    List<Node> nodes() {
        return nodes;
    }

    void start() {
        for (Node node : nodes) {
            node.config = ConfigFile.parse("node.toml", node.toString());
            node.router = new RoutingLoop(node.config, () -> nanos);
        }
    }

    /** What is in flight is lost. */
    void cut(SimulatedSession session, boolean byNotification) {
        sessions.remove(session);
        session.receiver.closed(byNotification, "cut");
    }

    /** Lets some of the work happen. */
    void stir(int steps) {
        for (int i = 0; i < steps; i++) {
            nodes.get(random.nextInt(nodes.size())).router.doWork();
            if (!sessions.isEmpty()) {
                sessions.get(random.nextInt(sessions.size())).deliver(1 + random.nextInt(4));
            }
        }
    }

    void settle() {
        for (int round = 0; round < 2000; round++) {
            boolean busy = false;
            for (Node node : nodes) {
                busy |= node.router.doWork();
            }
            for (SimulatedSession session : sessions) {
                busy |= session.deliver(1 + random.nextInt(50));
            }
            if (!busy) {
                return;
            }
        }
        throw new AssertionError("the network does not come to rest");
    }

    /** Lets every timer run out. */
    void settleForGood() {
        pass(Duration.ofHours(1));
    }

    void pass(Duration time) {
        settle();
        nanos += time.toNanos();
        settle();
    }
}
