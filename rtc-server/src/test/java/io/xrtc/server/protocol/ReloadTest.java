package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Attributes.xxcs;
import static io.xrtc.bgp.testpeer.Nlri.RTC_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.rtc;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.config.Config;
import io.xrtc.server.control.ManualRefresh;
import io.xrtc.server.control.ReloadPlan;
import io.xrtc.server.control.ReloadPreview;
import io.xrtc.server.control.Reloader;
import io.xrtc.server.query.RouteDelta;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A reload changes what it must, in sessions that stay up wherever they can. */
class ReloadTest {
    private static final String CLIENT = "route-reflector-client = true\n";
    private static final String REJECT_A = "match = ['target:65000:1']\naction = 'reject'\n";

    /** Settings that a session can move between, in any order. */
    private static final List<String> SOFT = List.of(
            "",
            "description = 'moved'\nmax-routes = 100\nmax-memberships = 100",
            "static-membership = ['target:65000:1', 'target:65000:3']",
            "static-membership = ['vpnv4 xtarget:as:65000:3']",
            "static-membership = []",
            "xxc-mode = 'strict'",
            "advertise = 'learned'",
            "advertise = 'learned'\naggregate = true",
            "advertise = ['target:65000:*']",
            "advertise = 'learned'\n[[neighbor.memberships-out]]\nwithin = ['target:65000:2']\naction = 'reject'",
            "[[neighbor.memberships-in]]\nwithin = ['target:65000:1']\naction = 'reject'",
            "[[neighbor.policy-in]]\n" + REJECT_A,
            "[[neighbor.policy-out]]\n" + REJECT_A,
            "[[neighbor.policy-out]]\nadd = ['community:65000:7']");

    @TempDir
    Path directory;

    @AutoClose
    private final SocketLab lab = new SocketLab();

    private final Operator operator = new Operator(lab);

    /** Three PEs, each of which exports all VPNs. Two import two of them; the last has neither RTC nor XXCs. */
    private static List<LabPeer> network(Lab lab, List<String> settings) {
        List<LabPeer> pes = settings.stream().map(lab::client).toList();
        pes.get(2).speaks(VPNV4).offers(offer -> offer.xxc = false);
        lab.start();
        pes.forEach(pe -> speak(pes, pe));
        return pes;
    }

    private static void speak(List<LabPeer> pes, LabPeer pe) {
        int number = pes.indexOf(pe);
        // Each has its own origin, as what merges would otherwise depend on who asked first.
        long origin = 64_500 + number;
        if (pe.capabilities.families.contains(RTC)) {
            pe.ask(rtc(96, origin, target(1 + number)), rtc(96, origin, target(2 + number)));
        }
        pe.announce(vpnv4(10 * number + 4), xxcs(xtarget(0, 3)));
        IntStream.rangeClosed(1, 3).forEach(vpn -> pe.announce(vpnv4(10 * number + vpn), extended(target(vpn))));
    }

    private static List<Map<Nlri, List<String>>> holdings(List<LabPeer> pes) {
        return pes.stream()
                .map(pe -> Stream.concat(pe.routes().stream(), pe.memberships().stream())
                        .collect(Collectors.toMap(
                                nlri -> nlri,
                                nlri -> nlri.family() == RTC ? List.<String>of() : pe.attributesOf(nlri))))
                .toList();
    }

    @Test
    void afterAnyReloadInPlaceEveryPeerHoldsWhatAFreshStartWouldGiveIt() throws IOException {
        var random = new Random(1);
        List<LabPeer> pes = network(lab, List.of("", "", ""));
        for (int round = 0; round < 120; round++) {
            List<String> settings = pes.stream()
                    .map(pe -> SOFT.get(random.nextInt(SOFT.size())))
                    .toList();
            IntStream.range(0, 3).forEach(i -> pes.get(i).settings = CLIENT + settings.get(i));
            List<List<Nlri>> before = pes.stream().map(LabPeer::routes).toList();
            lab.forgetNews();
            Reloader reloader = operator.edit(directory);
            ReloadPreview preview = reloader.preview(Optional.empty());

            assertThat(reloader.reload())
                    .isEqualTo(preview.plan())
                    .extracting(ReloadPlan::reset)
                    .isEqualTo(List.of());
            lab.stir();
            List<LabPeer> asked = pes.stream()
                    .filter(pe -> pe.news().stream().anyMatch(each -> each.startsWith("Refresh")))
                    .toList();
            asked.forEach(pe -> speak(pes, pe));

            assertThat(pes).allMatch(pe -> pe.notification() == null);
            assertThat(asked.stream().map(pe -> pe.address)).containsExactlyElementsOf(preview.uncounted());
            if (asked.isEmpty()) {
                assertThat(IntStream.range(0, 3).mapToObj(i -> Operator.moved(pes.get(i), before.get(i))))
                        .filteredOn(move -> move.announced() + move.withdrawn() > 0)
                        .containsExactlyElementsOf(preview.moves());
            }
            try (var fresh = new ClockLab()) {
                assertThat(holdings(pes)).as("%s", settings).isEqualTo(holdings(network(fresh, settings)));
            }
        }
    }

    @Test
    void aFirstStaticListWithdrawsOnlyWhatItLeavesOut() throws IOException {
        LabPeer legacy = network(lab, List.of("", "", "")).get(2);
        List<Nlri> before = legacy.routes();
        lab.forgetNews();
        legacy.settings = CLIENT + "static-membership = ['target:65000:1']";
        operator.edit(directory).reload();
        lab.stir();

        assertThat(legacy.routes()).containsExactlyInAnyOrder(vpnv4(1), vpnv4(11));
        assertThat(legacy.news())
                .containsExactlyInAnyOrderElementsOf(before.stream()
                        .filter(route -> !legacy.routes().contains(route))
                        .map(Nlri::withdrawn)
                        .toList());
    }

