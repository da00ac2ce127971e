package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Nlri.RTC_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.routes;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.server.protocol.TargetLimitTest.limit;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.cli.Outcome;
import io.xrtc.server.query.Finding;
import io.xrtc.server.query.VpnQuery;
import io.xrtc.server.query.VpnView;
import io.xrtc.server.query.VpnView.VpnReceiver;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From a ticket about a VPN to its cause. */
class ShowVpnTest {
    private static final String VPN = target(120);
    private static final String NAME = "target:65000:120";

    @AutoClose
    private final SocketLab lab = new SocketLab();

    private final Operator operator = new Operator(lab);
    private final LabPeer one = lab.client("description = \"hub\\u001b[2J\"");
    private final LabPeer two = lab.client();
    private final LabPeer three = lab.client();

    /** Two sites, with two routes each. */
    private void start(String... settings) {
        lab.start(settings);
        one.ask(member(VPN));
        one.announce(routes(0, 2), extended(VPN));
        two.ask(member(VPN));
        two.announce(routes(2, 4), extended(VPN));
        lab.settle();
    }

    private VpnView view(String target) {
        lab.settle();
        return VpnQuery.view(lab.sessions(), operator.routing, target, 100);
    }

    private List<String> kinds(String target) {
        return view(target).findings().items().stream().map(Finding::kind).toList();
    }

    @Test
    void aSoundVpnListsBothSidesAndNoFinding() {
        lab.client().speaks(VPNV4);
        start();
        three.ask(RTC_DEFAULT);

        assertThat(operator.rtc("show", "vpn", "RT:65000:120").lines())
                .containsExactly(
                        "target:65000:120: 4 routes",
                        "",
                        "Peers that export it: 2",
                        "PEER FAMILIES SENDS BEST REFUSED DESCRIPTION",
                        "127.0.1.1 vpnv4 2 2 0 hub\\u001b[2J",
                        "127.0.1.2 vpnv4 2 2 0",
                        "",
                        "Peers that import it: 4",
                        "PEER BY GETS LACKS DESCRIPTION",
                        "127.0.1.1 origin 65000 target:65000:120 2 0 hub\\u001b[2J",
                        "127.0.1.2 origin 65000 target:65000:120 2 0",
                        "127.0.1.3 rtc default 4 0",
                        "127.0.1.4 (not filtered) 4 0",
                        "",
                        "What looks wrong: none");
        assertThat(view("target:65000:100-199").routes()).isEqualTo(4);
        assertThat(operator.rtc("audit").out()).doesNotContain("What looks wrong");
    }

    @ParameterizedTest
    @CsvSource({"210, 120", "1200, 120", "12, 120", "130, 120", "102, 102"})
    void aMistypedImportIsNamedFromEitherSpellingAndByTheAudit(int imported, int exported) {
        start();
        three.ask(member(target(imported)));
        three.announce(vpnv4(9), extended(target(exported)));
        String finding = "127.0.1.3 imports target:65000:" + imported + ", which no other peer exports;"
                + " it may mean target:65000:120, exported by 127.0.1.1, 127.0.1.2";

        assertThat(operator.rtc("show", "vpn", NAME).lines()).contains(finding);
        assertThat(operator.rtc("show", "vpn", "65000:" + imported).lines()).contains(finding);
        assertThat(operator.rtc("audit").lines()).startsWith("What looks wrong: 1", finding);
    }

    @Test
    void vpnsThatAreNumberedInARowAreNoTypos() {
        start();
        for (int number = 121; number <= 129; number++) {
            three.ask(member(target(number)));
            three.announce(vpnv4(number), extended(target(number)));
        }

        assertThat(kinds(NAME)).isEmpty();
        assertThat(kinds("target:65000:121")).containsExactly("not-imported");
        assertThat(operator.rtc("audit").out()).doesNotContain("What looks wrong");
    }

    @Test
    void aMistypedExportAndEachMissingSideAreNamed() {
        start();
        three.ask(member(VPN), member(target(7777)));
        three.announce(vpnv4(9), extended(target(210)));
        three.announce(vpnv4(10), extended(target(555)));
        one.announce(vpnv4(11), extended(target(555)));
        one.ask(member(target(555)));

        assertThat(operator.rtc("show", "vpn", NAME).lines())
                .contains("127.0.1.3 imports target:65000:120 but exports target:65000:210, which no peer imports");
        assertThat(kinds("target:65000:210")).containsExactly("not-imported");
        assertThat(kinds("target:65000:7777")).containsExactly("not-exported");
        assertThat(kinds("target:65000:555")).containsExactly("export-only");
        assertThat(operator.rtc("show", "vpn", "target:65001:120").lines())
                .contains("no peer that is up exports or imports target:65001:120; similar and in use: " + NAME);
    }

