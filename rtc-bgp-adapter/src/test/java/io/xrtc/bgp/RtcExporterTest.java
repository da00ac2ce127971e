package io.xrtc.bgp;

import static io.xrtc.core.Form.RTC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.xrtc.core.Family;
import io.xrtc.core.Route;
import io.xrtc.core.community.Boundary;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.community.XxcMode;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Speaker;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RtcExporterTest extends RecordingHost {
    private long now;
    private final RtcExporter<String, Integer> rtc =
            RtcModule.builder(Speaker.of(65000, 254)).nanoClock(() -> now).buildExporter(this);

    @Test
    void aRouteIsAnnouncedWhetherItComesBeforeOrAfterItsMembership() {
        rtc.put(1, route(7));
        asking("pe", 7, 8);
        assertThat(work()).containsExactly("pe has news", "pe +1");
        rtc.put(2, route(7));
        rtc.put(3, route(8));
        rtc.put(4, route(9));
        assertThat(rtc.nanosToNextTimer()).isZero();
        assertThat(work()).containsExactly("pe +2", "pe +3");
    }

    @Test
    void aRouteThatChangesItsTargetMovesWithoutAFlap() {
        asking("old", 7);
        asking("new", 8);
        asking("both", 7, 8);
        rtc.put(1, route(7));
        work();
        rtc.put(1, route(8));
        assertThat(work()).containsExactlyInAnyOrder("old -1", "new +1", "both +1");
        rtc.remove(1);
        rtc.remove(99);
        assertThat(work()).containsExactlyInAnyOrder("new -1", "both -1");
    }

    @Test
    void aRouteThatCameAndWentIsNeverMentioned() {
        asking("pe", 7);
        work();
        rtc.put(1, route(7));
        rtc.remove(1);
        assertThat(work()).isEmpty();
    }

    @Test
    void aNeighborLosesARouteWhenItsOwnPathBecomesTheBest() {
        asking("a", 7);
        asking("b", 7);
        work();
        rtc.put(1, route(7), "a");
        assertThat(work()).containsExactly("b +1");
        rtc.put(1, route(7), "b");
        assertThat(work()).containsExactlyInAnyOrder("a +1", "b -1");
    }

    @Test
    void strictModeKeepsRoutesWithXxcsFromANeighborWithoutTheCapability() {
        var strict = new Crossing(Boundary.INTERNAL, false, XxcMode.STRICT, false, false);
        rtc.open("pe", terms().crossing(strict).build());
        rtc.put(1, Route.of(Family.VPNV4, 65000, Communities.parse("xtarget:as:65000:1")));
        rtc.put(2, route(7));
        assertThat(work()).containsExactly("pe +2", "pe complete");
    }

    @Test
    void aRefreshRepeatsWhatTheNeighborHoldsInThatFamily() {
        var pe = asking("pe", 7);
        rtc.put(1, route(7));
        rtc.put(2, route(8));
        work();
        rtc.refresh(pe, Family.VPNV6);
        assertThat(work()).isEmpty();
        rtc.refresh(pe, Family.VPNV4);
        assertThat(work()).containsExactly("pe +1");
    }

    @Test
    void aResumedSessionGetsItsRoutesAgain() {
        var pe = asking("pe", 7);
        rtc.put(1, route(7));
        work();
        rtc.put(2, route(7));
        pe.suspend();
        assertThat(work()).isEmpty();
        pe.resume();
        assertThat(work()).containsExactly("pe has news", "pe +1", "pe +2");
        now += Duration.ofSeconds(60).toNanos();
        assertThat(work()).containsExactly("pe complete");
    }

    @Test
    void endOfRibFollowsTheInitialRoutesAndDoesNotWaitForLaterOnes() {
        IntStream.range(0, 20_000).forEach(key -> rtc.put(key, route(7)));
        asking("pe", 7).endOfRib(RTC);
        assertThat(rtc.doWork()).isTrue();
        assertThat(calls).hasSize(1 + 8192);
        rtc.put(0, route(7));
        assertThat(work()).hasSize(20_003).endsWith("pe +19999", "pe complete", "pe +0");
    }

    @Test
    void aLargeTableHoldsUpNoOtherSession() {
        IntStream.range(0, 20_000).forEach(key -> rtc.put(key, route(key == 0 ? 8 : 7)));
        asking("large", 7);
        asking("small", 8);
        rtc.doWork();
        assertThat(calls).contains("small +0");
    }

    @Test
    void aRouteThatChangesWhileItsMembershipFlapsIsAnnouncedAgain() {
        IntStream.range(0, 20_000).forEach(key -> rtc.put(key, route(7)));
        var pe = asking("pe", 7);
        work();
        pe.withdraw(target(7), 0);
        rtc.doWork();
        rtc.put(19_999, route(7));
        pe.announce(target(7), 0, PathAttributes.LOCAL);
        assertThat(work()).contains("pe +19999").doesNotContain("pe -19999", "pe +19998");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a has news", "a +1", "a +2", "a complete", "b +1"})
    void aCallbackThatThrowsLosesNoOtherCall(String failing) {
        rtc.put(1, route(7));
        rtc.put(2, route(7));
        asking("a", 7).endOfRib(RTC);
        asking("b", 7);
        var fault = new UnsupportedOperationException();
        onCall = call -> {
            if (call.equals(failing)) {
                throw fault;
            }
        };
        assertThatThrownBy(rtc::doWork).isSameAs(fault);
        assertThat(work())
                .containsExactlyInAnyOrder("a has news", "b has news", "a +1", "a +2", "a complete", "b +1", "b +2");
    }

    @Test
    void aCallbackMayChangeRoutesAndCloseItsSession() {
        IntStream.rangeClosed(1, 4).forEach(key -> rtc.put(key, route(7)));
        var pe = asking("pe", 7);
        pe.endOfRib(RTC);
        onCall = call -> {
            if (call.equals("pe +1")) {
                rtc.remove(2);
            } else if (call.equals("pe +3")) {
                pe.close();
            }
        };
        assertThat(work()).containsExactly("pe has news", "pe +1", "pe +3");
    }

    @Test
    void aHostThatOnlyObeysHoldsWhatAPlainModelDoes() {
        record Version(int target, int step) {}
        var random = new Random(1);
        Map<Integer, Version> table = new HashMap<>();
        Map<String, RtcSession<?, ?>> sessions = new HashMap<>();
        Map<String, Set<Integer>> asked = new HashMap<>();
        Map<String, Map<Integer, Version>> held = new HashMap<>();
        onRoute = (pe, key, announced) -> {
            Version now = announced ? table.get(key) : null;
            assertThat(announced ? held.get(pe).put(key, now) : held.get(pe).remove(key))
                    .isNotEqualTo(now);
        };
        for (int step = 0; step < 5_000; step++) {
            String pe = "pe" + random.nextInt(4);
            int key = random.nextInt(12);
            int target = random.nextInt(5);
            RtcSession<?, ?> session = sessions.computeIfAbsent(pe, name -> {
                asked.put(name, new HashSet<>());
                held.put(name, new HashMap<>());
                return asking(name);
            });
            int action = random.nextInt(41);
            if (action < 12) {
                table.put(key, new Version(target, step));
                rtc.put(key, route(target));
            } else if (action < 18) {
                table.remove(key);
                rtc.remove(key);
            } else if (action < 26) {
                asked.get(pe).add(target);
                session.announce(target(target), 0, PathAttributes.LOCAL);
            } else if (action < 32) {
                asked.get(pe).remove(target);
                session.withdraw(target(target), 0);
            } else if (action == 32) {
                sessions.remove(pe).close();
                held.remove(pe);
            } else {
                work();
                held.forEach((name, routes) -> {
                    var wanted = new HashMap<>(table);
                    wanted.values().removeIf(route -> !asked.get(name).contains(route.target));
                    assertThat(routes).isEqualTo(wanted);
                });
            }
        }
    }

    private RtcSession<?, ?> asking(String name, int... targets) {
        RtcSession<?, ?> session = rtc.open(name, terms(RTC).build());
        ask(session, targets);
        return session;
    }

    private List<String> work() {
        return work(rtc::doWork);
    }
}