    @Test
    void aFileThatSaysTheSameOnOtherLinesMovesNothing() throws IOException {
        List<LabPeer> pes = network(
                lab, List.of("", "[[neighbor.policy-in]]\n" + REJECT_A, "[[neighbor.policy-out]]\n" + REJECT_A));
        lab.forgetNews();
        pes.get(0).settings += "\n# a remark\n\n";

        assertThat(operator.edit(directory).reload())
                .isEqualTo(new ReloadPlan(List.of(), List.of(), List.of(), List.of(), List.of()));
        lab.stir();
        assertThat(pes).allMatch(pe -> pe.news().isEmpty());
    }

    @ParameterizedTest
    @ValueSource(strings = {CLIENT + "hold-time = 30", CLIENT + "add-path = false", ""})
    void onlyTheSessionThatCannotGoOnIsReset(String settings) throws IOException {
        List<LabPeer> pes = network(lab, List.of("", "", ""));
        pes.get(0).settings = settings;
        pes.get(1).settings = CLIENT + "description = 'renamed'";

        ReloadPlan plan = operator.edit(directory).reload();
        lab.stir();

        assertThat(plan.reset()).containsExactly(pes.get(0).address);
        assertThat(plan.updated()).containsExactly(pes.get(1).address);
        assertThat(pes).extracting(LabPeer::notification).containsExactly("0606", null, null);
    }

    @Test
    void aRemovedNeighborsRoutesGoUnlessAnotherPathTakesOver() throws IOException {
        List<LabPeer> pes = network(lab, List.of("", "", ""));
        pes.get(2).announce(vpnv4(2), extended(B), localPref(50));
        List<Nlri> before = pes.get(1).routes();
        long held = pes.get(0).routes().size();
        String address = pes.get(0).address;
        pes.get(0).address = "127.0.1.99";
        Reloader reloader = operator.edit(directory);
        pes.get(0).address = address;

        ReloadPreview preview = reloader.preview(Optional.empty());
        ReloadPlan plan = reloader.reload();
        lab.stir();

        assertThat(plan)
                .returns(List.of("127.0.1.99"), ReloadPlan::added)
                .returns(List.of(address), ReloadPlan::removed);
        assertThat(pes.get(0).notification()).isEqualTo("0603");
        assertThat(pes.get(1).routes()).contains(vpnv4(2)).doesNotContain(vpnv4(3));
        assertThat(preview.moves()).contains(new RouteDelta(address, 0, held), Operator.moved(pes.get(1), before));
    }

    @Test
    void aNeighborThatIsRemovedWhileItRestartsIsNotWaitedFor() throws IOException {
        LabPeer source = lab.client().offers(offer -> offer.restartTime = 4000);
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        source.announce(vpnv4(1), extended(A));
        source.vanish();
        assertThat(pe.routes()).hasSize(1);

        source.address = "127.0.1.99";
        operator.edit(directory).reload();
        lab.stir();
        assertThat(pe.routes()).isEmpty();
    }

    @Test
    void aLowerLimitHoldsFromTheNextUpdate() throws IOException {
        LabPeer pe = network(lab, List.of("", "", "")).get(0);
        pe.settings = CLIENT + "max-routes = 3";
        operator.edit(directory).reload();
        pe.announce(vpnv4(99), extended(A));

        assertThat(pe.notification()).startsWith("0601");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            192.0.2.254 | 192.0.2.253                      | a change of router-id needs a restart
            [api]       | rtc.ignore-origin = true¶[api]   | a change of [rtc] needs a restart
            [api]       | max-sesions = 5¶[api]            | did you mean "max-sessions"?
            """)
    void aBadReloadLeavesTheRunningConfigWhole(String old, String edit, String error) throws IOException {
        List<LabPeer> pes = network(lab, List.of("", "", ""));
        Config running = operator.server().sessions().config();
        lab.forgetNews();
        pes.get(0).settings = CLIENT + "hold-time = 30";
        pes.get(1).settings = CLIENT + "static-membership = ['target:65000:1']";
        Reloader reloader = operator.edit(directory);
        Files.writeString(directory.resolve("lab.toml"), lab.toml().replace(old, edit.replace('¶', '\n')));

        assertThatThrownBy(reloader::reload).hasMessageEndingWith(error);
        lab.stir();
        assertThat(operator.server().sessions().config()).isSameAs(running);
        assertThat(pes).allMatch(pe -> pe.notification() == null && pe.news().isEmpty());
    }

    @Test
    void aRefreshGoesEitherWayAndKeepsTheSession() {
        LabPeer pe = network(lab, List.of("", "", "")).get(0);
        lab.forgetNews();
        CodePoints codePoints = lab.config().codePoints();

        ManualRefresh.perform(operator.routing, codePoints, pe.inetAddress(), true, false);
        lab.stir();
        assertThat(pe.news()).contains("Refresh VPNV4", "Refresh RTC").allMatch(each -> each.startsWith("Refresh"));

        ManualRefresh.perform(operator.routing, codePoints, pe.inetAddress(), false, true);
        lab.stir();
        assertThat(pe.news())
                .containsAll(pe.routes().stream().map(Nlri::announced).toList())
                .contains(RTC_DEFAULT.announced(), VPNV4.refreshEnds())
                .noneMatch(each -> each.startsWith("Refresh"));
    }
}
