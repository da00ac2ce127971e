package io.xrtc.bgp.netty;

import static io.xrtc.bgp.netty.HandlerChannel.PLAIN;
import static io.xrtc.bgp.netty.HandlerChannel.RTC;
import static io.xrtc.bgp.netty.HandlerChannel.VPNV4;
import static io.xrtc.bgp.netty.HandlerChannel.WITH_RTC;
import static io.xrtc.bgp.netty.HandlerChannel.announce;
import static io.xrtc.bgp.netty.HandlerChannel.ask;
import static io.xrtc.bgp.netty.HandlerChannel.membership;
import static io.xrtc.bgp.netty.HandlerChannel.route;
import static io.xrtc.bgp.netty.HandlerChannel.target;
import static io.xrtc.bgp.netty.HandlerChannel.unroute;
import static io.xrtc.bgp.netty.HandlerChannel.withdraw;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.Form;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One copy of a route serves all the sessions that are written the same. */
class SharedRoutesTest {
    private static final String ROUTE = announce(VPNV4, route(1), target(1));

    private final NettyRtc rtc = NettyRtc.of(Speaker.of(65000, 254));

    @Test
    void aRouteIsStoredOnceAndGoesWithItsLastSession() {
        List<HandlerChannel> pes =
                IntStream.rangeClosed(1, 100).mapToObj(this::pe).toList();
        pes.forEach(pe -> assertThat(pe.write(ROUTE)).containsExactly(ROUTE));
        assertThat(rtc.shared.routes.size()).isOne();
        pes.subList(1, 100).forEach(pe -> pe.channel.close());
        assertThat(pes.get(0).write(withdraw(VPNV4, unroute(1)))).containsExactly(withdraw(VPNV4, unroute(1)));
        assertThat(rtc.shared.routes.size()).isZero();
    }

    @Test
    void eachSessionKeepsItsOwnLabelAndAttributes() {
        List<String> versions = List.of(
                ROUTE,
                announce(VPNV4, route(1).replaceFirst("000101", "000201"), target(1)),
                announce(VPNV4, route(1), target(1) + "c06301aa"));
        List<HandlerChannel> pes =
                IntStream.rangeClosed(1, 3).mapToObj(this::pe).toList();
        for (int i = 0; i < 3; i++) {
            pes.get(i).answer(withdraw(RTC, membership(1)));
            pes.get(i).write(versions.get(i));
        }
        assertThat(pes.stream().flatMap(pe -> pe.answer(ask(1)).stream())).containsExactlyElementsOf(versions);
        pes.forEach(pe -> pe.write(ROUTE));
        assertThat(rtc.shared.routes.size()).isOne();
    }

    @Test
    void aSessionGetsNoRouteThatWasWrittenOnlyToOthers() {
        HandlerChannel gone = pe(1);
        gone.write(ROUTE);
        pe(2).write(ROUTE);
        gone.channel.close();
        HandlerChannel next = pe(3);
        next.answer(withdraw(RTC, membership(1)));
        assertThat(next.answer(ask(1))).isEmpty();
    }

    private HandlerChannel pe(int routerId) {
        var pe = new HandlerChannel(rtc.handler(Relation.CLIENT, Form.RTC));
        pe.establish(PLAIN, WITH_RTC, routerId);
        pe.answer(ask(1));
        return pe;
    }
}
