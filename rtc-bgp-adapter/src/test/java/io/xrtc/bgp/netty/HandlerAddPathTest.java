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
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.PeerAdjRibIn;
import io.xrtc.bgp.testpeer.PeerCapabilities;
import io.xrtc.core.Form;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 7911 for memberships, which follow what the speaker offers for its VPN routes. */
class HandlerAddPathTest {
    private static final String SPEAKER = PLAIN + "4504" + VPNV4 + "03";

    private final NettyRtc rtc = NettyRtc.of(Speaker.of(65000, 254));

    @ParameterizedTest
    @ValueSource(strings = {"01", "02", "03"})
    void theOneCapabilityGainsTheMembershipsInTheSpeakersDirections(String mode) {
        String added = "010400010084" + "4508" + VPNV4 + mode + RTC + mode;
        assertThat(neighbor(Relation.CLIENT).write(open(254, PLAIN + "4504" + VPNV4 + mode)))
                .containsExactly(message(1, "04fde800f0000000fe" + sized("02" + sized(PLAIN) + "02" + sized(added))));
    }

    @Test
    void addPathForUnicastAloneIsLeftAsItIs() {
        String own = PLAIN + "450400010103";
        assertThat(neighbor(Relation.CLIENT).write(open(254, own)))
                .containsExactly(message(1, "04fde800f0000000fe" + sized("02" + sized(own) + "0206010400010084")));
    }

    @Test
    void aMembershipStaysUntilItsLastPathIsWithdrawn() {
        HandlerChannel pe = neighbor(Relation.CLIENT);
        pe.establish(SPEAKER, WITH_RTC + "4504" + RTC + "02", 1);
        pe.write(announce(VPNV4, route(1), target(1)));
        assertThat(pe.answer(announce(RTC, "00000001" + membership(1) + "00000002" + membership(1), PATH)))
                .containsExactly(announce(VPNV4, route(1), target(1)));
        assertThat(pe.answer(withdraw(RTC, "00000001" + membership(1)))).isEmpty();
        assertThat(pe.answer(withdraw(RTC, "00000002" + membership(1)))).containsExactly(withdraw(VPNV4, unroute(1)));
    }

    @Test
    void aReflectorIsSentThePathOfEachClient() {
        HandlerChannel reflector = neighbor(Relation.NON_CLIENT);
        reflector.establish(SPEAKER, WITH_RTC + "4504" + RTC + "01", 9);
        var capabilities = new PeerCapabilities();
        capabilities.addPath = true;
        var table = new PeerAdjRibIn(capabilities);
        List<HandlerChannel> clients = List.of(neighbor(Relation.CLIENT), neighbor(Relation.CLIENT));
        for (int i = 0; i < 2; i++) {
            clients.get(i).establish(SPEAKER, WITH_RTC, i + 1);
            clients.get(i).receive(ask(1));
        }
        reflector.sent().forEach(sent -> table.take(HexFormat.of().parseHex(sent)));
        assertThat(table.table.values()).extracting(path -> path.value(9)).containsOnly("00000001", "00000002");
        assertThat(table.held(AfiSafi.RTC))
                .allMatch(nlri -> nlri.withoutPathId().octets().equals(membership(1)));

        clients.get(0).channel.close();
        reflector.sent().forEach(sent -> table.take(HexFormat.of().parseHex(sent)));
        assertThat(table.table.values()).extracting(path -> path.value(9)).containsExactly("00000002");
    }

    private HandlerChannel neighbor(Relation relation) {
        return new HandlerChannel(rtc.handler(relation, Form.RTC));
    }
}
