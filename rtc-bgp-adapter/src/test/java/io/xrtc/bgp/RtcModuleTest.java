package io.xrtc.bgp;

import static io.xrtc.core.Form.EXTRA_RTC;
import static io.xrtc.core.Form.RTC;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.distribution.Admission;
import io.xrtc.core.distribution.Advertising;
import io.xrtc.core.distribution.FilterEntry;
import io.xrtc.core.distribution.FilterEntry.Source;
import io.xrtc.core.distribution.MembershipSink;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RtcModuleTest extends RecordingHost {
    private static final RuntimeException FAULT = new UnsupportedOperationException("the host's fault");

    private long now;
    private RtcModule<String, Integer> rtc = module(settings());

    @Test
    void theHostHearsOfEachChangeOnce() {
        var pe = open("pe", RTC);
        ask(pe, 1, 2);
        assertThat(work()).containsExactly("pe has news", "pe +1", "pe +2");
        pe.withdraw(target(1), 0);
        ask(pe, 3);
        pe.withdraw(target(3), 0);
        assertThat(work()).containsExactly("pe -1");
        assertThat(pe.wants(rtc.find(route(1)))).isFalse();
        assertThat(pe.wants(rtc.find(route(2)))).isTrue();
        assertThat(work()).isEmpty();
    }

    @Test
    void aGroupThatComesAfterItsMembershipHasItsAudienceAtOnceAndNoCallback() {
        ask(open("pe", RTC), 4);
        work();
        List<String> audience = new ArrayList<>();
        rtc.add(route(4), 4).forEachPeer(audience::add);
        assertThat(audience).containsExactly("pe");
        assertThat(work()).isEmpty();
    }

    @Test
    void routesAreCompleteAfterTheEndOfRibOfEveryForm() {
        var pe = open("pe", RTC, EXTRA_RTC);
        pe.endOfRib(RTC);
        assertThat(work()).doesNotContain("pe complete");
        ask(pe, 1);
        pe.endOfRib(EXTRA_RTC);
        assertThat(work()).containsExactly("pe +1", "pe complete");
        assertThat(rtc.nanosToNextTimer()).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void routesThatWaitForEndOfRibGoAfterSixtySeconds() {
        rtc = module(settings().routesWaitForEndOfRib(true));
        ask(open("pe", RTC), 1);
        now += Duration.ofSeconds(60).toNanos() - 1;
        assertThat(work()).containsExactly("pe has news");
        assertThat(rtc.nanosToNextTimer()).isEqualTo(1);
        now++;
        assertThat(work()).containsExactly("pe +1", "pe complete");
    }

    @Test
    void aRestartKeepsStaleMembershipsUntilEndOfRib() {
        var pe = open("pe", RTC);
        ask(pe, 1, 2);
        work();
        assertThat(told(pe)).containsExactly("+rtc default", "end rtc");
        pe.suspend();
        pe.markStale(RTC);
        assertThat(work()).isEmpty();
        assertThat(rtc.snapshot().size(pe.peer())).isEqualTo(2);

        pe.resume();
        ask(pe, 2);
        assertThat(work()).containsExactlyInAnyOrder("pe has news", "pe +1", "pe +2");
        assertThat(told(pe)).containsExactly("+rtc default", "end rtc");
        pe.endOfRib(RTC);
        assertThat(work()).containsExactly("pe -1", "pe complete");
    }

    @Test
    void aSweepTakesWhatAPlainModelCallsStale() {
        var random = new Random(1);
        Membership listed = target(0);
        var pe =
                rtc.open("pe", terms(RTC, EXTRA_RTC).staticList(List.of(listed)).build());
        Map<Membership, Boolean> isStale = new HashMap<>();
        for (int step = 0; step < 5_000; step++) {
            int n = random.nextInt(5);
            Membership one = random.nextBoolean() ? target(n) : Membership.parse("vpnv4 xtarget:as:1:" + n, 1);
            switch (random.nextInt(8)) {
                case 0 -> {
                    pe.markStale(one.form());
                    isStale.replaceAll((each, stale) -> stale || each.form() == one.form());
                }
                case 1 -> {
                    pe.dropStale(one.form());
                    isStale.entrySet()
                            .removeIf(each -> each.getValue() && each.getKey().form() == one.form());
                }
                case 2 -> {
                    pe.withdraw(one, 0);
                    isStale.remove(one);
                }
                default -> {
                    pe.announce(one, 0, PathAttributes.LOCAL);
                    isStale.put(one, false);
                }
            }
            Map<Membership, Source> expected = new HashMap<>();
            isStale.forEach((each, stale) -> expected.put(each, stale ? Source.STALE : Source.LEARNED));
            expected.put(listed, Source.STATIC);
            assertThat(pe.entries().stream().collect(toMap(FilterEntry::membership, FilterEntry::source)))
                    .isEqualTo(expected);
            assertThat(pe.learned()).isEqualTo(isStale.size());
        }
    }

    @Test
    void aLargeChangeComesInSlices() {
        IntStream.rangeClosed(4, 20_000).forEach(n -> rtc.add(route(n), n));
        open("pe");
        assertThat(rtc.doWork()).isTrue();
        assertThat(calls).hasSizeBetween(1, 8192);
        assertThat(work()).hasSize(20_001).doesNotHaveDuplicates().endsWith("pe complete");
    }

    @ParameterizedTest
    @ValueSource(strings = {"published", "a has news", "a +1", "a +2", "b +2", "a complete"})
    void aCallbackThatThrowsLosesNoOtherCall(String failing) {
        rtc = module(settings().observer(publication -> hear("published")));
        for (var pe : List.of(open("a", RTC), open("b", RTC))) {
            ask(pe, 1, 2);
            pe.endOfRib(RTC);
        }
        onCall = call -> failIf(call.equals(failing));
        assertThatThrownBy(rtc::doWork).isSameAs(FAULT);
        assertThat(rtc.snapshot().size()).isEqualTo(4);
        assertThat(work())
                .containsExactlyInAnyOrder(
                        "published",
                        "a has news",
                        "b has news",
                        "a +1",
                        "a +2",
                        "b +1",
                        "b +2",
                        "a complete",
                        "b complete");
    }

    @Test
    @Timeout(20)
    void aCallbackThatBlocksHoldsUpNoReader() {
        var entered = new CompletableFuture<String>();
        var released = new CompletableFuture<String>();
        var pe = open("pe", RTC);
        ask(pe, 1);
        onCall = call -> {
            entered.complete(call);
            released.join();
        };
        var worker = CompletableFuture.supplyAsync(this::work, task -> new Thread(task).start());
        entered.join();
        assertThat(rtc.snapshot().permits(pe.peer(), route(1))).isTrue();
        released.complete("go on");
        assertThat(worker.join()).containsExactly("pe has news", "pe +1");
    }

    @Test
    void aCallbackMayCloseItsSessionAndOpenAnother() {
        var first = open("first", RTC);
        ask(first, 1, 2, 3);
        onCall = call -> {
            if (call.equals("first +1")) {
                first.close();
                var second = open("second", RTC);
                ask(second, 3);
                second.endOfRib(RTC);
            }
        };
        assertThat(work())
                .containsExactly("first has news", "first +1", "second has news", "second +3", "second complete");
    }

    @Test
    void aCallbackMustNotDoTheWorkItself() {
        ask(open("pe", RTC), 1, 2);
        onCall = call ->
                assertThatIllegalStateException().isThrownBy(rtc::doWork).withMessageContaining("a callback");
        assertThat(work()).containsExactly("pe has news", "pe +1", "pe +2");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4})
    void aSinkThatThrowsIsGivenTheSameAgain(int failing) {
        var upstream =
                rtc.open("up", terms(RTC).advertising(Advertising.LEARNED).build());
        var pe = open("pe", RTC);
        ask(pe, 1, 2);
        work();
        int[] attempts = {0};
        List<String> sent = new ArrayList<>();
        MembershipSink sink = sink(word -> {
            failIf(attempts[0]++ == failing);
            sent.add(word);
        });
        tellDespiteFault(upstream, sink);
        pe.close();
        work();
        tellDespiteFault(upstream, sink);
        assertThat(attempts[0]).isEqualTo(6);
        assertThat(sent)
                .containsExactlyInAnyOrder(
                        "+" + target(1), "+" + target(2), "end rtc", "-" + target(1), "-" + target(2));
        assertThat(upstream.told()).isEmpty();
    }

    @Test
    void aClosedSessionRefusesEveryReport() {
        var pe = open("pe", RTC);
        ask(pe, 1);
        pe.close();
        pe.close();
        List<ThrowingCallable> reports = List.of(
                () -> ask(pe, 2),
                () -> pe.withdraw(target(1), 0),
                () -> pe.endOfRib(RTC),
                () -> pe.refresh(RTC),
                () -> pe.markStale(RTC),
                () -> pe.dropStale(RTC),
                pe::resume,
                pe::resume);
        reports.forEach(report -> assertThatIllegalStateException()
                .isThrownBy(report)
                .withMessageEndingWith("is closed; open a new one"));
        assertThat(work()).isEmpty();
        assertThat(told(pe)).isEmpty();
        assertThat(rtc.snapshot().peers()).isEmpty();
    }

    @Test
    void misuseSaysWhatToDoAndLosesNothing() {
        var pe = rtc.open("pe", terms(RTC).limit(1).build());
        ask(pe, 1);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> pe.announce(Membership.defaultOf(EXTRA_RTC), 0, PathAttributes.LOCAL))
                .withMessageContaining("extra-rtc was not negotiated");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> pe.announce(target(1), 0, PathAttributes.LOCAL.with(0x40, 2, new byte[] {9, 0})))
                .withMessageContaining("segment type 9");
        assertThatIllegalArgumentException().isThrownBy(() -> pe.tell(0, sink(calls::add)));
        assertThatIllegalStateException().isThrownBy(pe::resume).withMessageContaining("suspend it");
        assertThatIllegalStateException().isThrownBy(() -> rtc.add(route(1), 9)).withMessageContaining("find()");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> module(settings()).snapshot().permits(pe.peer(), route(1)))
                .withMessageContaining("another engine's");
        assertThat(pe.announce(target(2), 0, PathAttributes.LOCAL)).isEqualTo(new Admission.OverLimit(1));
        assertThat(work()).containsExactly("pe has news", "pe +1");
    }

    @Test
    void aWrongSettingFailsWhereItIsMade() {
        Peering peering = terms().build().peering();
        assertThatIllegalArgumentException().isThrownBy(() -> settings().externalPaths(-1));
        assertThatIllegalArgumentException().isThrownBy(() -> settings().endOfRibWait(Duration.ofSeconds(61)));
        assertThatIllegalArgumentException().isThrownBy(() -> terms().limit(-1));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SessionTerms.builder(peering, Set.of(Family.RTC)))
                .withMessageContaining("forms()");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Peering(Relation.CLIENT, -1, 1, peering.address(), peering.address()))
                .withMessageContaining("not -1");
    }

    private RtcModule.Builder settings() {
        return RtcModule.builder(Speaker.of(65000, 254)).nanoClock(() -> now);
    }

    private RtcModule<String, Integer> module(RtcModule.Builder settings) {
        RtcModule<String, Integer> module = settings.build(this);
        IntStream.rangeClosed(1, 3).forEach(n -> module.add(route(n), n));
        return module;
    }

    private List<String> work() {
        return work(rtc::doWork);
    }

    private RtcSession<String, Integer> open(String name, Form... forms) {
        return rtc.open(name, terms(forms).build());
    }

    private static List<String> told(RtcSession<?, ?> session) {
        List<String> words = new ArrayList<>();
        assertThat(session.tell(100, sink(words::add))).isFalse();
        return words;
    }

    private static void tellDespiteFault(RtcSession<?, ?> session, MembershipSink sink) {
        try {
            session.tell(100, sink);
        } catch (UnsupportedOperationException fault) {
            assertThat(session.tell(100, sink)).isFalse();
        }
    }

    private static void failIf(boolean fail) {
        if (fail) {
            throw FAULT;
        }
    }
}
