package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EXTRA_RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Attributes.xxcs;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Nlri.vpnv6;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.Octets;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.server.query.Explanation;
import io.xrtc.server.query.NotFoundException;
import io.xrtc.server.query.RouteDelta;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/** In random networks, what the operator is told agrees with the octets that each PE has really been sent. */
class ExplainPropertiesTest {
    private static final int ROUTES = 8;
    private static final int VPNS = 3;
    private static final List<String> SETTINGS = List.of(
            "",
            "",
            "",
            "static-membership = ['target:65000:1']",
            "xxc-mode = 'strict'",
            "[[neighbor.policy-out]]\nmatch = ['target:65000:2']\naction = 'reject'");

    /** The routes are in two families, and their numbers start at 1. */
    private static final List<Nlri> ALL = IntStream.rangeClosed(1, ROUTES)
            .mapToObj(i -> i % 4 == 0 ? vpnv6(i) : vpnv4(i))
            .toList();

    @Property(tries = 150)
    @StatisticsReport(onFailureOnly = true)
    void explainSaysThatAPeerHasARouteExactlyWhenItWasSentIt(@ForAll long seed) {
        try (var network = new Network(new Random(seed))) {
            for (int round = 0; round < 3; round++) {
                network.stir(25);
                network.pes.forEach(network::checkExplanations);
            }
        }
        Statistics.coverage(seen -> Stream.of(
                        "entry",
                        "unfiltered",
                        "family",
                        "own-route",
                        "no-entry",
                        "origin-as",
                        "entry-family",
                        "transitivity",
                        "reflection",
                        "well-known-community",
                        "policy",
                        "xxc-capability")
                .forEach(reason -> seen.check(reason).count(count -> count > 0)));
    }

    @Property(tries = 100)
    void withoutTheEntriesThatExplainNamesTheRouteGoesAndNotBefore(@ForAll long seed) {
        try (var network = new Network(new Random(seed))) {
            network.stir(60);
            for (LabPeer pe : network.pes) {
                Nlri route = pe.routes().stream().findFirst().orElse(null);
                if (route == null
                        || !network.operator.verdict(pe, route).reason().equals("entry")) {
                    continue;
                }
                List<String> entries = network.operator.verdict(pe, route).entries();
                if (pe.settings.contains("static") && entries.contains("origin 65000 target:65000:1")) {
                    continue;
                }
                for (String entry : entries) {
                    assertThat(pe.routes()).as("before %s goes", entry).contains(route);
                    pe.withdraw(wire(entry));
                }
                assertThat(pe.routes()).doesNotContain(route);
            }
        }
    }

    @Property(tries = 100)
    void aPreviewCountsTheRoutesThatThenMove(@ForAll long seed) {
        try (var network = new Network(new Random(seed))) {
            network.stir(60);
            network.asked.forEach((pe, held) -> {
                String gain = network.anyEntry(pe);
                String lose = held.stream()
                        .filter(entry -> !pe.settings.contains("static") && !entry.equals(gain))
                        .findFirst()
                        .orElse("");
                RouteDelta foreseen = network.operator.preview(pe, gain, lose);
                List<Nlri> before = pe.routes();
                pe.ask(wire(gain));
                if (!lose.isEmpty()) {
                    pe.withdraw(wire(lose));
                }
                assertThat(foreseen).isEqualTo(Operator.moved(pe, before));
            });
        }
    }

    private static Nlri wire(String entry) {
        Membership membership = Membership.parse(entry);
        return new Nlri(
                membership.form() == Form.RTC ? RTC : EXTRA_RTC,
                Octets.u8(membership.length())
                        + HexFormat.of().formatHex(membership.nlri().toBytes()));
    }

    private static final class Network implements AutoCloseable {
        final ClockLab lab = new ClockLab();
        final Operator operator = new Operator(lab);
        final List<LabPeer> pes = new ArrayList<>();
        final Map<LabPeer, Set<String>> asked = new LinkedHashMap<>();
        private final Random random;

