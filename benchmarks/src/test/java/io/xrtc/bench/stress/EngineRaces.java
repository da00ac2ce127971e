package io.xrtc.bench.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.Peer;
import io.xrtc.core.QueryBatch;
import io.xrtc.core.Route;
import io.xrtc.core.RtcEngine;
import io.xrtc.core.Snapshot;
import io.xrtc.core.community.Communities;
import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/**
 * Races on the engine's public methods, for jcstress. Any outcome that is not listed is forbidden. An outcome names the
 * VPNs that a peer gets: "a", "b", "ab" or "none".
 */
public final class EngineRaces {
    private static final Membership A = Membership.parse("origin 65000 target:65000:1");
    private static final Membership B = Membership.parse("vpnv4 origin 65000 xtarget:as:65000:2");
    private static final Route OF_A = Route.of(Family.VPNV4, 65_000, Communities.parse("target:65000:1"));
    private static final Route OF_B = Route.of(Family.VPNV4, 65_000, Communities.parse("xtarget:as:65000:2"));

    /** A's number under other administrators: more keys and stems than a new engine has room for. */
    private static final List<Membership> OTHERS = IntStream.rangeClosed(1, 12)
            .mapToObj(administrator -> Membership.parse("origin 65000 target:" + administrator + ":1"))
            .toList();

    private EngineRaces() {}

    /** An engine with one peer, which has asked for A. */
    abstract static class Race {
        final RtcEngine engine =
                RtcEngine.builder().localAs(65_000).queueCapacity(16).build();
        final Peer pe = connect();

        Race() {
            pe.announce(A);
            engine.publish();
        }

        final Peer connect() {
            return engine.connect("pe", Form.RTC, Form.EXTRA_RTC);
        }

        /** Asks a snapshot in all five ways, which must agree. */
        static String gets(Snapshot snapshot, Peer peer) {
            boolean a = snapshot.permits(peer, OF_A);
            boolean b = snapshot.permits(peer, OF_B);
            List<Membership> table = snapshot.memberships(peer);
            var batch = new QueryBatch();
            batch.add(peer, OF_A);
            batch.add(peer, OF_B);
            snapshot.answer(batch);
            boolean agree = a == batch.isPermitted(0)
                    && b == batch.isPermitted(1)
                    && a == snapshot.audience(OF_A).contains(peer)
                    && b == snapshot.audience(OF_B).contains(peer)
                    && a == table.contains(A)
                    && b == table.contains(B)
                    && table.size() == snapshot.size(peer);
            if (!agree) {
                return "torn";
            }
            return a || b ? (a ? "a" : "") + (b ? "b" : "") : "none";
        }
    }

    @JCStressTest
    @Outcome(
            id = {"a, none", "b, a"},
            expect = ACCEPTABLE,
            desc = "Before the batch, or after it.")
    @State
    public static class NoReaderSeesHalfABatch extends Race {
        private final Peer other = connect();

        @Actor
        public void writer() {
            pe.withdraw(A);
            other.announce(A);
            pe.announce(B);
            engine.publish();
        }

        @Actor
        public void reader(LL_Result result) {
            Snapshot snapshot = engine.snapshot();
            result.r1 = gets(snapshot, pe);
            result.r2 = gets(snapshot, other);
        }
    }

    @JCStressTest
    @Outcome(
            id = {"a, b", "b, b"},
            expect = ACCEPTABLE,
            desc = "The publication has all of the replacement or none.")
    @State
    public static class NoPublicationSplitsAReplacement extends Race {
        @Actor
        public void session() {
            pe.replace(List.of(A), List.of(B));
        }

        @Actor
        public void writer(LL_Result result) {
            result.r1 = gets(engine.publish().after(), pe);
        }

        @Arbiter
        public void atLast(LL_Result result) {
            result.r2 = gets(engine.publish().after(), pe);
        }
    }

    @JCStressTest
    @Outcome(
            id = {"a, a", "a, ab", "a, b", "ab, ab", "ab, b", "b, b"},
            expect = ACCEPTABLE,
            desc = "In the order a, ab, b.")
    @State
    public static class NoReaderGoesBackInTime extends Race {
        @Actor
        public void writer() {
            pe.announce(B);
            engine.publish();
            pe.withdraw(A);
            engine.publish();
        }

