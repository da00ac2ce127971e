package io.xrtc.core.distribution.internal;

import static io.xrtc.core.path.Relation.CLIENT;
import static io.xrtc.core.path.Relation.NON_CLIENT;
import static io.xrtc.core.path.Relation.OTHER_ADMINISTRATION;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.RouteIndex;
import io.xrtc.core.RtcEngine;
import io.xrtc.core.distribution.Admission;
import io.xrtc.core.distribution.Advertising;
import io.xrtc.core.distribution.FilterEntry;
import io.xrtc.core.distribution.MembershipPolicy;
import io.xrtc.core.distribution.MembershipSink;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.AsPath;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import io.xrtc.trie.Prefix;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MembershipLocRibTest {
    private static final Membership A = Membership.parse("origin 65000 target:65000:2");
    private static final Membership B = Membership.parse("origin 65000 target:65000:3");
    private static final Membership X = Membership.parse("vpnv4 origin 65000 xtarget:as:65000:1");
    private static final Membership DEFAULT = Membership.defaultOf(Form.RTC);
    private static final PathAttributes PLAIN = PathAttributes.LOCAL.withNextHop(new byte[] {10, 0, 0, 1});

    private final RtcEngine engine = RtcEngine.builder().localAs(65000).build();
    private MembershipLocRib table = table(0);
    private final List<PathAttributes> sentPaths = new ArrayList<>();

    @Test
    void onlyTheBestExternalPathsCountAndTheNextStepsIn() {
        table = table(1);
        MembershipNeighbor near = connect(terms(OTHER_ADMINISTRATION, 1));
        MembershipNeighbor far = connect(terms(OTHER_ADMINISTRATION, 2));
        for (Membership each : List.of(A, X, DEFAULT)) {
            far.announce(each, 0, PLAIN.withAsPath(AsPath.of(2, 9)));
            near.announce(each, 0, PLAIN.withAsPath(AsPath.of(1)));
        }
        assertThat(filter(near)).containsExactlyInAnyOrder(A, X, DEFAULT);
        assertThat(filter(far)).containsExactlyInAnyOrder(X, DEFAULT);

        near.close();
        assertThat(filter(far)).containsExactlyInAnyOrder(A, X, DEFAULT);
    }

    @Test
    void twoAskersOfOneNlriHearEachOtherAndNobodyItsOwnEcho() {
        MembershipNeighbor first = connect(terms(OTHER_ADMINISTRATION, 1));
        MembershipNeighbor second = connect(terms(OTHER_ADMINISTRATION, 2));
        first.announce(X, 0, PLAIN.withAsPath(AsPath.of(1)));
        assertThat(news(first)).isEmpty();
        second.announce(X, 0, PLAIN.withAsPath(AsPath.of(2, 8, 9)));

        assertThat(news(first)).containsExactly("+" + X);
        assertThat(sentPaths.get(0).asPath()).isEqualTo(AsPath.of(65000, 2, 8, 9));
        assertThat(news(second)).containsExactly("+" + X);
    }

    @Test
    void aNeighborIsGivenNoPathThatHasBeenThroughItsCluster() {
        MembershipNeighbor lower = connect(terms(CLIENT, 1).advertising(Advertising.LEARNED));
        MembershipNeighbor twin = connect(terms(CLIENT, 2));
        MembershipNeighbor other = connect(terms(CLIENT, 3));
        lower.announce(B, 0, viaClusters("00000063"));
        twin.announce(A, 0, viaClusters("00000063"));
        other.announce(A, 0, viaClusters("0000000700000008"));

        assertThat(news(lower)).containsExactly("+" + A);
        assertThat(sentPaths.get(0).clusterList()).containsExactly(100, 7, 8);
    }

    @Test
    void addPathSendsThePathsThatReachFurtherAndNoMore() {
        MembershipNeighbor upper = connect(terms(NON_CLIENT, 1).addPath(Set.of(Form.RTC)));
        for (int id = 2; id < 9; id++) {
            connect(terms(CLIENT, id)).announce(A, 0, viaClusters(id < 8 ? "00000063" : "0000000700000008"));
        }
        assertThat(news(upper)).hasSize(3);
        assertThat(sentPaths).extracting(path -> path.originatorOr(0)).containsExactly(2, 3, 8);
    }

    @Test
    void anAggregateComesBeforeItsPartsGoAndTheOtherWayRound() {
        MembershipNeighbor upper = connect(terms(NON_CLIENT, 1).advertising(Advertising.LEARNED.aggregated()));
        MembershipNeighbor first = connect(terms(CLIENT, 2));
        MembershipNeighbor second = connect(terms(CLIENT, 3));
        Membership both = Membership.of(Form.RTC, A.nlri().truncate(95));
        first.announce(A, 0, PLAIN);
        assertThat(news(upper)).containsExactly("+" + A);
        second.announce(B, 0, PLAIN);
        assertThat(news(upper)).containsExactly("+" + both, "-" + A);
        first.announce(DEFAULT, 0, PLAIN);
        assertThat(news(upper)).containsExactly("+" + DEFAULT);
        second.close();
        assertThat(news(upper)).containsExactly("+" + A, "-" + both);
    }

    @Test
    void noExportKeepsAMembershipOutOfAnAggregateToo() {
        MembershipNeighbor outside =
                connect(terms(OTHER_ADMINISTRATION, 1).advertising(Advertising.LEARNED.aggregated()));
        MembershipNeighbor client = connect(terms(CLIENT, 2));
        client.announce(A, 0, PLAIN);
        client.announce(B, 0, PLAIN.withList(8, HexFormat.of().parseHex("ffffff01")));
        assertThat(news(outside)).containsExactly("+" + A);
    }

    @Test
    void demandThatCannotBeToldExactlyIsADefaultWhileItLasts() {
        MembershipNeighbor upper = connect(terms(NON_CLIENT, 1).forms(Set.of(Form.RTC)));
        MembershipNeighbor client = connect(terms(CLIENT, 2));
        client.announce(X, 0, PLAIN);
        client.announce(A, 0, PLAIN);
        assertThat(news(upper)).containsExactly("+" + DEFAULT, "+" + A);

        MembershipNeighbor legacy = connect(terms(CLIENT, 3).forms(Set.of()));
        client.withdraw(X, 0);
        assertThat(news(upper)).doesNotContain("-" + DEFAULT);
        legacy.close();
        assertThat(news(upper)).containsExactly("-" + DEFAULT);
    }

    @Test
    void forWholeTargetsOnlyTheDefaultIsNeverWithdrawn() {
        MembershipNeighbor upper = connect(terms(NON_CLIENT, 1).advertising(Advertising.LEARNED.forWholeTargetsOnly()));
        MembershipNeighbor client = connect(terms(CLIENT, 2));
        client.announce(Membership.parse("origin 65000 target:65000:*"), 0, PLAIN);
        assertThat(news(upper)).containsExactly("+" + DEFAULT);
        client.close();
        assertThat(news(upper)).isEmpty();
    }

    @Test
    void forWholeTargetsOnlyTheDefaultComesOnceAndAlone() {
        MembershipNeighbor upper = connect(terms(NON_CLIENT, 1).advertising(Advertising.LEARNED.forWholeTargetsOnly()));
        MembershipNeighbor client = connect(terms(CLIENT, 2));
        client.announce(A, 0, PLAIN);
        assertThat(news(upper)).containsExactly("+" + A);

        client.announce(DEFAULT, 0, viaClusters("00000063"));
        assertThat(news(upper)).containsExactly("-" + A, "+" + DEFAULT);

        client.announce(DEFAULT, 0, PLAIN);
        client.announce(B, 0, PLAIN);
        assertThat(news(upper)).isEmpty();
    }

    @Test
    void aChangeThatIsUndoneBeforeItIsSentSendsNothing() {
        MembershipNeighbor upper = connect(terms(NON_CLIENT, 1));
        MembershipNeighbor client = connect(terms(CLIENT, 2));
        client.announce(A, 0, PLAIN);
        news(upper);
        client.withdraw(A, 0);
        table.flush();
        client.announce(A, 0, PLAIN);
        connect(terms(CLIENT, 1)).announce(A, 0, PLAIN);
        assertThat(news(upper)).isEmpty();
    }

    @Test
    void aStaticEntryOutlivesTheSameOneLearned() {
        MembershipNeighbor client = connect(terms(CLIENT, 2).staticList(List.of(A)));
        client.announce(A, 0, PLAIN);
        client.announce(B, 0, PLAIN);
        client.markStale(Form.RTC);
        assertThat(client.entries())
                .extracting(FilterEntry::source)
                .containsExactlyInAnyOrder(FilterEntry.Source.STATIC, FilterEntry.Source.STALE);
        client.dropStale(Form.RTC);
        assertThat(filter(client)).containsExactly(A);
    }

    @Test
    void whatIsRefusedDrawsNothing() {
        var rule = new MembershipPolicy.Rule(
                "theirs", Set.of(), Set.of(), List.of(Membership.parse("origin 9 target:65000:3")), 0, 248, false);
        MembershipNeighbor client = connect(terms(CLIENT, 2)
                .policies(new MembershipPolicy(List.of(rule)), MembershipPolicy.NONE)
                .limit(1));

        assertThat(client.announce(B, 0, PLAIN)).isEqualTo(new Admission.Refused("theirs"));
        assertThat(client.announce(A, 0, PLAIN)).isEqualTo(new Admission.Accepted());
        assertThat(client.announce(X, 0, PLAIN)).isEqualTo(new Admission.OverLimit(1));
        assertThat(filter(client)).containsExactly(A);
        assertThat(client.announce(A, 0, viaClusters("00000064"))).isEqualTo(new Admission.Loop());
        assertThat(filter(client)).isEmpty();
    }

    @Test
    void aPathThatMayNotFitInAMessageSpeaksForNobodyElse() {
        MembershipNeighbor upper = connect(terms(NON_CLIENT, 1));
        byte[] highest = {-1, -1, -1, -1};
        PathAttributes overlong = viaClusters("00000007".repeat(1100)).with(PathAttributes.TRANSITIVE, 5, highest);
        connect(terms(CLIENT, 2)).announce(A, 0, overlong);
        connect(terms(CLIENT, 3)).announce(A, 0, PLAIN);

        assertThat(news(upper)).containsExactly("+" + A);
        assertThat(sentPaths.get(0).clusterList()).containsExactly(100);
    }

    @Test
    void membershipsThatCameWithTheSameAttributesShareThemOnTheWayOut() {
        MembershipNeighbor upper = connect(terms(NON_CLIENT, 1));
        MembershipNeighbor client = connect(terms(CLIENT, 2));
        client.announce(A, 0, PLAIN);
        client.announce(B, 0, PLAIN);

        assertThat(news(upper)).hasSize(2);
        assertThat(sentPaths.get(0)).isSameAs(sentPaths.get(1));
    }

    @Test
    void whatCameAndWentWhileANeighborDidNotReadLeavesNothingWaiting() {
        MembershipNeighbor upper = connect(terms(NON_CLIENT, 1));
        MembershipNeighbor client = connect(terms(CLIENT, 2));
        for (int number = 0; number < 100; number++) {
            client.announce(target(number), 0, PLAIN);
            table.flush();
            client.withdraw(target(number), 0);
            table.flush();
        }
        client.announce(X, 0, PLAIN);
        table.flush();

        assertThat(upper.drain(1, new Markers())).isFalse();
        assertThat(upper.advertised()).containsExactly(X);
    }

    @Test
    void announcementsThatNeverEndPutOffNeitherWithdrawalsNorEndOfRib() {
        MembershipNeighbor upper = connect(terms(NON_CLIENT, 1));
        MembershipNeighbor client = connect(terms(CLIENT, 2));
        var markers = new Markers();
        int live = 4000;
        for (int number = 0; number < 150_000; number++) {
            client.announce(target(number), 0, PLAIN);
            if (number >= live) {
                client.withdraw(target(number - live), 0);
            }
            if (number % 1000 == 999) {
                table.flush();
                assertThat(upper.drain(900, markers)).isTrue();
            }
        }
        assertThat(markers.forms).containsExactlyInAnyOrder(Form.values());
        assertThat(upper.advertised().size()).isLessThan(30_000);

        news(upper);
        assertThat(Set.copyOf(upper.advertised()).equals(Set.copyOf(filter(client))))
                .isTrue();
    }

    private static Membership target(int number) {
        return Membership.of(Form.RTC, Prefix.of((65000L << 32) | 0x0002FDE8, (long) number << 32, 0, 0, 96));
    }

    /** Notes the markers alone. */
    private static final class Markers implements MembershipSink {
        final List<Form> forms = new ArrayList<>();

        @Override
        public void announce(Membership membership, int pathId, PathAttributes attributes) {}

        @Override
        public void withdraw(Membership membership, int pathId) {}

        @Override
        public void complete(Form form) {
            forms.add(form);
        }
    }

    private MembershipLocRib table(int externalPaths) {
        return new MembershipLocRib(engine, new RouteIndex<>(engine), Speaker.of(65000, 100), externalPaths, () -> 0);
    }

    private static SessionTerms.Builder terms(Relation relation, int id) {
        InetAddress address = InetAddress.getLoopbackAddress();
        var peering = new Peering(relation, relation.isInternal() ? 65000 : id, id, address, address);
        return SessionTerms.builder(peering, Set.of(Family.VPNV4)).forms(Set.of(Form.values()));
    }

    private MembershipNeighbor connect(SessionTerms.Builder terms) {
        return table.connect(terms.build(), () -> {}, () -> {});
    }

    private static PathAttributes viaClusters(String hex) {
        return PLAIN.with(PathAttributes.OPTIONAL, 10, HexFormat.of().parseHex(hex));
    }

    private List<Membership> filter(MembershipNeighbor neighbor) {
        table.flush();
        return engine.publish().after().memberships(neighbor.peer());
    }

    private List<String> news(MembershipNeighbor neighbor) {
        table.flush();
        sentPaths.clear();
        List<String> news = new ArrayList<>();
        neighbor.drain(Integer.MAX_VALUE, new MembershipSink() {
            @Override
            public void announce(Membership membership, int pathId, PathAttributes attributes) {
                news.add("+" + membership);
                sentPaths.add(attributes);
            }

            @Override
            public void withdraw(Membership membership, int pathId) {
                news.add("-" + membership);
            }

            @Override
            public void complete(Form form) {}
        });
        return news;
    }
}
