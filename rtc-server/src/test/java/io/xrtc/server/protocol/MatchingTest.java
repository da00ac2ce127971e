package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EXTRA_RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.IPV6;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.AS_SEQUENCE;
import static io.xrtc.bgp.testpeer.Attributes.AS_SET;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.asPath;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.segment;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Attributes.xxcs;
import static io.xrtc.bgp.testpeer.Nlri.EXTRA_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.RTC_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.extraRtc;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.rtc;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Nlri.vpnv6;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which routes a membership draws, in both forms. */
class MatchingTest {
    private static final String X6 = xtarget(0, 6);

    @AutoClose
    private final SocketLab lab = new SocketLab();

    /**
     * Each family and origin has five routes: 0 has X6; 1 differs from that in the last bit, 2 in the last but one, and
     * 3 in the Global Administrator; 4 has no XXC.
     */
    @ParameterizedTest
    @CsvSource({"56, 5", "104, 3", "247, 2", "248, 1"})
    void extraRtcDrawsItsPrefixInItsFamilyFromItsOrigin(int bits, int drawn) {
        LabPeer source = lab.client().speaks(VPNV4, VPNV6);
        LabPeer pe = lab.client().speaks(VPNV4, VPNV6, EXTRA_RTC);
        lab.start();
        announceTwentyRoutes(source);
        assertThat(pe.news()).isEmpty();

        for (AfiSafi family : List.of(VPNV4, VPNV6)) {
            for (int origin : List.of(65_000, 64_500)) {
                List<Nlri> routes = IntStream.range(0, drawn)
                        .mapToObj(i -> route(family, origin, i))
                        .toList();
                pe.ask(extraRtc(bits, family, origin, X6));
                assertThat(pe.news())
                        .containsExactlyInAnyOrderElementsOf(
                                routes.stream().map(Nlri::announced).toList());
                pe.withdraw(extraRtc(bits, family, origin, X6));
                assertThat(pe.news())
                        .containsExactlyInAnyOrderElementsOf(
                                routes.stream().map(Nlri::withdrawn).toList());
            }
        }
    }

    @Test
    void theExtraRtcDefaultDrawsEveryFamilyAndOrigin() {
        LabPeer source = lab.client().speaks(VPNV4, VPNV6);
        LabPeer pe = lab.client().speaks(VPNV4, VPNV6, EXTRA_RTC);
        lab.start();
        announceTwentyRoutes(source);
        pe.ask(EXTRA_DEFAULT);
        assertThat(pe.news()).hasSize(20).doesNotHaveDuplicates().allMatch(each -> each.startsWith("+"));
        pe.withdraw(EXTRA_DEFAULT);
        assertThat(pe.routes()).isEmpty();
    }

    /** The targets are 65000:0 to 65000:15. The membership is cut from 65000:5, with its spare bits left set. */
    @ParameterizedTest
    @CsvSource({"96, 5, 5", "95, 4, 5", "94, 4, 7", "93, 0, 7", "91, 0, 15", "49, 0, 15", "33, 0, 15"})
    void anRtcPrefixMayEndAtAnyBit(int bits, int first, int last) {
        LabPeer source = lab.client();
        LabPeer pe = lab.client();
        lab.start();
        IntStream.range(0, 16).forEach(i -> source.announce(vpnv4(i), extended(target(i))));
        pe.ask(rtc(bits, 65_000, target(5)));
        assertThat(pe.routes())
                .containsExactlyInAnyOrderElementsOf(
                        IntStream.rangeClosed(first, last).mapToObj(Nlri::vpnv4).toList());
    }

    @Test
    void spareBitsAreNoPartOfAMembership() {
        LabPeer source = lab.client();
        LabPeer pe = lab.client();
        LabPeer upstream = lab.nonClient();
        lab.start();
        source.announce(vpnv4(1), extended(target(5)));
        pe.ask(rtc(94, 65_000, target(7)));
        assertThat(upstream.memberships()).containsExactly(rtc(94, 65_000, target(4)));
        assertThat(pe.routes()).containsExactly(vpnv4(1));
        pe.withdraw(rtc(94, 65_000, target(6)));
        assertThat(pe.routes()).isEmpty();
    }

