package io.xrtc.bgp.netty;

import static io.xrtc.bgp.netty.HandlerChannel.PATH;
import static io.xrtc.bgp.netty.HandlerChannel.PLAIN;
import static io.xrtc.bgp.netty.HandlerChannel.RTC;
import static io.xrtc.bgp.netty.HandlerChannel.VPNV4;
import static io.xrtc.bgp.netty.HandlerChannel.WITH_RTC;
import static io.xrtc.bgp.netty.HandlerChannel.announce;
import static io.xrtc.bgp.netty.HandlerChannel.ask;
import static io.xrtc.bgp.netty.HandlerChannel.membership;
import static io.xrtc.bgp.netty.HandlerChannel.open;
import static io.xrtc.bgp.netty.HandlerChannel.route;
import static io.xrtc.bgp.netty.HandlerChannel.target;
import static io.xrtc.bgp.netty.HandlerChannel.unroute;
import static io.xrtc.bgp.netty.HandlerChannel.withdraw;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Buffers.buffer;
import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.RtcModule;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Boundary;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.community.XxcMode;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the handler itself says to the neighbor, and what it makes of the neighbor's words. */
class SessionTest {
    private static final String END_OF_MEMBERSHIPS = withdraw(RTC, "");

    /** The default membership from 0.0.0.254, which names itself as originator, with LOCAL_PREF 100. */
    private static final String DEFAULT =
            update(attribute(0x80, 14, RTC + "04000000fe00" + "00") + PATH + "40050400000064" + "800904000000fe");

    private NettyRtc rtc = NettyRtc.of(Speaker.of(65000, 254));

    @Test
    void theOpenGainsTheOfferedFormsAlone() {
        String parameters = "02" + sized(PLAIN) + "02" + sized("010400010084" + "0104000100f1" + "ef00");
        assertThat(new HandlerChannel(rtc.handler(Relation.CLIENT, Form.RTC, Form.EXTRA_RTC)).write(open(254, PLAIN)))
                .containsExactly(message(1, "04fde800f0000000fe" + sized(parameters)));
        assertThat(new HandlerChannel(rtc.handler(Relation.CLIENT)).write(open(254, PLAIN)))
                .containsExactly(open(254, PLAIN));
        assertThat(client().write(open(254, "0200"))).containsExactly(open(254, "0200"));
    }

    @Test
    void anOpenThatOutgrowsItsLengthTakesTheExtendedForm() {
        String many = PLAIN + "49ec" + "00".repeat(236);
        String extended = message(1, "04fde800f0000000fe" + "ffff0106" + "0200fa" + many + "020006" + "010400010084");
        HandlerChannel pe = client();
        assertThat(pe.write(open(254, many))).containsExactly(extended);
        pe.receive(extended);
        pe.receive(KEEPALIVE);
        assertThat(pe.write(KEEPALIVE)).containsExactly(KEEPALIVE, DEFAULT, END_OF_MEMBERSHIPS);
    }

    @Test
    void theSpeakerHearsAKeepaliveInPlaceOfMemberships() {
        HandlerChannel pe = client();
        assertThat(pe.establish(PLAIN, WITH_RTC, 1)).containsExactly(DEFAULT, END_OF_MEMBERSHIPS);
        assertThat(pe.receive(ask(1))).containsExactly(KEEPALIVE);
        assertThat(pe.receive(END_OF_MEMBERSHIPS)).containsExactly(KEEPALIVE);
        String both = update(attribute(0x80, 15, VPNV4 + unroute(1)) + ask(2).substring(2 * 23));
        assertThat(pe.receive(both)).containsExactly(withdraw(VPNV4, unroute(1)));
        assertThat(rtc.snapshot().size()).isEqualTo(2);
    }

    @Test
    void membershipsThatOvertakeTheSpeakersKeepaliveWaitForIt() {
        HandlerChannel pe = client();
        pe.receive(open(1, WITH_RTC));
        pe.receive(KEEPALIVE);
        assertThat(pe.receive(ask(1))).isEmpty();
        assertThat(pe.receive(withdraw(VPNV4, ""))).isEmpty();
        assertThat(pe.write(open(254, PLAIN), KEEPALIVE)).endsWith(KEEPALIVE, DEFAULT, END_OF_MEMBERSHIPS);
        assertThat(pe.receive(KEEPALIVE)).containsExactly(KEEPALIVE, withdraw(VPNV4, ""), KEEPALIVE);
        assertThat(filters()).containsExactly("origin 65000 target:65000:1");
    }

    @Test
    void onlySoMuchWaitsForTheSpeakersKeepalive() {
        HandlerChannel pe = client();
        pe.receive(open(1, WITH_RTC));
        pe.receive(KEEPALIVE);
        String full = message(2, "00".repeat(4096 - 19));
        IntStream.range(0, 256).forEach(n -> assertThat(pe.answer(full)).isEmpty());
        assertThat(pe.answer(full)).containsExactly(message(3, "0500"));
    }

