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
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.RtcModule;
import io.xrtc.core.Form;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A PE in the VPNs 1 and 2 restarts (RFC 4724, 8538 and 9494), while another reflector watches its memberships. */
class HandlerRestartTest {
    /** Graceful restart with no family, as a speaker that only helps offers it. */
    private static final String HELPER = "40020078";

    private static final String HELPER_WITH_N_BIT = "40024078";
    private static final String GRACEFUL = restart("0078", "80");
    private static final String RESTARTED = restart("8078", "80");
    private static final String LONG_LIVED = "4707" + RTC + "80" + "000258";
    private static final String END_OF_MEMBERSHIPS = withdraw(RTC, "");
    private static final String END_OF_ROUTES = withdraw(VPNV4, "");

    private long now;
    private final NettyRtc rtc = new NettyRtc(RtcModule.builder(Speaker.of(65000, 254)), CodePoints.DEFAULT, () -> now);
    private final HandlerChannel reflector = new HandlerChannel(rtc.handler(Relation.NON_CLIENT, Form.RTC));

    @BeforeEach
    void connectTheReflector() {
        reflector.establish(PLAIN, WITH_RTC, 9);
    }

    @Test
    void theSpeakersOwnRestartCoversTheMemberships() {
        String own = "4006c078" + VPNV4 + "80" + "4707" + VPNV4 + "00000258";
        String added = "010400010084" + "400ac078" + VPNV4 + "80" + RTC + "80" + "470e" + VPNV4 + "00000258" + RTC
                + "00000258";
        assertThat(client().write(open(254, PLAIN + own)))
                .containsExactly(message(1, "04fde800f0000000fe" + sized("02" + sized(PLAIN) + "02" + sized(added))));
    }

    @Test
    void itGetsItsRoutesBeforeOurEndOfRibAndKeepsWhatItAnnouncesAgain() {
        join(HELPER, GRACEFUL).channel.close();
        assertThat(after(119)).isEmpty();

        HandlerChannel back = connect(HELPER, RESTARTED);
        String[] routes = {announce(VPNV4, route(1), target(1)), announce(VPNV4, route(2), target(2)), END_OF_ROUTES};
        assertThat(back.write(announce(VPNV4, route(3), target(3)))).isEmpty();
        assertThat(back.write(routes)).containsExactly(routes);
        assertThat(back.answer(ask(1))).isEmpty();
        assertThat(after(10)).isEmpty();
        assertThat(back.answer(END_OF_MEMBERSHIPS)).containsExactly(withdraw(VPNV4, unroute(2)));
        assertThat(after(1000)).containsExactly(withdraw(RTC, membership(2)));
    }

    @Test
    void itsMembershipsGoAtTheEndOfItsRestartTime() {
        join(HELPER, GRACEFUL).channel.close();
        assertThat(after(119)).isEmpty();
        assertThat(after(1)).hasSize(1);
        assertThat(rtc.snapshot().peers()).hasSize(1);
        assertThat(rtc.shared.restartable).isEmpty();
    }

    @Test
    void staleMembershipsWaitOnlySoLongForItsEndOfRib() {
        join(HELPER, GRACEFUL).channel.close();
        connect(HELPER, RESTARTED).receive(ask(1));
        assertThat(after(359)).isEmpty();
        assertThat(after(1)).containsExactly(withdraw(RTC, membership(2)));
    }

    @Test
    void nothingIsKeptUnlessBothOfferIt() {
        join("", GRACEFUL).channel.close();
        assertThat(rtc.snapshot().size()).isZero();
        join(HELPER, "40060078" + VPNV4 + "80").channel.close();
        assertThat(rtc.snapshot().size()).isZero();
    }

    @Test
    void withoutTheForwardingStateBitTheyGoAsItReturns() {
        join(HELPER, GRACEFUL).channel.close();
        connect(HELPER, restart("8078", "00"));
        assertThat(rtc.snapshot().size()).isZero();
    }

    @Test
    void onOtherTermsItStartsAfresh() {
        join(HELPER, GRACEFUL).channel.close();
        client().establish(PLAIN + HELPER + "010400190046", WITH_RTC + RESTARTED + "010400190046", 1);
        assertThat(rtc.snapshot().size()).isZero();
        assertThat(rtc.snapshot().peers()).hasSize(2);
    }

