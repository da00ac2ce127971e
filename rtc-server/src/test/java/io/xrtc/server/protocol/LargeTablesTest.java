package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.api.ApiClient;
import io.xrtc.server.query.EntryView;
import io.xrtc.server.query.PathView;
import io.xrtc.server.query.RouteQuery;
import io.xrtc.server.routing.ChangeLog;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.Routing;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Large tables are read at one version, and in steps that leave routing its turn. */
@Timeout(120)
class LargeTablesTest {
    private static final int ENTRIES = 100_000;
    private static final int PER_UPDATE = 250;

    private static void announce(LabPeer pe, AfiSafi family, int first, IntFunction<Nlri> nlri, String... attributes) {
        String octets = IntStream.range(first, first + PER_UPDATE)
                .mapToObj(i -> nlri.apply(i).octets())
                .collect(Collectors.joining());
        pe.announce(new Nlri(family, octets), attributes);
    }

    /**
     * The filter is a window that slides: each step announces the next target and then withdraws the first. So every
     * version is an unbroken run of 100,000 or 100,001, and pages of different versions would not be.
     */
    @Test
    void pagingThroughAFilterUnderChurnGivesOneVersion() throws Exception {
        try (var lab = new SocketLab()) {
            LabPeer pe = lab.client();
            lab.start();
            for (int first = 0; first < ENTRIES; first += PER_UPDATE) {
                announce(pe, RTC, first, i -> member(target(i)));
            }
            lab.settle();
            var reading = new AtomicBoolean(true);
            var steps = new AtomicInteger();
            var churn = CompletableFuture.runAsync(() -> {
                while (reading.get() && steps.get() < 10_000_000) {
                    pe.ask(member(target(ENTRIES + steps.get())));
                    pe.withdraw(member(target(steps.getAndIncrement())));
                    lab.ask(Reflector::nanoTime);
                }
            });
            var api = new ApiClient(lab.server().apiAddress());
            List<EntryView> entries;
            try {
                await().until(() -> steps.get() > 100);
                entries = api.entries(pe.address, "");
            } finally {
                reading.set(false);
                churn.join();
            }

            List<Integer> targets = entries.stream()
                    .map(entry -> Integer.parseInt(entry.community().replace("target:65000:", "")))
                    .toList();
            int first = targets.get(0);
            assertThat(targets.size()).isBetween(ENTRIES, ENTRIES + 1);
            assertThat(IntStream.range(0, targets.size()).filter(i -> targets.get(i) != first + i))
                    .isEmpty();
            assertThat(steps.get()).as("the window moved on while it was read").isGreaterThan(first + 10);
        }
    }

    @Test
    void aWalkOverTheRoutesTakesManyStepsAndSeesEachLastingRouteOnce() {
        try (var lab = new ClockLab()) {
            LabPeer steady = lab.client();
            LabPeer flapping = lab.client();
            lab.start();
            flapping.announce(vpnv4(30_000), extended(B));
            for (int first = 0; first < 20_000; first += PER_UPDATE) {
                announce(steady, VPNV4, first, Nlri::vpnv4, extended(A));
            }
            var steps = new AtomicInteger();
            Routing routing = Operator.routing(lab, () -> {
                int step = steps.incrementAndGet();
                flapping.withdraw(vpnv4(30_000 + step - 1));
                flapping.announce(vpnv4(30_000 + step), extended(B));
                flapping.announce(vpnv4(step * 1500), extended(B), localPref(200));
            });

            var query = new RouteQuery.RouteCriteria(
                    Optional.empty(), Optional.of(steady.inetAddress()), Optional.empty(), Map.of());
            lab.settle();
            List<String> names = new RouteQuery(routing, lab.config())
                    .list(query, false).reader().read(0, 30_000).items().stream()
                            .map(PathView::route)
                            .toList();

            assertThat(names).hasSize(20_000);
            assertThat(Set.copyOf(names)).hasSize(20_000);
            assertThat(steps.get()).isGreaterThan(9);
        }
    }

    @Test
    void aWatcherThatFallsBehindIsToldHowMuchItMissed() {
        try (var lab = new SocketLab()) {
            LabPeer pe = lab.client();
            lab.start();
            ChangeLog log = lab.server().router().changes();
            long start = log.after(Long.MAX_VALUE).last();
            for (int first = 0; first < 10_000; first += PER_UPDATE) {
                announce(pe, RTC, first, i -> member(target(i)));
            }
            pe.vanish();
            await().until(() -> log.churn().entries() == 0);

            ChangeLog.Tail tail = log.after(start);
            assertThat(tail.missed())
                    .isPositive()
                    .isEqualTo(10_001 - tail.items().size());
            assertThat(tail.items().get(0).number()).isEqualTo(start + tail.missed() + 1);
            assertThat(log.churn()).returns(10_000L, ChangeLog.Churn::gained).returns(10_000L, ChangeLog.Churn::lost);
        }
    }
}
