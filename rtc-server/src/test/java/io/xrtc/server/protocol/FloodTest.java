package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.MessageBuilder.routeRefresh;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A neighbor whose input comes faster than the work that follows from it. */
class FloodTest {
    private static final int PER_UPDATE = 200;

    @AutoClose
    private final ClockLab lab = new ClockLab();

    private final LabPeer flooder = lab.client();

    @Test
    void aRouteDoesNotWaitForAnotherNeighborsMemberships() {
        LabPeer source = lab.client();
        LabPeer upper = lab.nonClient();
        lab.start();
        upper.ask(member(A));
        lab.forgetNews();

        flood(0, 5000, number -> member(target(number)));
        source.announce(vpnv4(1), extended(A));
        lab.oneRound();
        assertThat(upper.adjRibIn.news).hasSizeLessThan(5000).contains(vpnv4(1).announced());
        assertThat(upper.memberships()).hasSize(5000);
    }

    @Test
    void aRouteDoesNotWaitForAnotherNeighborsTable() {
        LabPeer source = lab.client();
        LabPeer upper = lab.nonClient();
        lab.start();
        upper.ask(member(B));
        lab.forgetNews();

        flood(100, 40_000, Nlri::vpnv4);
        source.announce(vpnv4(1), extended(B));
        assertThat(lab.oneRoundLeavesInput()).isTrue();
        assertThat(upper.adjRibIn.news).containsExactly(vpnv4(1).announced());
    }

    @Test
    void aRouteDoesNotWaitForTheNextStepOfAQuery() {
        LabPeer upper = lab.nonClient();
        lab.start();
        upper.ask(member(B));
        lab.forgetNews();

        flooder.announce(vpnv4(1), extended(B));
        var step = lab.beginQuery();
        assertThat(lab.oneRoundLeavesInput()).isTrue();
        assertThat(step).isDone();
        assertThat(upper.adjRibIn.news).containsExactly(vpnv4(1).announced());
    }

    @Test
    void aRefreshOfMembershipsEndsBeforeTheNextBegins() {
        LabPeer upper = lab.nonClient();
        lab.start();
        flood(0, 3000, number -> member(target(number)));
        lab.forgetNews();

        for (int round = 0; round < 3; round++) {
            upper.send(routeRefresh(RTC, 0));
            lab.oneRound();
        }
        List<String> news = upper.news();
        assertThat(news.stream().filter(each -> !each.startsWith("+")))
                .containsExactly(RTC.refreshBegins(), RTC.refreshEnds(), RTC.refreshBegins(), RTC.refreshEnds());
        assertThat(news).hasSize(2 * 3002);
    }

    @Test
    void pathsThatARefreshSweepsGoAsFastAsNewOnesCome() {
        int table = 12_000;
        lab.start();
        for (int round = 0; round < 10; round++) {
            flooder.send(routeRefresh(VPNV4, 1));
            flood(round * table, table, Nlri::vpnv4);
            flooder.send(routeRefresh(VPNV4, 2));
            assertThat(lab.oneRound()).isBetween((long) table, 3L * table);
        }
    }

    private void flood(int first, int count, IntFunction<Nlri> nlri) {
        for (int at = first; at < first + count; at += PER_UPDATE) {
            String octets = IntStream.range(at, at + PER_UPDATE)
                    .mapToObj(number -> nlri.apply(number).octets())
                    .collect(joining());
            flooder.announce(new Nlri(nlri.apply(at).family(), octets));
        }
    }
}
