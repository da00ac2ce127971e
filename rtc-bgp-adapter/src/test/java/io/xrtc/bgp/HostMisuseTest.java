package io.xrtc.bgp;

import static io.xrtc.core.Form.RTC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.xrtc.core.Family;
import io.xrtc.core.Peer;
import io.xrtc.core.distribution.Advertising;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Speaker;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A host that breaks a rule is told which, and its filters stay as they were. */
@Timeout(60)
class HostMisuseTest extends RecordingHost {
    private final RtcModule.Builder settings = RtcModule.builder(Speaker.of(65000, 254));

    @Test
    void aCallThatOverlapsAnotherThreadsIsRefused() {
        var module = settings.build(this);
        var group = module.add(route(1), 1);
        var pe = module.open("pe", terms(RTC).build());
        ask(pe, 1);
        List<Runnable> calls = new ArrayList<>(callsOn(pe));
        calls.addAll(List.of(
                () -> pe.wants(group),
                () -> group.forEachPeer(this::hear),
                group::remove,
                module::doWork,
                module::nanosToNextTimer,
                () -> module.find(route(1)),
                () -> module.add(route(2), 2),
                () -> module.open("other", terms().build())));
        onCall = call -> onAnotherThread(() -> assertRefused(calls, "is in the module; one thread at a time"));
        assertThat(work(module::doWork)).containsExactly("pe has news", "pe +1");
        assertThat(module.snapshot().size()).isEqualTo(1);
        assertThat(pe.wants(group)).isTrue();
    }

    @Test
    void aModuleMayPassFromThreadToThreadUnderALock() {
        var module = settings.build(this);
        var pe = module.open("pe", terms(RTC).build());
        IntStream.range(0, 4)
                .mapToObj(thread -> start(() -> IntStream.range(0, 200).forEach(n -> {
                    synchronized (this) {
                        module.add(route(200 * thread + n), n);
                        ask(pe, 200 * thread + n);
                        module.doWork();
                    }
                })))
                .toList()
                .forEach(CompletableFuture::join);
        assertThat(calls).hasSize(1 + 800);
    }

    @Test
    void anExporterBelongsToTheFirstThreadThatUsesIt() {
        var built = new ArrayList<RtcExporter<String, Integer>>();
        onAnotherThread(() -> built.add(settings.buildExporter(this)));
        var exporter = built.get(0);
        var pe = exporter.open("pe", terms(RTC).build());
        exporter.put(1, route(1));
        ask(pe, 1);
        List<Runnable> calls = new ArrayList<>(callsOn(pe));
        calls.addAll(List.of(
                exporter::doWork,
                exporter::nanosToNextTimer,
                () -> exporter.put(2, route(1)),
                () -> exporter.put(2, route(1), "other"),
                () -> exporter.remove(1),
                () -> exporter.refresh(pe, Family.VPNV4),
                () -> exporter.open("other", terms().build())));
        String owner = Thread.currentThread().getName();
        onAnotherThread(() -> assertRefused(calls, "belongs to thread \"" + owner + "\""));
        assertThat(work(exporter::doWork)).containsExactly("pe has news", "pe +1");
        onAnotherThread(() -> assertThat(exporter.snapshot().size()).isEqualTo(1));
    }

    @Test
    void theHostsOwnCheckDecidesWhoMayCall() {
        settings.threadCheck(() -> Thread.holdsLock(this));
        List<Runnable> both = List.of(settings.build(this)::doWork, settings.buildExporter(this)::doWork);
        Runnable locked = () -> {
            synchronized (this) {
                both.forEach(Runnable::run);
            }
        };
        locked.run();
        onAnotherThread(locked);
        assertRefused(both, "fails the host's threadCheck");
    }

    @Test
    void theHostsOwnCheckCoversWhatRunsForEveryRoute() {
        var allowed = new AtomicBoolean(true);
        var module = settings.threadCheck(allowed::get).build(this);
        var group = module.add(route(1), 1);
        var pe = module.open("pe", terms().build());
        work(module::doWork);
        allowed.set(false);
        assertRefused(
                List.of(() -> pe.wants(group), () -> group.forEachPeer(this::hear), group::remove),
                "fails the host's threadCheck");
        assertThat(module.snapshot().permits(pe.peer(), route(1))).isTrue();
        allowed.set(true);
        assertThat(pe.wants(group)).isTrue();
    }