    @Test
    void onlyTheDefaultDrawsARouteWithoutATarget() {
        LabPeer source = lab.client();
        LabPeer pe = lab.client();
        lab.start();
        source.announce(vpnv4(1), extended(A));
        source.announce(vpnv4(2));
        source.announce(vpnv4(3), extended("0003fde800000001")); // Route Origin
        pe.ask(rtc(32, 65_000, ""), member("0003fde800000001"));
        assertThat(pe.routes()).containsExactly(vpnv4(1));
        pe.ask(RTC_DEFAULT);
        assertThat(pe.routes()).containsExactlyInAnyOrder(vpnv4(1), vpnv4(2), vpnv4(3));
    }

    @Test
    void theOriginOfAnRtcMembershipIsIdentityAndNoCondition() {
        LabPeer source = lab.client();
        LabPeer pe = lab.client();
        lab.start();
        source.announce(vpnv4(1), extended(A));
        pe.ask(rtc(96, 1, A), rtc(96, 2, A));
        assertThat(pe.news()).containsExactly(vpnv4(1).announced());
        pe.withdraw(rtc(96, 1, A));
        assertThat(pe.news()).isEmpty();
        pe.withdraw(rtc(96, 2, A));
        assertThat(pe.news()).containsExactly(vpnv4(1).withdrawn());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRouteWhoseTargetsHaveTwentyOctetsGoesToEveryRtcPeerUnlessBlocked(boolean blocked) {
        LabPeer source = lab.client();
        LabPeer pe = lab.client();
        lab.start("[rtc]", "block-ipv6-targets = " + blocked);
        source.announce(vpnv4(1), attribute(0xC0, 25, "0002" + IPV6.nextHop + "0007"));
        assertThat(pe.routes()).hasSize(blocked ? 0 : 1);
    }

    @Test
    void extraRtcMatchesAnyXxcWhateverItsTransitivity() {
        String unknown = "09" + "ab".repeat(22);
        LabPeer source = lab.client();
        LabPeer pe = lab.client().speaks(VPNV4, EXTRA_RTC);
        lab.start();
        source.announce(vpnv4(1), xxcs("68" + unknown)); // T 1, type 40
        pe.ask(extraRtc(248, VPNV4, 65_000, "a8" + unknown)); // T 2
        assertThat(pe.attributeOf(vpnv4(1), 255)).isEqualTo(xxcs("68" + unknown));
    }

    @Test
    void theZeroFieldOfAnEsImportTargetTakesNoPartInMatching() {
        String esImport = "0604" + "0000fde8" + "00112233445566778899";
        LabPeer source = lab.client();
        LabPeer pe = lab.client().speaks(VPNV4, EXTRA_RTC);
        lab.start();
        source.announce(vpnv4(1), xxcs(esImport + "ff".repeat(8)));
        pe.ask(extraRtc(248, VPNV4, 65_000, esImport + "00".repeat(8)));
        assertThat(pe.routes()).containsExactly(vpnv4(1));
    }

    @Test
    void aPathThatEndsInASetHasNoOrigin() {
        LabPeer source = lab.client();
        LabPeer pe = lab.client().speaks(VPNV4, EXTRA_RTC);
        lab.start();
        source.announce(vpnv4(1), asPath(segment(AS_SEQUENCE, 64_500), segment(AS_SET, 64_501)));
        Stream.of(65_000, 64_500, 64_501, 0).forEach(origin -> pe.ask(extraRtc(56, VPNV4, origin, "")));
        assertThat(pe.routes()).isEmpty();
        pe.ask(EXTRA_DEFAULT);
        assertThat(pe.routes()).containsExactly(vpnv4(1));
    }

    @Test
    void aSettingLeavesTheOriginOutOfExtraRtc() {
        LabPeer source = lab.client();
        LabPeer pe = lab.client().speaks(VPNV4, EXTRA_RTC);
        lab.start("[rtc]", "ignore-origin = true");
        source.announce(vpnv4(1), through(64_500), xxcs(X6));
        pe.ask(extraRtc(248, VPNV4, 65_000, X6));
        assertThat(pe.routes()).containsExactly(vpnv4(1));
    }

    @Test
    void aPeerGetsTheUnionOfBothFormsAndItsStaticList() {
        LabPeer source = lab.client();
        LabPeer pe = lab.client("static-membership = ['target:65000:2']").speaks(VPNV4, RTC, EXTRA_RTC);
        lab.start();
        source.announce(vpnv4(1), extended(A));
        source.announce(vpnv4(2), extended(B));
        source.announce(vpnv4(3), xxcs(X6));
        source.announce(vpnv4(4), extended(target(6)), xxcs(xtarget(0, 1)));
        pe.ask(member(A), extraRtc(248, VPNV4, 65_000, X6));
        assertThat(pe.routes()).containsExactlyInAnyOrder(vpnv4(1), vpnv4(2), vpnv4(3));
    }

    @Test
    void extraRtcNeverFiltersMemberships() {
        LabPeer pe = lab.client().speaks(VPNV4, RTC, EXTRA_RTC);
        LabPeer upstream = lab.nonClient().speaks(VPNV4, RTC, EXTRA_RTC);
        lab.start();
        upstream.ask(extraRtc(248, EXTRA_RTC, 64_500, X6), extraRtc(248, RTC, 64_500, X6));
        pe.ask(member(A), extraRtc(56, VPNV4, 65_000, ""));
        assertThat(upstream.memberships()).containsExactlyInAnyOrder(member(A), extraRtc(56, VPNV4, 65_000, ""));
    }

    @Test
    void aRouteFromInsideAConfederationHasTheConfederationAsItsOrigin() {
        LabPeer member = lab.memberAs(65_001);
        LabPeer pe = lab.client().speaks(VPNV4, EXTRA_RTC);
        lab.start(Lab.CONFEDERATION);
        member.announce(vpnv4(1));
        pe.ask(extraRtc(56, VPNV4, 65_000, ""), extraRtc(56, VPNV4, 65_001, ""));
        assertThat(pe.routes()).isEmpty();
        pe.ask(extraRtc(56, VPNV4, 64_999, ""));
        assertThat(pe.routes()).containsExactly(vpnv4(1));
    }

    @Test
    void theTargetsOfOneFormSayNothingInTheOther() {
        LabPeer source = lab.client();
        LabPeer plain = lab.client();
        LabPeer extra = lab.client().speaks(VPNV4, EXTRA_RTC);
        lab.start();
        source.announce(vpnv4(1), extended(A, "0202" + "0000fde8" + "0001"));
        source.announce(vpnv4(2), xxcs(xtarget(0, 1)));
        plain.ask(rtc(32, 65_000, ""));
        extra.ask(extraRtc(104, VPNV4, 65_000, xtarget(0, 1)));
        assertThat(plain.routes()).containsExactly(vpnv4(1));
        assertThat(extra.routes()).containsExactly(vpnv4(2));
    }

    private static void announceTwentyRoutes(LabPeer source) {
        List<String> carried =
                List.of(xxcs(X6), xxcs(xtarget(0, 7)), xxcs(xtarget(0, 4)), xxcs(X6.replace("fde8", "fde9")), "");
        for (AfiSafi family : List.of(VPNV4, VPNV6)) {
            for (int i = 0; i < carried.size(); i++) {
                source.announce(route(family, 65_000, i), carried.get(i));
                source.announce(route(family, 64_500, i), through(64_999, 64_500), carried.get(i));
            }
        }
    }

    private static Nlri route(AfiSafi family, int origin, int index) {
        return family == VPNV4 ? vpnv4(origin + index) : vpnv6(origin + index);
    }
}