    @Test
    void aRefreshOfMembershipsIsAnsweredAndSweepsWhatIsNotRepeated() {
        HandlerChannel pe = client();
        pe.establish(PLAIN + "4600", WITH_RTC + "4600", 1);
        assertThat(pe.receive(message(5, "00010084"))).isEmpty();
        assertThat(pe.sent()).containsExactly(message(5, "00010184"), DEFAULT, message(5, "00010284"));
        List.of(ask(1), ask(2), message(5, "00010184"), ask(2), message(5, "00010284"))
                .forEach(pe::receive);
        assertThat(filters()).containsExactly("origin 65000 target:65000:2");
    }

    @Test
    void aBorderIsToldWhatTheClientsAskForWhileTheyDo() {
        HandlerChannel pe = client();
        HandlerChannel border = new HandlerChannel(rtc.handler(Relation.OTHER_ADMINISTRATION, Form.RTC));
        pe.establish(PLAIN, WITH_RTC, 1);
        border.establish(PLAIN, "010400010080" + "010400010084" + "41040000fde9", 2);
        pe.receive(ask(1));
        String reach = attribute(0x80, 14, RTC + "04000000fe00" + membership(1));
        assertThat(border.sent()).containsExactly(update(reach + "40010100" + "40020602010000fde8"));
        pe.channel.close();
        assertThat(border.sent()).containsExactly(withdraw(RTC, membership(1)));
    }