    @Test
    void anyThreadMayAskBetweenTheModulesCalls() {
        var module = settings.build(this);
        var group = module.add(route(1), 1);
        var pe = module.open("pe", terms().build());
        work(module::doWork);
        // Two readers at once, as under a read-write lock.
        group.forEachPeer(session -> onAnotherThread(() -> hear(session + " " + pe.wants(group))));
        assertThat(calls).containsExactly("pe true");
    }

    @Test
    void aSessionsPeerChangesOnlyThroughTheSession() {
        var module = settings.build(this);
        var pe = module.open("pe", terms(RTC).build());
        Peer peer = pe.peer();
        List<Runnable> changes = List.of(
                () -> peer.announce(target(2)),
                () -> peer.withdraw(target(1)),
                () -> peer.replace(List.of(target(1)), List.of()),
                peer::close);
        onCall = call -> assertRefused(changes, "belongs to a session");
        pe.observeLearned((membership, pathId, attributes) -> hear("observed"));
        ask(pe, 1);
        assertRefused(changes, "belongs to a session");
        assertThat(work(module::doWork)).containsExactly("observed", "pe has news");
        assertThat(module.snapshot().memberships(peer)).containsExactly(target(1));
    }

    @Test
    void anObserverThatThrowsLeavesNoReportHalfDone() {
        var module = settings.build(this);
        var pe = module.open("pe", terms(RTC).build());
        ask(pe, 1, 2, 3);
        pe.markStale(RTC);
        pe.observeLearned((membership, pathId, attributes) -> pe.close());
        assertRefused(
                List.of(() -> pe.withdraw(target(1), 0), () -> ask(pe, 4), () -> pe.endOfRib(RTC)),
                "must not change the session");
        assertThat(work(module::doWork)).contains("pe complete");
        assertThat(module.snapshot().memberships(pe.peer())).containsExactly(target(4));
    }

    @Test
    void aMembershipThatGoesWhileTheSinkHoldsItIsWithdrawn() {
        var module = settings.build(this);
        var pe = module.open("pe", terms(RTC).build());
        var upstream = module.open(
                "upstream", terms(RTC).advertising(Advertising.LEARNED).build());
        ask(pe, 1);
        work(module::doWork);
        upstream.tell(100, sink(call -> {
            pe.close();
            work(module::doWork);
        }));
        assertThat(upstream.told()).isEmpty();
    }

    @Test
    void soIsOneThatTheSinksNewTermsLeaveOut() {
        var pe = settings.build(this).open("pe", terms(RTC).build());
        var learned = terms(RTC).advertising(Advertising.LEARNED).build();
        pe.tell(100, sink(call -> pe.amend(learned)));
        assertThat(pe.told()).isEmpty();
    }

    @Test
    void aSinkMayEndItsSessionButNotResumeIt() {
        var pe = settings.build(this).open("pe", terms(RTC).build());
        pe.tell(100, sink(call -> {
            pe.suspend();
            assertRefused(List.of(pe::resume), "a sink must not call resume()");
        }));
        pe.resume();
        pe.tell(100, sink(this::hear));
        assertThat(calls).containsExactly("+rtc default", "end rtc");
    }

