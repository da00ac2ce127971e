package io.xrtc.server.simulation;

import io.xrtc.core.Form;
import io.xrtc.server.simulation.SimulatedNetwork.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;

/**
 * A random network: up to four ASes, each a mesh of top reflectors with a lower tier, joined by eBGP sessions that form
 * loops. The same seed gives the same network and the same events, with RTC or with no membership family at all.
 */
final class Topology {
    private static final Set<Form> BOTH = Set.of(Form.values());
    private static final List<Set<Form>> FORMS =
            List.of(BOTH, BOTH, BOTH, BOTH, BOTH, BOTH, BOTH, Set.of(Form.RTC), Set.of(Form.EXTRA_RTC), Set.of());

    final SimulatedNetwork network;
    final List<SimulatedPe> pes = new ArrayList<>();

    private final Random random;
    private final boolean filtered;
    private final boolean targets;
    private final int systems;
    private final List<Link> links = new ArrayList<>();
    private int nextId = 1;

    private final class Link {
        private final Node a;
        private final Node b;
        private final Set<Form> forms = forms();
        // Between ASes a single path can hide a member, which is what ADD-PATH is for.
        private final boolean addPath = random.nextBoolean() || systems > 1;
        private List<SimulatedSession> ends = List.of();

        Link(Node a, Node b) {
            this.a = a;
            this.b = b;
        }

        void connect() {
            SimulatedSession fromA = a.open(b.id, b.asn, forms, addPath, false);
            SimulatedSession fromB = b.open(a.id, a.asn, forms, addPath, false);
            fromA.far = fromB::receive;
            fromB.far = fromA::receive;
            ends = List.of(fromA, fromB);
        }

        void cut() {
            ends.forEach(end -> network.cut(end, true));
            ends = List.of();
        }
    }

    Topology(long seed, boolean filtered) {
        this(seed, filtered, false);
    }

    /** With {@code targets}, most reflectors send each other whole targets alone. */
    Topology(long seed, boolean filtered, boolean targets) {
        this.targets = targets;
        this.random = new Random(seed * 7919);
        this.network = new SimulatedNetwork(seed);
        this.filtered = filtered;
        this.systems = 1 + random.nextInt(4);
        for (int asn = 1; asn <= systems; asn++) {
            addSystem(asn);
        }
        for (int i = systems == 1 ? 0 : systems + random.nextInt(4); i > 0; i--) {
            Node a = pick(network.nodes());
            Node b = pick(network.nodes());
            if (a.asn != b.asn
                    && links.stream().noneMatch(link -> Set.of(link.a, link.b).equals(Set.of(a, b)))) {
                join(a, "", b);
            }
        }
        for (int i = 4 + random.nextInt(8); i > 0; i--) {
            pes.add(new SimulatedPe(network, pick(network.nodes()), nextId++, forms(), random.nextBoolean()));
        }
        network.start();
        restore();
    }

    /** Changes a route or a membership, or flaps a session. */
    void change() {
        SimulatedPe pe = pick(pes);
        int roll = random.nextInt(100);
        SimulatedRoute route = SimulatedRoute.random(pe.id * 100 + random.nextInt(6), random);
        if (roll < 4 && !links.isEmpty()) {
            Link link = pick(links);
            (link.ends.isEmpty() ? (Runnable) link::connect : (Runnable) link::cut).run();
        } else if (roll < 8) {
            (pe.isUp() ? (Runnable) pe::disconnect : (Runnable) pe::connect).run();
        } else if (roll < 45) {
            pe.announce(route);
        } else if (roll < 55) {
            pe.withdraw(route);
        } else if (pe.memberships.size() > random.nextInt(8)) {
            pe.toggle(pe.memberships.iterator().next());
        } else {
            Form form = Form.values()[random.nextInt(2)];
            pe.toggle(SimulatedRoute.randomMembership(form, pe.reflector.asn, 1 + random.nextInt(systems), random));
        }
    }

    /** Brings up every session that is down. */
    void restore() {
        links.stream().filter(link -> link.ends.isEmpty()).forEach(Link::connect);
        pes.stream().filter(pe -> !pe.isUp()).forEach(SimulatedPe::connect);
    }

    private void addSystem(int asn) {
        List<Node> top = new ArrayList<>();
        for (int i = 1 + random.nextInt(3); i > 0; i--) {
            Node node = node(asn);
            top.forEach(other -> join(node, "", other));
            top.add(node);
        }
        for (int i = random.nextInt(4); i > 0; i--) {
            Node lower = node(asn);
            Node first = pick(top);
            for (Node upper : top) {
                if (upper == first || random.nextBoolean()) {
                    String mode = random.nextInt(4) == 0 ? "default" : "learned";
                    join(upper, "route-reflector-client = true\nadvertise = \"" + mode + "\"\n", lower);
                }
            }
        }
    }

    private Node node(int asn) {
        int id = nextId++;
        String cluster = random.nextInt(3) == 0 ? "cluster-id = \"0.0.1." + id + "\"\n" : "";
        return network.node(id, asn, cluster + "[rtc]\nexternal-paths = " + random.nextInt(3));
    }

    private void join(Node a, String settingsAtA, Node b) {
        a.neighbor(b.id, b.asn, settingsAtA.contains("default") ? settingsAtA : shaped(settingsAtA));
        b.neighbor(a.id, a.asn, shaped(""));
        links.add(new Link(a, b));
    }

    private String shaped(String settings) {
        return targets && random.nextInt(4) > 0
                ? settings.replace("advertise = \"learned\"", "") + "advertise = \"targets\""
                : settings + shaping();
    }

    private String shaping() {
        int roll = random.nextInt(12);
        return roll < 3 ? "aggregate = true" : roll == 3 ? "whole-targets-only = true" : "";
    }

    private Set<Form> forms() {
        Set<Form> forms = pick(FORMS);
        return filtered ? forms : Set.of();
    }

    private <T> T pick(List<T> values) {
        return values.get(random.nextInt(values.size()));
    }
}