    @Test
    void aSecondRestartDropsWhatIsStaleFromTheFirst() {
        join(HELPER, GRACEFUL).channel.close();
        HandlerChannel back = connect(HELPER, RESTARTED);
        back.receive(ask(1));
        back.channel.close();
        assertThat(after(0)).containsExactly(withdraw(RTC, membership(2)));
    }

    @ParameterizedTest
    @CsvSource({"0078, 0400, 0", "4078, 0400, 2", "4078, 06090604, 0"})
    void aNotificationIsARestartOnlyUnderTheNBit(String flags, String notification, int kept) {
        HandlerChannel sender = join(HELPER_WITH_N_BIT, restart(flags, "80"));
        sender.receive(message(3, notification));
        sender.channel.close();
        assertThat(rtc.snapshot().size()).isEqualTo(kept);
        join(HELPER_WITH_N_BIT, restart(flags, "80")).write(message(3, notification));
        assertThat(rtc.snapshot().size()).isEqualTo(kept);
    }

    @Test
    void overItsLimitBothSidesHearAHardReset() {
        var pe = new HandlerChannel(rtc.handler(Relation.CLIENT, Set.of(Form.RTC), terms -> terms.limit(1)));
        pe.establish(PLAIN + HELPER_WITH_N_BIT, WITH_RTC + restart("4078", "80"), 1);
        pe.receive(ask(1));
        assertThat(pe.receive(ask(2))).containsExactly(message(3, "06090601"));
        assertThat(pe.sent()).containsExactly(message(3, "06090601"));
        assertThat(rtc.snapshot().size()).isZero();
    }

    @Test
    void aNewConnectionTakesOverFromOneThatIsNotYetFoundDead() {
        HandlerChannel dead = join(HELPER, GRACEFUL);
        HandlerChannel back = connect(HELPER, RESTARTED);
        dead.answer(withdraw(RTC, membership(1)));
        assertThat(dead.channel.isOpen()).isFalse();
        assertThat(back.write(announce(VPNV4, route(1), target(1)))).hasSize(1);
        assertThat(after(130)).isEmpty();
    }

    @Test
    void aRestartedNeighborWithoutMembershipsGetsOurEndOfRibAfterAMoment() {
        HandlerChannel pe = connect(HELPER, RESTARTED);
        assertThat(pe.write(END_OF_ROUTES)).isEmpty();
        after(5);
        assertThat(pe.sent()).containsExactly(END_OF_ROUTES);
    }

    @Test
    void aRefreshBeforeItsEndOfRibDropsNothing() {
        join(HELPER + "4600", GRACEFUL + "4600").channel.close();
        HandlerChannel back = connect(HELPER + "4600", RESTARTED + "4600");
        back.receive(message(5, "00010184"));
        back.receive(message(5, "00010284"));
        assertThat(rtc.snapshot().size()).isEqualTo(2);
    }

    @Test
    void longLivedMembershipsOutlastTheRestartTimeUnlessTheyCarryNoLlgr() {
        HandlerChannel pe = join(HELPER + "4700", GRACEFUL + LONG_LIVED);
        pe.receive(announce(RTC, membership(2), PATH + standard("ffff0007")));
        after(0);
        pe.channel.close();
        assertThat(after(120)).containsExactly(withdraw(RTC, membership(2)));
        assertThat(after(599)).isEmpty();
        assertThat(after(1)).containsExactly(withdraw(RTC, membership(1)));
    }

    private HandlerChannel join(String speaker, String neighbor) {
        HandlerChannel pe = connect(speaker, neighbor);
        List.of(ask(1), ask(2), END_OF_MEMBERSHIPS).forEach(pe::receive);
        reflector.sent();
        return pe;
    }

    private HandlerChannel connect(String speaker, String neighbor) {
        HandlerChannel pe = client();
        assertThat(pe.establish(PLAIN + speaker, WITH_RTC + neighbor, 1))
                .hasSize(2)
                .endsWith(END_OF_MEMBERSHIPS);
        return pe;
    }

    private HandlerChannel client() {
        return new HandlerChannel(rtc.handler(Relation.CLIENT, Form.RTC));
    }

    /** Lets seconds pass, and returns what the other reflector has heard. */
    private List<String> after(int seconds) {
        now += Duration.ofSeconds(seconds).toNanos();
        reflector.channel.flush();
        return reflector.sent();
    }

    /** The capability with its flags and time, and the flags of VPNv4 and RTC. */
    private static String restart(String head, String familyFlags) {
        return "400a" + head + VPNV4 + familyFlags + RTC + familyFlags;
    }
}