        @Actor
        public void reader(LL_Result result) {
            Snapshot first = engine.snapshot();
            result.r1 = gets(first, pe);
            Snapshot second = engine.snapshot();
            result.r2 = second.version() < first.version() ? "older" : gets(second, pe);
        }
    }

    @JCStressTest
    @Outcome(id = "a, a", expect = ACCEPTABLE, desc = "Whatever the writer does next, and whoever takes the slot.")
    @State
    public static class ASnapshotNeverChanges extends Race {
        private final Snapshot held = engine.snapshot();

        @Actor
        public void writer() {
            pe.announce(B);
            engine.publish();
            pe.close();
            engine.publish();
            connect().announce(B);
            engine.publish();
        }

        @Actor
        public void reader(LL_Result result) {
            result.r1 = gets(held, pe);
        }

        @Arbiter
        public void atLast(LL_Result result) {
            result.r2 = gets(held, pe);
        }
    }

    @JCStressTest
    @Outcome(id = "a, b", expect = ACCEPTABLE, desc = "Both slots and both buckets change in place under the reader.")
    @State
    public static class AnEditInPlaceStaysHiddenFromAnEarlierSnapshot extends Race {
        private final Snapshot held;

        public AnEditInPlaceStaysHiddenFromAnEarlierSnapshot() {
            pe.announce(B);
            pe.withdraw(B);
            held = engine.publish().after();
            pe.replace(List.of(A), List.of(B));
        }

        @Actor
        public void writer(LL_Result result) {
            result.r2 = gets(engine.publish().after(), pe);
        }

        @Actor
        public void reader(LL_Result result) {
            result.r1 = gets(held, pe);
        }
    }

    @JCStressTest
    @Outcome(
            id = {"a, a", "a, none"},
            expect = ACCEPTABLE,
            desc = "The index is replaced, and the stems are numbered anew, under the reader.")
    @State
    public static class AGrowingIndexLosesNothing extends Race {
        private final Snapshot held = engine.snapshot();

        public AGrowingIndexLosesNothing() {
            pe.replace(List.of(A), OTHERS);
        }

        @Actor
        public void writer() {
            engine.publish();
        }

        @Actor
        public void reader(LL_Result result) {
            result.r1 = gets(held, pe);
            result.r2 = gets(engine.snapshot(), pe);
        }
    }

    @JCStressTest
    @Outcome(id = "none, b", expect = ACCEPTABLE, desc = "Whether or not the newcomer got the old peer's slot.")
    @State
    public static class AReusedSlotInheritsNothing extends Race {
        private Peer newcomer;

        @Actor
        public void leaver() {
            pe.close();
            engine.publish();
        }

        @Actor
        public void joiner(LL_Result result) {
            Snapshot earlier = engine.snapshot();
            // A slot is free only once a publication has taken the close.
            engine.publish();
            newcomer = connect();
            result.r1 = gets(earlier, newcomer);
            newcomer.announce(B);
        }

        @Arbiter
        public void atLast(LL_Result result) {
            result.r2 = gets(engine.publish().after(), newcomer);
        }
    }

    @JCStressTest
    @Outcome(
            id = {"taken, none", "refused, none"},
            expect = ACCEPTABLE,
            desc = "The slot's next peer has nothing.")
    @State
    public static class ALateRequestMissesTheSlotsNextPeer extends Race {
        private Peer newcomer;

        @Actor
        public void straggler(LL_Result result) {
            try {
                pe.announce(B);
                result.r1 = "taken";
            } catch (IllegalStateException closed) {
                result.r1 = "refused";
            }
        }

        @Actor
        public void successor() {
            pe.close();
            engine.publish();
            newcomer = connect();
        }

        @Arbiter
        public void atLast(LL_Result result) {
            result.r2 = gets(engine.publish().after(), newcomer);
        }
    }

    @JCStressTest
    @Outcome(id = "ab, b", expect = ACCEPTABLE, desc = "Whichever of them applied the requests.")
    @State
    public static class EachOfTwoWritersSeesItsOwnRequest extends Race {
        private final Peer other = connect();

        @Actor
        public void one(LL_Result result) {
            result.r1 = askForB(pe);
        }

        @Actor
        public void another(LL_Result result) {
            result.r2 = askForB(other);
        }

        private String askForB(Peer peer) {
            peer.announce(B);
            engine.publish();
            return gets(engine.snapshot(), peer);
        }
    }
}