    @ParameterizedTest
    @CsvSource({"1, 0, ORIGIN", "5, 2, LOCAL_PREF", "8, 5, COMMUNITIES", "9, 3, ORIGINATOR_ID", "10, 6, CLUSTER_LIST"})
    void anAttributeThatTheHostDidNotCheckIsNotMisread(int type, int length, String name) {
        var pe = settings.build(this).open("pe", terms(RTC).build());
        var unchecked = PathAttributes.LOCAL.with(0x40, type, new byte[length]).with(0xC0, 200, new byte[8]);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> pe.announce(target(1), 0, unchecked))
                .withMessageContainingAll(name, "RFC 7606");
        assertThat(pe.learned()).isZero();
    }

    @Test
    void anotherModulesGroupIsRefusedInEveryStateOfASession() {
        var foreign = settings.build(this).add(route(1), 1);
        var pe = settings.routesWaitForEndOfRib(true)
                .build(this)
                .open("pe", terms(RTC).build());
        for (Runnable step : List.<Runnable>of(() -> {}, () -> pe.endOfRib(RTC), pe::suspend, pe::close)) {
            step.run();
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> pe.wants(foreign))
                    .withMessageContaining("another index's");
        }
    }

    @Test
    void anExporterRefreshesOnlyItsOwnOpenSessions() {
        var exporter = settings.buildExporter(this);
        var foreign = settings.buildExporter(this).open("pe", terms().build());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> exporter.refresh(foreign, Family.VPNV4))
                .withMessageContaining("is not this exporter's");
        var pe = exporter.open("pe", terms().build());
        pe.close();
        assertRefused(List.of(() -> exporter.refresh(pe, Family.VPNV4), () -> pe.amend(pe.terms())), "is closed");
    }

    @Test
    void aClosedSessionStillAnswersAndMayBeEndedAgain() {
        var module = settings.build(this);
        var group = module.add(route(1), 1);
        var pe = module.open("pe", terms(RTC).build());
        ask(pe, 1);
        work(module::doWork);
        pe.close();
        pe.suspend();
        pe.stopWaiting();
        pe.close();
        assertThat(pe.wants(group)).isFalse();
        assertThat(pe.entries()).isEmpty();
        assertThat(pe.tell(1, sink(this::hear))).isFalse();
        assertThat(work(module::doWork)).isEmpty();
    }

    @Test
    void anExportersCallbackMustNotDoTheWorkItself() {
        var exporter = settings.buildExporter(this);
        exporter.put(1, route(1));
        exporter.open("pe", terms().build());
        onCall = call -> assertRefused(List.of(exporter::doWork), "a callback must not call doWork()");
        assertThat(work(exporter::doWork)).containsExactly("pe +1", "pe complete");
    }

    @Test
    void aSinkMustNotTellItsOwnSession() {
        var module = settings.build(this);
        var pe = module.open("pe", terms(RTC).build());
        work(module::doWork);
        onCall = call -> assertRefused(List.of(() -> pe.tell(1, sink(this::hear))), "a sink must not call tell()");
        pe.tell(100, sink(this::hear));
        assertThat(calls).containsExactly("+rtc default", "end rtc");
    }

    @Test
    void anObserverMustNotChangeWhatItIsShown() {
        var pe = settings.build(this).open("pe", terms(RTC).build());
        onCall = call -> assertRefused(List.of(() -> ask(pe, 2), pe::close), "must not change the session");
        pe.observeLearned((membership, pathId, attributes) -> hear("observed"));
        ask(pe, 1);
        pe.replayLearned((membership, pathId, attributes) -> hear("replayed"));
        assertThat(calls).containsExactly("observed", "replayed");
        assertThat(pe.learned()).isEqualTo(1);
    }

    private List<Runnable> callsOn(RtcSession<?, ?> pe) {
        return List.of(
                () -> ask(pe, 2),
                () -> pe.withdraw(target(1), 0),
                () -> pe.endOfRib(RTC),
                () -> pe.refresh(RTC),
                () -> pe.markStale(RTC),
                () -> pe.dropStale(RTC),
                () -> pe.amend(pe.terms()),
                () -> pe.tell(1, sink(this::hear)),
                () -> pe.replayTold(sink(this::hear)),
                () -> pe.observeLearned((membership, pathId, attributes) -> hear("observed")),
                pe::stopWaiting,
                pe::suspend,
                pe::resume,
                pe::close,
                () -> pe.replayLearned((membership, pathId, attributes) -> hear("replayed")),
                () -> pe.entries(target(1)),
                pe::bytesIn,
                pe::bytesOut,
                pe::learned,
                pe::entries,
                pe::told,
                pe::undrawn);
    }

    private static void assertRefused(List<Runnable> calls, String rule) {
        calls.forEach(
                call -> assertThatIllegalStateException().isThrownBy(call::run).withMessageContaining(rule));
    }

    private static void onAnotherThread(Runnable task) {
        start(task).join();
    }

    private static CompletableFuture<Void> start(Runnable task) {
        return CompletableFuture.runAsync(task, run -> new Thread(run).start());
    }
}
