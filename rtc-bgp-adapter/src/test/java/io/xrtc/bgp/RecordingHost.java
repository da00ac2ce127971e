package io.xrtc.bgp;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.Route;
import io.xrtc.core.community.Communities;
import io.xrtc.core.distribution.MembershipSink;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Relation;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A host that notes each call in words, and the values that its tests share. */
abstract class RecordingHost implements RtcHost<String, Integer> {
    interface RouteCall {
        void accept(String session, int routes, boolean announced);
    }

    final List<String> calls = new ArrayList<>();
    Consumer<String> onCall = call -> {};
    RouteCall onRoute = (session, routes, announced) -> {};

    @Override
    public void announce(String session, Integer routes) {
        onRoute.accept(session, routes, true);
        hear(session + " +" + routes);
    }

    @Override
    public void withdraw(String session, Integer routes) {
        onRoute.accept(session, routes, false);
        hear(session + " -" + routes);
    }

    @Override
    public void membershipsWait(String session) {
        hear(session + " has news");
    }

    @Override
    public void routesComplete(String session) {
        hear(session + " complete");
    }

    void hear(String call) {
        calls.add(call);
        onCall.accept(call);
    }

    /** Works until nothing is left, and returns the calls since the last time. */
    List<String> work(BooleanSupplier doWork) {
        for (int round = 0; doWork.getAsBoolean(); round++) {
            assertThat(round).isLessThan(100);
        }
        List<String> heard = List.copyOf(calls);
        calls.clear();
        return heard;
    }

    static SessionTerms.Builder terms(Form... forms) {
        InetAddress address = InetAddress.getLoopbackAddress();
        return SessionTerms.builder(new Peering(Relation.CLIENT, 65000, 1, address, address), Set.of(Family.VPNV4))
                .forms(Set.of(forms));
    }

    static void ask(RtcSession<?, ?> session, int... targets) {
        IntStream.of(targets).forEach(n -> session.announce(target(n), 0, PathAttributes.LOCAL));
    }

    static MembershipSink sink(Consumer<String> words) {
        return new MembershipSink() {
            @Override
            public void announce(Membership membership, int pathId, PathAttributes attributes) {
                words.accept("+" + membership);
            }

            @Override
            public void withdraw(Membership membership, int pathId) {
                words.accept("-" + membership);
            }

            @Override
            public void complete(Form form) {
                words.accept("end " + form);
            }
        };
    }

    static Membership target(int n) {
        return Membership.parse("origin 65000 target:65000:" + n);
    }

    static Route route(int n) {
        return Route.of(Family.VPNV4, 65000, Communities.parse("target:65000:" + n));
    }
}
