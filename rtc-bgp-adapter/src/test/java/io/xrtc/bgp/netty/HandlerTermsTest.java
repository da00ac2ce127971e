package io.xrtc.bgp.netty;

import static io.xrtc.bgp.netty.HandlerChannel.PLAIN;
import static io.xrtc.bgp.netty.HandlerChannel.RTC;
import static io.xrtc.bgp.netty.HandlerChannel.VPNV4;
import static io.xrtc.bgp.netty.HandlerChannel.WITH_RTC;
import static io.xrtc.bgp.netty.HandlerChannel.announce;
import static io.xrtc.bgp.netty.HandlerChannel.membership;
import static io.xrtc.bgp.netty.HandlerChannel.route;
import static io.xrtc.bgp.netty.HandlerChannel.target;
import static io.xrtc.bgp.netty.HandlerChannel.unroute;
import static io.xrtc.bgp.netty.HandlerChannel.withdraw;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.Form;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole targets, End-of-RIB and transitivity, as a speaker behind the handler has them. */
class HandlerTermsTest {
    private static final String XXC = "020000fde8" + "00".repeat(17) + "01";

    private final NettyRtc rtc = NettyRtc.of(Speaker.of(65000, 254));

    @Test
    void wholeTargetsFollowTheRoutesThatTheSpeakerWrites() {
        var pe = new HandlerChannel(
                rtc.handler(Relation.CLIENT, Set.of(Form.RTC), SessionTerms.Builder::advertiseTargets));
        assertThat(pe.establish(PLAIN, WITH_RTC, 1)).containsExactly(withdraw(RTC, ""));
        assertThat(pe.write(announce(VPNV4, route(1), target(7))))
                .singleElement()
                .asString()
                .contains(membership(7));
        assertThat(pe.write(withdraw(VPNV4, unroute(1)))).containsExactly(withdraw(RTC, membership(7)));
    }

    @Test
    void theUnicastEndOfRibDoesNotWaitForTheMemberships() {
        var pe = new HandlerChannel(rtc.handler(Relation.CLIENT, Form.RTC));
        String unicast = "010400010001" + "010400020001";
        pe.establish(PLAIN + unicast, WITH_RTC + unicast, 1);
        assertThat(pe.write(withdraw(VPNV4, ""), update(""), withdraw("000201", "")))
                .containsExactly(update(""), withdraw("000201", ""));
        assertThat(pe.answer(withdraw(RTC, ""))).containsExactly(withdraw(VPNV4, ""));
    }

    /** The neighbor lacks the XXC capability, so only T = 0 may come from it. */
    @ParameterizedTest
    @ValueSource(strings = {"42" + "%s", "02%s" + "42%<s", "42%s" + "02%<s"})
    void aBarredXxcWithdrawsARouteOrMembershipWithOrWithoutATwin(String xxcs) {
        var pe = new HandlerChannel(rtc.handler(Relation.OTHER_ADMINISTRATION, Form.RTC));
        pe.establish(PLAIN, WITH_RTC, 1);
        String attribute = attribute(0xC0, 255, xxcs.formatted(XXC));
        assertThat(pe.receive(announce(VPNV4, route(1), target(1) + attribute)))
                .singleElement()
                .isIn(withdraw(VPNV4, route(1)), withdraw(VPNV4, unroute(1)));

        pe.write(announce(VPNV4, route(2), target(1)));
        String external = "40010100" + "40020602010000fde9";
        assertThat(pe.answer(announce(RTC, membership(1), external)))
                .containsExactly(announce(VPNV4, route(2), target(1)));
        assertThat(pe.answer(announce(RTC, membership(1), external + attribute)))
                .containsExactly(withdraw(VPNV4, unroute(2)));
    }
}
