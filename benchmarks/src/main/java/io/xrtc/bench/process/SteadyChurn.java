package io.xrtc.bench.process;

import io.xrtc.bench.load.PeMessages;
import io.xrtc.bench.load.PeSession;
import io.xrtc.bench.load.RunFailed;
import io.xrtc.bench.report.Samples;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Joins, leaves and route flaps at a fixed rate that does not wait for the daemon. At each step one PE joins its spare
 * VPN, and the one that joined a second ago leaves; at every fourth, the source withdraws a VPN and restores the one
 * that it withdrew a second ago.
 */
final class SteadyChurn {
    static final int JOINS_PER_SECOND = 200;
    static final int STEPS_PER_FLAP = 4;

    private record Join(PeSession pe, int vpn, long sentAt) {}

    private record Flap(int vpn, ByteBuffer withdrawal, ByteBuffer announcement, List<PeSession> importers) {}

    private final Testbed testbed;
    private final int steps;
    private final List<Flap> flaps = new ArrayList<>();
    private final List<Join> waiting = new ArrayList<>();
    private final List<Join> complete = new ArrayList<>();
    private final List<Double> millis = new ArrayList<>();
    private int left;

    /** Each step takes another PE, so the testbed needs at least as many. */
    SteadyChurn(Testbed testbed, int steps) {
        this.testbed = testbed;
        this.steps = steps;
        for (int flap = 0; flap * STEPS_PER_FLAP < steps; flap++) {
            int vpn = 2 * flap;
            ByteBuffer announcement = PeMessages.announceVpn(testbed.topology().table(), vpn);
            flaps.add(new Flap(vpn, PeMessages.withdrawVpn(vpn), announcement, new ArrayList<>()));
        }
        for (int number = 0; number < testbed.pes().size(); number++) {
            PeSession pe = testbed.pes().get(number);
            IntStream imported = testbed.topology().imports().get(number).vpns();
            imported.filter(vpn -> vpn % 2 == 0 && vpn / 2 < flaps.size())
                    .forEach(vpn -> flaps.get(vpn / 2).importers().add(pe));
        }
    }

    /** Runs the churn, puts everything back as it was, and returns the milliseconds that each join took. */
    Samples run(Duration limit) {
        long start = System.nanoTime();
        int step = 0;
        while (step < steps + JOINS_PER_SECOND || left < steps) {
            long elapsed = System.nanoTime() - start;
            if (elapsed > limit.plusSeconds(steps / JOINS_PER_SECOND).toNanos()) {
                throw new RunFailed(waiting.size() + " joins were not answered in " + limit.toSeconds() + " s");
            }
            while (step <= elapsed * JOINS_PER_SECOND / 1_000_000_000) {
                take(step++);
            }
            testbed.generator().poll(1);
            waiting.removeIf(this::recordIfComplete);
        }
        testbed.settle();
        return Samples.of(millis, Double::doubleValue);
    }

    private void take(int step) {
        int secondAgo = step - JOINS_PER_SECOND;
        if (step % STEPS_PER_FLAP == 0) {
            flap(step / STEPS_PER_FLAP, false);
            flap(secondAgo / STEPS_PER_FLAP, true);
        }
        while (left <= secondAgo && left < complete.size()) {
            Join join = complete.get(left++);
            join.pe().expectation().expect(join.vpn(), false);
            join.pe().send(PeMessages.leave(join.vpn()));
        }
        if (step < steps) {
            PeSession pe = testbed.pes().get(step);
            int vpn = testbed.topology().imports().get(step).spare();
            ByteBuffer message = PeMessages.join(vpn);
            pe.expectation().expect(vpn, true);
            waiting.add(new Join(pe, vpn, System.nanoTime()));
            pe.send(message);
        }
    }

    private void flap(int number, boolean restore) {
        if (number >= 0 && number < flaps.size()) {
            Flap flap = flaps.get(number);
            flap.importers().forEach(pe -> pe.expectation().expect(flap.vpn(), restore));
            testbed.source().send(restore ? flap.announcement() : flap.withdrawal());
        }
    }

    private boolean recordIfComplete(Join join) {
        if (!join.pe().expectation().holdsAllOf(join.vpn())) {
            return false;
        }
        millis.add((join.pe().updatedAt() - join.sentAt()) / 1e6);
        complete.add(join);
        return true;
    }
}
