package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Attributes.originator;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.bgp.testpeer.Octets.u8;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.core.Family;
import io.xrtc.server.rib.Destination;
import io.xrtc.server.routing.Reflector;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several PEs announce the same destinations, while the receivers change their filters and stop reading. */
class LocRibModelTest {
    private static final int DESTINATIONS = 6;
    private static final int TARGETS = 3;

    /** One path of the model. A lower source has the lower router ID. */
    private record Announced(int source, int preference, int neighborAs, int metric, int vpn, int label) {
        Nlri nlri(int destination) {
            return new Nlri(AfiSafi.VPNV4, vpnv4(destination).octets().replace(Nlri.LABEL, "00" + u8(label) + "01"));
        }
    }

    @AutoClose
    private final ClockLab lab = new ClockLab();

    private final List<LabPeer> sources =
            Stream.generate(() -> lab.client()).limit(4).toList();
    private final List<LabPeer> bestOnly = List.of(lab.client(), lab.client(), lab.external(64_500));

    /** The receivers that are sent the best so many of the paths that their filters permit. */
    private final Map<LabPeer, Integer> perFilter = new LinkedHashMap<>();

    private final List<LabPeer> receivers = new ArrayList<>(bestOnly);
    private final Map<LabPeer, Set<Integer>> imports = new HashMap<>();
    private final List<Map<Integer, Announced>> model = Stream.<Map<Integer, Announced>>generate(HashMap::new)
            .limit(DESTINATIONS)
            .toList();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 6, 8})
    void pathsAreRankedAndAdvertisedAsThePlainModelSays(int seed) {
        var random = new Random(seed);
        if (seed % 2 == 0) {
            perFilter.put(lab.client("best-per-filter = true"), 1);
            Map.of("1", 1, "2", 2, "'all'", sources.size()).entrySet().stream()
                    .sorted(Map.Entry.comparingByKey())
                    .forEach(send -> perFilter.put(
                            lab.client("add-path-send = " + send.getKey())
                                    .offers(capabilities -> capabilities.addPathForRoutes = true),
                            send.getValue()));
            receivers.addAll(perFilter.keySet());
        }
        lab.start();
        receivers.forEach(pe -> imports.put(pe, new HashSet<>()));
        for (int round = 0; round < 250; round++) {
            receivers.forEach(pe -> lab.stall(pe, random.nextBoolean()));
            for (int steps = 1 + random.nextInt(12); steps > 0; steps--) {
                step(random);
            }
            receivers.forEach(pe -> lab.stall(pe, false));
            for (int destination = 0; destination < DESTINATIONS; destination++) {
                checkRanking(destination);
                checkAdvertised(destination);
                checkPerFilter(destination);
            }
        }
        sources.forEach(LabPeer::vanish);
        receivers.forEach(pe -> assertThat(pe.routes()).isEmpty());
        assertThat(lab.ask(Reflector::rows)).isZero();
    }

    private void step(Random random) {
        int destination = random.nextInt(DESTINATIONS);
        int source = random.nextInt(sources.size());
        int vpn = random.nextInt(TARGETS);
        int kind = random.nextInt(10);
        if (kind < 5) {
            var path = new Announced(
                    source,
                    100 + random.nextInt(5) / 4,
                    1 + random.nextInt(2),
                    random.nextInt(2),
                    vpn,
                    random.nextInt(2));
            model.get(destination).put(source, path);
            sources.get(source)
                    .announce(
                            path.nlri(destination),
                            localPref(path.preference),
                            through(path.neighborAs),
                            med(path.metric),
                            extended(target(vpn)));
        } else if (kind < 8) {
            model.get(destination).remove(source);
            sources.get(source).withdraw(vpnv4(destination));
        } else {
            toggle(receivers.get(random.nextInt(receivers.size())), vpn);
        }
        if (random.nextBoolean()) {
            lab.settle();
        }
    }

    private void toggle(LabPeer pe, int vpn) {
        if (imports.get(pe).add(vpn)) {
            pe.ask(member(target(vpn)));
        } else {
            imports.get(pe).remove(vpn);
            pe.withdraw(member(target(vpn)));
        }
    }

    private void checkRanking(int destination) {
        List<Announced> left = new ArrayList<>(model.get(destination).values());
        List<String> expected = new ArrayList<>();
        while (!left.isEmpty()) {
            Announced next = best(left);
            expected.add(sources.get(next.source).address + " " + lostAt(next, destination));
            left.remove(next);
        }
        byte[] nlri = bytes(vpnv4(destination).octets());
        List<Destination.RankedPath> paths = lab.ask(
                        reflector -> reflector.destination(receivers.get(0).inetAddress(), Family.VPNV4, nlri))
                .map(Destination::paths)
                .orElse(List.of());
        assertThat(paths)
                .map(each -> each.path().set().from().getHostAddress() + " "
                        + each.path().lostAt().map(Enum::name).orElse("best"))
                .isEqualTo(expected);
    }

    private void checkAdvertised(int destination) {
        List<Announced> all = List.copyOf(model.get(destination).values());
        for (LabPeer pe : bestOnly) {
            Announced best = all.isEmpty() ? null : best(all);
            if (best == null || !imports.get(pe).contains(best.vpn)) {
                assertThat(pe.adjRibIn.path(vpnv4(destination))).isNull();
                continue;
            }
            assertThat(pe.routes()).contains(best.nlri(destination));
            assertThat(pe.attributesOf(vpnv4(destination))).contains(extended(target(best.vpn)));
            assertThat(pe.attributeOf(vpnv4(destination), 2)).endsWith(u8(best.neighborAs));
            if (pe.asn == Lab.AS) {
                assertThat(pe.attributesOf(vpnv4(destination))).contains(localPref(best.preference), med(best.metric));
                assertThat(pe.attributeOf(vpnv4(destination), 9)).endsWith(sources.get(best.source).routerId);
            }
        }
    }

    private void checkPerFilter(int destination) {
        perFilter.forEach((pe, limit) -> {
            List<Announced> left = new ArrayList<>(model.get(destination).values());
            left.removeIf(path -> !imports.get(pe).contains(path.vpn));
            List<String> expected = new ArrayList<>();
            while (!left.isEmpty() && expected.size() < limit) {
                Announced next = best(left);
                left.remove(next);
                expected.add(next.nlri(destination).octets()
                        + through(next.neighborAs)
                        + med(next.metric)
                        + localPref(next.preference)
                        + originator(sources.get(next.source).routerId)
                        + extended(target(next.vpn)));
            }
            assertThat(pe.routes())
                    .filteredOn(path -> path.withoutPathId()
                            .withdrawn()
                            .equals(vpnv4(destination).withdrawn()))
                    .map(path -> path.withoutPathId().octets()
                            + Stream.of(2, 4, 5, 9, 16)
                                    .map(type -> pe.attributeOf(path, type))
                                    .collect(Collectors.joining()))
                    .containsExactlyInAnyOrderElementsOf(expected);
        });
    }

    private String lostAt(Announced path, int destination) {
        List<Announced> all = List.copyOf(model.get(destination).values());
        if (path.preference < best(all).preference) {
            return "LOCAL_PREF";
        }
        return losesByMed(path, all) ? "MED" : path.equals(best(all)) ? "best" : "ROUTER_ID";
    }

    /** RFC 4271 9.1.2.2, step by step. */
    private static Announced best(List<Announced> paths) {
        int highest = paths.stream().mapToInt(Announced::preference).max().orElseThrow();
        return paths.stream()
                .filter(path -> path.preference == highest && !losesByMed(path, paths))
                .min(Comparator.comparingInt(Announced::source))
                .orElseThrow();
    }

    private static boolean losesByMed(Announced path, List<Announced> paths) {
        return paths.stream()
                .anyMatch(other -> other.preference == path.preference
                        && other.neighborAs == path.neighborAs
                        && other.metric < path.metric);
    }
}
