package io.xrtc.bgp.netty;

import static io.xrtc.bgp.netty.HandlerChannel.PATH;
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
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.Form;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The handler checks memberships, and sends the routes of real PEs, as the reflector does. */
class SharedCodecTest {
    private static final String EVPN = "001946";
    private static final String RD = "0000fde800000001";

    private final NettyRtc rtc = NettyRtc.of(Speaker.of(65000, 254));
    private final HandlerChannel pe = new HandlerChannel(rtc.handler(Relation.CLIENT, Form.RTC));

    @BeforeEach
    void importTargetOne() {
        pe.establish(PLAIN + "010400190046", WITH_RTC + "010400190046", 1);
        pe.answer(ask(1));
    }

    @Test
    void aMembershipWithAsZeroIsTreatedAsWithdrawn() {
        pe.answer(announce(RTC, membership(1), "40010100" + "400206020100000000"));
        assertThat(rtc.snapshot().size()).isZero();
        assertThat(pe.channel.isOpen()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"c0010100" + "400200", "40010100" + "800200", PATH + "40040400000001"})
    void aMembershipWithWrongFlagsIsTreatedAsWithdrawn(String attributes) {
        pe.answer(announce(RTC, membership(1), attributes));
        assertThat(rtc.snapshot().size()).isZero();
        assertThat(pe.channel.isOpen()).isTrue();
    }

    @Test
    void aRouteWhoseXxcsHaveWrongFlagsIsTreatedAsWithdrawn() {
        String xxc = attribute(0x80, 255, "02020000fde8" + "00".repeat(18));
        assertThat(pe.receive(announce(VPNV4, route(1), PATH + xxc))).containsExactly(withdraw(VPNV4, route(1)));
    }

    @Test
    void aMembershipFromAnotherAsNeedsAnAsPath() {
        var border = new HandlerChannel(rtc.handler(Relation.OTHER_ADMINISTRATION, Form.RTC));
        border.establish(PLAIN, WITH_RTC, 2);
        border.answer(ask(2));
        assertThat(rtc.snapshot().size()).isOne();
    }

    @Test
    void aMembershipIsAcceptedWhateverItsNextHop() {
        pe.answer(update(attribute(0x80, 14, RTC + "00" + "00" + membership(2)) + PATH));
        assertThat(rtc.snapshot().size()).isEqualTo(2);
    }

    @Test
    void aFloodOfMembershipsDoesNotBlockRoutes() {
        var reflector = new HandlerChannel(rtc.handler(Relation.NON_CLIENT, Form.RTC));
        reflector.establish(PLAIN, WITH_RTC, 2);
        reflector.answer(ask(1));
        reflector.setWritable(false);
        for (int n = 2; n <= 5_000; n++) {
            pe.receive(ask(n));
        }
        String route = announce(VPNV4, route(1), target(1));
        reflector.write(route);
        reflector.setWritable(true);
        List<String> sent = reflector.sent();
        assertThat(sent).contains(route);
        assertThat(sent.indexOf(route)).isLessThan(sent.size() / 2);
    }

    @Test
    void aLabelIsSentWithItsBottomBit() {
        assertThat(pe.write(announce(VPNV4, route(1).replaceFirst("000101", "000100"), target(1))))
                .containsExactly(announce(VPNV4, route(1), target(1)));
    }

    @Test
    void aLabelStackWithdrawsItsRouteAndNoOther() {
        pe.write(announce(VPNV4, route(1), target(1)));
        String stacked = "88" + "000100" + route(1).substring(2);
        assertThat(pe.write(announce(VPNV4, stacked + route(2), target(1))))
                .containsExactly(withdraw(VPNV4, unroute(1)), announce(VPNV4, route(2), target(1)));
    }

    @Test
    void anEvpnWithdrawalWithoutItsFlagsIsSentInTheFullForm() {
        String key = RD + "00000001" + "00" + "20e0000001" + "200a000001";
        pe.write(announce(EVPN, "06" + sized(key + "02"), target(1)));
        assertThat(pe.write(withdraw(EVPN, "06" + sized(key))))
                .containsExactly(withdraw(EVPN, "06" + sized(key + "02")));
    }

    @Test
    void aRouteTypeThatOnlyTheSpeakerKnowsIsCarried() {
        String announced = announce(EVPN, "63" + sized(RD), target(1));
        assertThat(pe.write(announced)).containsExactly(announced);
        assertThat(pe.write(withdraw(EVPN, "63" + sized(RD)))).hasSize(1);
    }

    @Test
    void aVpnNextHopIsSentAsAnRdAndTheGlobalAddress() {
        String global = "20010db8" + "00".repeat(11) + "01";
        String linkLocal = "fe80" + "00".repeat(13) + "01";
        assertThat(pe.write(via(global))).containsExactly(via("00".repeat(8) + global));
        assertThat(pe.write(via(global + linkLocal))).containsExactly(via("00".repeat(8) + global));
        assertThat(pe.write(via("c00002"))).containsExactly(withdraw(VPNV4, unroute(1)));
    }

    private static String via(String nextHop) {
        return update(attribute(0x80, 14, VPNV4 + sized(nextHop) + "00" + route(1)) + target(1));
    }
}