        Network(Random random) {
            this.random = random;
            for (int i = 0; i < 6; i++) {
                String settings = pick(SETTINGS);
                LabPeer pe = switch (random.nextInt(4)) {
                    case 0 -> lab.nonClient(settings);
                    case 1 -> lab.external(64_500 + i, settings);
                    default -> lab.client(settings);
                };
                pes.add(pe.offers(offer -> {
                    offer.xxc = random.nextInt(4) > 0;
                    Stream.of(VPNV6, RTC, EXTRA_RTC).forEach(family -> {
                        if (random.nextInt(4) > 0) {
                            offer.families.add(family);
                        } else {
                            offer.families.remove(family);
                        }
                    });
                }));
            }
            lab.start("[rtc]", "ignore-origin = " + (random.nextInt(5) == 0));
        }

        void stir(int steps) {
            for (int step = 0; step < steps; step++) {
                LabPeer pe = pick(pes);
                if (random.nextBoolean()) {
                    changeRoute(pe, pick(ALL));
                } else if (pe.capabilities.families.stream().anyMatch(AfiSafi::isMembership)) {
                    changeEntry(pe, anyEntry(pe));
                }
                if (random.nextInt(4) == 0) {
                    lab.settle();
                }
            }
        }

        void checkExplanations(LabPeer pe) {
            List<Nlri> held = pe.routes();
            for (Nlri route : ALL) {
                Explanation explanation;
                try {
                    explanation = operator.explain(pe, Operator.name(route));
                } catch (NotFoundException unknown) {
                    assertThat(held).doesNotContain(route);
                    continue;
                }
                Explanation.PathVerdict best = explanation.paths().get(0);
                Statistics.collect(best.reason());
                assertThat(best.passes()).as("%s", explanation).isEqualTo(held.contains(route));
                assertThat(explanation.sent()).isEqualTo(held.contains(route));
                assertThat(explanation.pending()).isFalse();
                assertThat(best.reason()).as("%s", explanation).isNotIn("too-long", "waiting", "unnamed", "not-best");
                String others = pe.capabilities.families.contains(route.family()) ? "not-best" : "family";
                assertThat(explanation.paths().stream().skip(1))
                        .allMatch(other -> other.reason().equals(others));
            }
        }

        String anyEntry(LabPeer pe) {
            boolean extra = !pe.capabilities.families.contains(RTC)
                    || (pe.capabilities.families.contains(EXTRA_RTC) && random.nextBoolean());
            String vpn = random.nextInt(6) == 0 ? "*" : "" + (1 + random.nextInt(VPNS));
            if (random.nextInt(20) == 0) {
                return extra ? "extra-rtc default" : "rtc default";
            }
            String origin = "origin " + pick(List.of(65_000, 65_000, 64_501));
            return extra
                    ? pick(List.of("vpnv4 ", "vpnv4 ", "vpnv6 ")) + origin + " xtarget:as:65000:" + vpn
                    : origin + " target:65000:" + vpn;
        }

        private void changeEntry(LabPeer pe, String entry) {
            Set<String> held = asked.computeIfAbsent(pe, first -> new TreeSet<>());
            if (held.add(entry)) {
                pe.ask(wire(entry));
            } else {
                held.remove(entry);
                pe.withdraw(wire(entry));
            }
        }

        private void changeRoute(LabPeer pe, Nlri route) {
            if (!pe.capabilities.families.contains(route.family())) {
                return;
            }
            if (random.nextInt(5) == 0) {
                pe.withdraw(route);
                return;
            }
            List<String> attributes = new ArrayList<>();
            if (random.nextInt(3) > 0) {
                attributes.add(extended(target(1 + random.nextInt(VPNS)), target(3 + random.nextInt(VPNS))));
            }
            if (random.nextBoolean()) {
                attributes.add(xxcs(xtarget(random.nextInt(3), 1 + random.nextInt(VPNS))));
            }
            if (random.nextInt(6) == 0) {
                attributes.add(standard("ffffff01"));
            }
            pe.announce(route, attributes.toArray(String[]::new));
        }

        private <T> T pick(List<T> choices) {
            return choices.get(random.nextInt(choices.size()));
        }

        @Override
        public void close() {
            lab.close();
        }
    }
}