    @Test
    void aLeakIsNamedWithoutAnyLimit() {
        start();
        three.ask(member(VPN));
        three.announce(routes(10, 110), extended(VPN));
        three.announce(new Nlri(VPNV4, "58" + Nlri.LABEL + Nlri.RD), extended(VPN));
        String leak =
                "127.0.1.3 may leak: it sends 101 of the 105 routes of " + NAME + ", where the usual sender has 2";

        assertThat(operator.rtc("show", "vpn", NAME).lines())
                .containsSubsequence(leak, "127.0.1.3 sends a default route, 65000:1:0.0.0.0/0");
        List<String> audit = operator.rtc("audit").lines();
        assertThat(audit.get(1)).isEqualTo(leak);
        assertThat(Outcome.of(audit.get(2).replace("next: rtc ", "").split(" ")).lines())
                .filteredOn(line -> line.contains("65000:1:"))
                .hasSize(101);
    }

    @Test
    void aLeakIntoAFullVpnIsNamedByThePeersAndTheVpn() {
        start(limit(NAME, 4));
        three.announce(routes(10, 60), extended(VPN));

        assertThat(operator.rtc("show", "peers").lines())
                .endsWith(
                        "127.0.1.3 sends 50 routes that the limit of " + NAME + " refuses",
                        operator.next("show vpn " + NAME));
        assertThat(operator.rtc("show", "vpn", NAME).lines())
                .containsSubsequence(
                        NAME + ": 4 routes; its limit is 4",
                        "127.0.1.3 - 0 0 50",
                        NAME + " has 4 routes, and its limit is 4, which refuses 50 routes from 127.0.1.3");
    }

    @Test
    void hiddenAndWithheldRoutesLeadToExplain() {
        LabPeer withoutFamily = lab.client().speaks(VPNV6, RTC);
        start();
        withoutFamily.ask(member(VPN));
        three.announce(vpnv4(0), extended(target(999)), localPref(200));

        List<Finding> findings = view(NAME).findings().items();
        assertThat(findings.stream().map(each -> each.kind() + " " + each.peer()))
                .containsExactly("hidden 127.0.1.2", "withheld 127.0.1.4");
        assertThat(findings.get(0).command()).isEqualTo("rtc explain 127.0.1.2 65000:1:10.0.0.0/32");
    }

    @Test
    void eachPeerGetsAsManyAsItReallyHolds() {
        List<LabPeer> importers = List.of(
                lab.client(),
                lab.nonClient(),
                lab.client("best-per-filter = true"),
                lab.client("[[neighbor.policy-out]]", "prefixes = '10.0.0.0/28 le 32'", "action = 'reject'"));
        List<LabPeer> sources = List.of(one, two, lab.nonClient());
        lab.start();
        importers.forEach(pe -> pe.ask(member(VPN)));
        var random = new Random(1);
        for (int i = 0; i < 120; i++) {
            String target = random.nextInt(3) == 0 ? target(999) : VPN;
            sources.get(random.nextInt(3)).announce(vpnv4(random.nextInt(50)), extended(target), localPref(i));
        }

        Map<String, Long> held = importers.stream().collect(Collectors.toMap(pe -> pe.address, pe ->
                (long) pe.routes().size()));
        assertThat(held.values()).doesNotHaveDuplicates();
        assertThat(view(NAME).receivers().items().stream()
                        .collect(Collectors.toMap(VpnReceiver::peer, VpnReceiver::routes)))
                .isEqualTo(held);
    }

    @ParameterizedTest
    @CsvSource({
        "traget:65000:120, did you mean \"target:65000:120\"",
        "origin:65000:120, is no Route Target",
        "blue, target:65000:1",
        "'', target:65000:1"
    })
    void textThatIsNoTargetIsRefusedWithOneThatIs(String text, String mend) {
        lab.start();
        Outcome refused = operator.rtc("show", "vpn", text);

        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains(text, mend);
    }
}
