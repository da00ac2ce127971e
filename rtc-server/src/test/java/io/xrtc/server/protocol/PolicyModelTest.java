package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EVPN;
import static io.xrtc.bgp.testpeer.AfiSafi.IPV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Nlri.LABEL;
import static io.xrtc.bgp.testpeer.Octets.u32;
import static io.xrtc.bgp.testpeer.Octets.u8;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random rules in and out, against a model that judges each route by itself, from the numbers that it was built of. */
class PolicyModelTest {
    private static final AfiSafi[] FAMILIES = {IPV4, VPNV4, VPNV6, EVPN};
    private static final String ESI_AND_TAG = "00".repeat(14);

    private final Random random = new Random(Long.getLong("seed", 1));

    /** A prefix is the first bits of one octet. An EVPN route of type 2 has a host address, and one of type 3 none. */
    private record ModelRoute(AfiSafi family, int type, int rd, int octet, int bits, int nextHop, long origin) {
        Nlri nlri() {
            String distinguisher = "0000fde8" + u32(rd);
            String address = u8(octet) + "000000";
            return switch (type) {
                case 2 -> Nlri.typed(EVPN, 2, distinguisher + ESI_AND_TAG + "30001122334455" + "20" + address + LABEL);
                case 3 -> Nlri.typed(EVPN, 3, distinguisher + u32(0) + "20" + address);
                case 5 -> Nlri.typed(EVPN, 5, distinguisher + ESI_AND_TAG + u8(bits) + address + u32(0) + LABEL);
                default ->
                    new Nlri(family, (family == IPV4 ? u8(bits) : u8(88 + bits) + LABEL + distinguisher) + u8(octet));
            };
        }
    }

    private record ModelCondition(String line, Predicate<ModelRoute> holds) {}

    /** A metric of 0 is not set. */
    private record ModelRule(List<ModelCondition> conditions, int localPref, int med, String action) {
        String toml(String policy) {
            return "[[neighbor." + policy + "]]\naction = '" + action + "'\n"
                    + (localPref == 0 ? "" : "set-local-pref = " + localPref + "\n")
                    + (med == 0 ? "" : "set-med = " + med + "\n")
                    + conditions.stream().map(each -> each.line + "\n").collect(Collectors.joining());
        }
    }

    @Test
    void eachPeHoldsWhatTheRulesMakeOfEachRoute() {
        int held = 0;
        for (int round = 0; round < 100; round++) {
            try (var lab = new ClockLab()) {
                held += checkOneNetwork(lab);
            }
        }
        assertThat(held).isGreaterThan(2000);
    }

    /** Two of the PEs share an update group, and so its cached UPDATEs. */
    private int checkOneNetwork(ClockLab lab) {
        List<ModelRule> in = rules();
        List<ModelRule> shared = rules();
        LabPeer source = lab.client(toml("policy-in", in)).speaks(FAMILIES);
        Map<LabPeer, List<ModelRule>> pes = new HashMap<>();
        Stream.of(shared, shared, rules())
                .forEach(out -> pes.put(lab.client(toml("policy-out", out)).speaks(FAMILIES), out));
        lab.start();
        Map<Nlri, ModelRoute> announced = new HashMap<>();
        for (int update = 0; update < 12; update++) {
            announceSome(source).forEach(route -> announced.put(route.nlri(), route));
            pes.forEach((pe, out) ->
                    assertThat(holdings(pe)).as(lab::toml).isEqualTo(expected(announced, List.of(in, out))));
        }
        return pes.keySet().stream().mapToInt(pe -> pe.routes().size()).sum();
    }

    private List<ModelRoute> announceSome(LabPeer source) {
        AfiSafi family = FAMILIES[random.nextInt(FAMILIES.length)];
        int nextHop = random.nextInt(4);
        long origin = 1 + random.nextInt(3);
        List<ModelRoute> routes = Stream.generate(() -> {
                    int type = family == EVPN ? new int[] {2, 3, 5}[random.nextInt(3)] : 0;
                    int bits = 1 + random.nextInt(3);
                    return new ModelRoute(
                            family, type, random.nextInt(3), octet(bits), type == 2 ? 32 : bits, nextHop, origin);
                })
                .limit(12)
                .toList();
        source.nextHop = "c63364" + u8(nextHop);
        source.announce(routes.stream().map(ModelRoute::nlri).toList(), through(9, origin));
        return routes;
    }