    @Test
    void aTwoOctetNeighborHearsAndSaysLargeAsNumbersInAs4Path() {
        rtc = NettyRtc.of(Speaker.of(4_200_000_000L, 254));
        HandlerChannel border = new HandlerChannel(rtc.handler(Relation.OTHER_ADMINISTRATION, Form.RTC));
        HandlerChannel pe = client();
        border.establish(PLAIN, "010400010080" + "010400010084", 2);
        pe.establish(PLAIN, WITH_RTC, 1);
        pe.receive(ask(1));
        String narrow = "40010100" + "40020402015ba0" + "c011060201fa56ea00";
        assertThat(border.sent()).singleElement().asString().endsWith(narrow);
        border.receive(announce(RTC, membership(2), "40010100" + "4002060202fde85ba0" + "c011060201fa56ea00"));
        border.receive(announce(RTC, membership(3), "40010100" + "4002060202fde85ba0" + "c011060201fa56ea01"));
        assertThat(filters()).containsExactly("origin 65000 target:65000:3", "origin 65000 target:65000:1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"400200", "40010103400200", "40010100", "4001010040020109", PATH + "80090100", PATH + "800a00"})
    void aMembershipWithBadAttributesIsWithdrawnAndTheSessionStays(String attributes) {
        HandlerChannel pe = client();
        pe.establish(PLAIN, WITH_RTC, 1);
        pe.receive(ask(1));
        assertThat(pe.answer(announce(RTC, membership(1), attributes))).isEmpty();
        assertThat(filters()).isEmpty();
        assertThat(pe.channel.isOpen()).isTrue();
    }

    @Test
    void aNeighborOverItsLimitIsDroppedBeforeItDrawsARoute() {
        HandlerChannel pe = client(terms -> terms.limit(1));
        pe.establish(PLAIN, WITH_RTC, 1);
        pe.write(announce(VPNV4, route(1), target(1)));
        assertThat(pe.answer(announce(RTC, membership(1) + membership(2), PATH)))
                .containsExactly(message(3, "0601"));
        assertThat(pe.channel.isOpen()).isFalse();
        assertThat(rtc.snapshot().peers()).isEmpty();
    }

    @Test
    void aStaticListFiltersANeighborWithoutRtc() {
        HandlerChannel pe = client(terms -> terms.staticList(List.of(Membership.parse("target:65000:2"))));
        pe.establish(PLAIN, PLAIN, 1);
        assertThat(pe.write(announce(VPNV4, route(1), target(1)), announce(VPNV4, route(2), target(2))))
                .containsExactly(announce(VPNV4, route(2), target(2)));
    }

    @Test
    void xxcsCrossABorderByTheirTransitivity() {
        HandlerChannel border = new HandlerChannel(rtc.handler(Relation.OTHER_ADMINISTRATION, Form.EXTRA_RTC));
        border.establish(PLAIN, PLAIN + "ef00", 1);
        assertThat(border.write(withXxcs(0, 1, 2, 3))).containsExactly(withXxcs(0, 3));
        assertThat(border.receive(withXxcs(0))).containsExactly(withXxcs(0));
        assertThat(border.receive(withXxcs(3))).containsExactly(withXxcs(3).replace("c2020000fde8", "82020000fde8"));
        assertThat(border.receive(withXxcs(0, 2))).containsExactly(withdraw(VPNV4, route(1)));
        assertThat(border.receive(announce(VPNV4, route(1), PATH + "c0ff0100")))
                .containsExactly(withdraw(VPNV4, route(1)));
        assertThat(border.receive(announce(VPNV4, route(1), PATH + "c0ff00")))
                .containsExactly(announce(VPNV4, route(1), PATH));
    }

    @Test
    void inStrictModeARouteThatGainsAnXxcIsWithdrawnFromAnOldNeighbor() {
        HandlerChannel pe =
                client(terms -> terms.crossing(new Crossing(Boundary.INTERNAL, true, XxcMode.STRICT, false, false)));
        pe.establish(PLAIN, WITH_RTC, 1);
        pe.answer(announce(RTC, "00", PATH));
        assertThat(pe.write(announce(VPNV4, route(1), PATH))).hasSize(1);
        assertThat(pe.write(withXxcs(0))).containsExactly(withdraw(VPNV4, unroute(1)));
    }

    @Test
    void anObserverThatThrowsCostsNoRoute() {
        var settings = RtcModule.builder(Speaker.of(65000, 254)).observer(publication -> {
            throw new UnsupportedOperationException("this test's own fault");
        });
        rtc = NettyRtc.of(settings, CodePoints.DEFAULT);
        HandlerChannel pe = client();
        pe.establish(PLAIN, WITH_RTC, 1);
        pe.write(announce(VPNV4, route(1), target(1)));
        assertThat(pe.answer(ask(1))).containsExactly(announce(VPNV4, route(1), target(1)));
    }

    @Test
    void whatTheHandlerCannotFilterClosesTheChannel() {
        String route = announce(VPNV4, route(1), target(1));
        refuses(false, line -> line.write(route), "add it before the first OPEN");
        refuses(false, line -> line.write(open(254, WITH_RTC)), "offers RTC itself");
        refuses(false, line -> line.write(open(254, PLAIN + "080400018002")), "Multiple Labels");
        refuses(true, line -> line.write(route.substring(0, 60)), "whole BGP messages");
        refuses(true, line -> line.channel.writeOutbound("an UPDATE"), "between the frame decoder and the codec");
        refuses(true, line -> line.receive(KEEPALIVE + KEEPALIVE), "between the frame decoder and the codec");
        refuses(true, line -> line.write(announce(VPNV4, "7000", target(1))), "malformed vpnv4 route");
        refuses(true, line -> line.write(message(2, "00ff")), "malformed UPDATE");
        assertThatThrownBy(() -> new HandlerChannel(rtc.handler(
                                Relation.CLIENT,
                                Set.of(Form.EXTRA_RTC),
                                terms -> terms.extraFamilies(Set.of(Family.IPV4))))
                        .establish(PLAIN, PLAIN, 1))
                .hasMessageContaining("VPN families only");
    }

    @Test
    void noGarbledMessageThrowsOrTouchesAnotherSession() {
        HandlerChannel bystander = client();
        bystander.establish(PLAIN, WITH_RTC, 2);
        bystander.receive(ask(7));
        var random = new Random(1);
        List<String> samples = List.of(ask(1), withdraw(RTC, membership(1)), withXxcs(0, 1), message(5, "00010084"));
        for (int session = 0; session < 100; session++) {
            HandlerChannel pe = client();
            pe.establish(PLAIN, WITH_RTC, 1);
            for (int i = 0; i < 30 && pe.channel.isOpen(); i++) {
                ByteBuf garbled = buffer(samples.get(random.nextInt(samples.size())));
                garbled.setByte(18 + random.nextInt(garbled.readableBytes() - 18), random.nextInt(256));
                pe.channel.writeInbound(garbled);
            }
            pe.channel.finishAndReleaseAll();
        }
        assertThat(filters()).containsExactly("origin 65000 target:65000:7");
        assertThat(bystander.sent()).isEmpty();
    }

    private void refuses(boolean established, Consumer<HandlerChannel> misuse, String advice) {
        HandlerChannel line = client();
        if (established) {
            line.establish(PLAIN, WITH_RTC, 1);
        }
        assertThatThrownBy(() -> misuse.accept(line)).hasMessageContaining(advice);
        assertThat(line.channel.isOpen()).isFalse();
        assertThat(line.sent()).isEmpty();
        assertThat(rtc.snapshot().peers()).isEmpty();
    }

    private HandlerChannel client() {
        return new HandlerChannel(rtc.handler(Relation.CLIENT, Form.RTC));
    }

    private HandlerChannel client(Consumer<SessionTerms.Builder> settings) {
        return new HandlerChannel(rtc.handler(Relation.CLIENT, Set.of(Form.RTC), settings));
    }

    private List<String> filters() {
        return rtc.snapshot().peers().stream()
                .flatMap(peer -> rtc.snapshot().memberships(peer).stream())
                .map(Membership::toString)
                .toList();
    }

    /** Announces a route with an AS-specific XXC target for each value of T. */
    private static String withXxcs(int... transitivities) {
        String xxcs = IntStream.of(transitivities)
                .mapToObj(t -> "%02x020000fde8%036x".formatted(t << 6 | 2, t))
                .collect(Collectors.joining());
        return announce(VPNV4, route(1), PATH + attribute(0xC0, 255, xxcs));
    }
}