    private static Map<Nlri, String> holdings(LabPeer pe) {
        return pe.routes().stream()
                .collect(Collectors.toMap(nlri -> nlri, nlri -> pe.attributeOf(nlri, 5) + pe.attributeOf(nlri, 4)));
    }

    private static Map<Nlri, String> expected(Map<Nlri, ModelRoute> announced, List<List<ModelRule>> policies) {
        Map<Nlri, String> expected = new HashMap<>();
        announced.forEach((nlri, route) -> {
            String[] metrics = {localPref(100), null};
            if (policies.stream().allMatch(rules -> passes(route, rules, metrics))) {
                expected.put(nlri, metrics[0] + metrics[1]);
            }
        });
        return expected;
    }

    private static boolean passes(ModelRoute route, List<ModelRule> rules, String[] metrics) {
        for (ModelRule rule : rules) {
            if (rule.conditions.stream().allMatch(condition -> condition.holds.test(route))) {
                metrics[0] = rule.localPref == 0 ? metrics[0] : localPref(rule.localPref);
                metrics[1] = rule.med == 0 ? metrics[1] : med(rule.med);
                if (!rule.action.equals("continue")) {
                    return rule.action.equals("accept");
                }
            }
        }
        return true;
    }

    private static String toml(String policy, List<ModelRule> rules) {
        return rules.stream().map(rule -> rule.toml(policy)).collect(Collectors.joining());
    }

    private List<ModelRule> rules() {
        return Stream.generate(this::rule).limit(random.nextInt(6)).toList();
    }

    private ModelRule rule() {
        List<ModelCondition> conditions = new ArrayList<>(conditions());
        conditions.removeIf(any -> random.nextInt(4) > 0);
        String action = List.of("accept", "reject", "continue", "continue").get(random.nextInt(4));
        return action.equals("reject")
                ? new ModelRule(conditions, 0, 0, action)
                : new ModelRule(conditions, random.nextInt(3), random.nextInt(3), action);
    }

    private List<ModelCondition> conditions() {
        AfiSafi family = FAMILIES[random.nextInt(FAMILIES.length)];
        int number = random.nextInt(2);
        ModelCondition one = prefixRange();
        ModelCondition other = prefixRange();
        return List.of(
                new ModelCondition("prefixes = [" + one.line + ", " + other.line + "]", one.holds.or(other.holds)),
                new ModelCondition(
                        "families = '" + family.name().toLowerCase(Locale.ROOT) + "'", route -> route.family == family),
                new ModelCondition(
                        "evpn-types = [5, " + (2 + number) + "]", route -> route.type == 5 || route.type == 2 + number),
                new ModelCondition(
                        "rds = '65000:" + number + "-1'",
                        route -> route.family != IPV4 && route.rd >= number && route.rd <= 1),
                new ModelCondition(
                        "next-hops = '198.51.100." + 2 * number + "/31'",
                        route -> route.family != VPNV6 && route.nextHop / 2 == number),
                new ModelCondition("as-paths = '.* " + (1 + number) + "'", route -> route.origin == 1 + number));
    }

    private ModelCondition prefixRange() {
        boolean ipv6 = random.nextInt(3) == 0;
        int bits = random.nextInt(3);
        int octet = octet(bits);
        int min = bits + random.nextInt(2);
        int max = random.nextBoolean() ? 32 : min + random.nextInt(2);
        String first = ipv6 ? u8(octet) + "00::" : octet + ".0.0.0";
        return new ModelCondition(
                "'" + first + "/" + bits + " ge " + min + " le " + max + "'",
                route -> route.type != 3
                        && (route.family == VPNV6) == ipv6
                        && route.bits >= min
                        && route.bits <= max
                        && route.octet >> (8 - bits) == octet >> (8 - bits));
    }

    private int octet(int bits) {
        return random.nextInt(1 << bits) << (8 - bits);
    }
}
