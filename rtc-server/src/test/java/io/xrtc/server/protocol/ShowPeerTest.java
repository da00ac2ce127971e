package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EXTRA_RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.clusters;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Nlri.EXTRA_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.routes;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Nlri.vpnv6;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.xrtc.bgp.testpeer.TcpPeer;
import io.xrtc.server.cli.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a ticket about a PE to its cause: {@code show peers PEER}, {@code show advertised} and {@code show events}. */
class ShowPeerTest {
    /** A Cease, administrative reset, whose text is an escape character and {@code bye}. */
    private static final String GOODBYE = "ff".repeat(16) + "001a03" + "0604" + "041b627965";

    @AutoClose
    private final SocketLab lab = new SocketLab();

    private final Operator operator = new Operator(lab);

    /** Returns a command's lines, with each time and age as {@code T}. */
    private List<String> show(String... arguments) {
        return operator.rtc(("show " + String.join(" ", arguments)).split(" ")).lines().stream()
                .map(line -> line.replaceAll("\\d{4}-\\S+Z|\\b\\d+s\\b", "T"))
                .toList();
    }

    @Test
    void aSessionShowsWhatEachSideOffersAndWhatItCarries() {
        LabPeer pe = lab.client("hold-time = 90", "add-path-receive = true")
                .speaks(VPNV4, VPNV6, RTC)
                .offers(offer -> offer.restartTime = 77);
        LabPeer other = lab.client();
        pe.holdTime = 60;
        lab.start();
        pe.ask(member(A), member(B));
        pe.announce(vpnv6(1), extended(A));
        pe.endOfRib(VPNV6);
        other.announce(routes(0, 3), extended(A));

        assertThat(show("peers", pe.address))
                .containsSubsequence(
                        "127.0.1.1: Established for T",
                        "hold time 60 s (we offer 90 s, it offers 60 s)",
                        "keepalive time 20 s",
                        "restart time 77 s",
                        "vpnv4 0 3 no",
                        "vpnv6 1 0 yes",
                        "rtc 2 1 yes",
                        "multiprotocol vpnv4 yes yes yes",
                        "multiprotocol evpn yes no no",
                        "route-refresh yes yes yes",
                        "add-path receive vpnv4 yes no no",
                        "graceful-restart yes yes yes");
    }

    @Test
    void aFlappingPeIsPointedOutAndKeepsItsReasonsWhileItIsDown() {
        LabPeer pe = lab.client();
        lab.start();
        pe.vanish();
        pe.join();
        lab.settle();
        pe.send(GOODBYE);
        awaitFlaps(pe, 2);
        lab.disconnect(pe);
        assertThat(show("peers")).doesNotContain("What looks wrong: 1");
        pe.join();
        lab.settle();
        pe.send("00".repeat(19));
        awaitFlaps(pe, 3);
        lab.disconnect(pe);

        String[] finding = {
            "127.0.1.1 is flapping: it lost 3 sessions within an hour", operator.next("show peers 127.0.1.1")
        };
        assertThat(show("peers")).endsWith(finding);
        assertThat(operator.rtc("audit").lines()).containsSequence(finding);
        assertThat(show("peers", pe.address))
                .containsSubsequence(
                        "127.0.1.1: Active for T",
                        "flaps 3",
                        "notification sent Message header error, connection not synchronized (1/1), at T",
                        "notification received Cease, administrative reset (6/4) \"\\u001bbye\", at T",
                        "T T the peer closed the connection",
                        "T T received Cease, administrative reset (6/4) \"\\u001bbye\"",
                        "multiprotocol vpnv4 yes yes -");
    }

    @Test
    void everySuggestedCommandNamesTheServerThatWasAsked(@TempDir Path directory) throws IOException {
        LabPeer pe = lab.client();
        lab.start();
        Path token = Files.writeString(directory.resolve("it's a token"), "0123456789abcdef");
        String api = " --api " + operator.api();

        assertThat(operator.rtc("show", "peers", "10.9.9.9", "--token-file", token.toString())
                        .err())
                .contains("\"rtc show peers" + api + " --token-file '" + directory + "/it'\\''s a token'\"");
        assertThat(operator.rtc("explain", pe.address, "10.9.9.9").err())
                .contains("\"rtc show advertised PE" + api + "\"");
        assertThat(operator.rtc("drain").out()).contains("\"rtc undrain" + api + "\"");
        assertThat(operator.rtc("shutdown", pe.address).out()).contains("\"rtc enable 127.0.1.1" + api + "\"");
        assertThat(operator.rtc("reset", pe.address).err()).contains("\"rtc enable 127.0.1.1" + api + "\"");
    }

    @Test
    void dropsAreCountedByCauseAndOutlastTheSessionThatALimitEnds() {
        LabPeer pe = lab.client(
                "max-routes = 5",
                "policy-in = [{name = 'embargo', match = 'target:65000:2', action = 'reject'}]",
                "memberships-in = [{name = 'closed', action = 'reject'}]");
        lab.start();
        pe.announce(routes(0, 3), extended(B));
        pe.announce(routes(0, 4), extended(A), clusters(Lab.ROUTER_ID));
        pe.ask(member(A));
        pe.announce(routes(0, 5), extended(A));
        assertThat(show("peers")).contains("127.0.1.1 sends 5 routes, and its max-routes is 5");
        pe.announce(routes(5, 7), extended(A));

        assertThat(show("peers", pe.address))
                .contains("routes 2 max-routes max-routes is 5", operator.next("reset 127.0.1.1"))
                .anyMatch(line -> line.matches("routes 4 loop .*(?i:cluster).*"))
                .anyMatch(line -> line.matches("routes 3 policy .*embargo.*"))
                .anyMatch(line -> line.matches("memberships 1 policy .*closed.*"));
    }

    @Test
    void aMemberOfARangeIsShownBeforeItConnectsAndWithTheOpenThatWasRefused() {
        lab.client().late().range = "127.0.1.0/24";
        lab.start();
        assertThat(show("peers", "127.0.1.9"))
                .contains("127.0.1.9: Active for T", "neighbor 127.0.1.0/24, passive", "route-refresh yes - -");

        try (var stranger = new TcpPeer("127.0.1.9", 65_009, lab.server().bgpAddress())) {
            stranger.capabilities.raw = "4903017800" + "c80100";
            stranger.connect().send(stranger.openMessage());
            stranger.awaitNotification();
        }

        await().untilAsserted(() -> assertThat(show("peers", "127.0.1.9"))
                .contains("route-refresh yes yes -", "hostname no yes -", "capability-200 no yes -")
                .anyMatch(line -> line.startsWith("last error the peer is in AS 65009, but the config says 65000")));
    }

    @Test
    void aNameThatIsNoPeerIsRefusedWithOneThatIs() {
        lab.client("description = 'berlin'");
        lab.start();

        for (String command : List.of("peers", "advertised", "events")) {
            Outcome byName = operator.rtc("show", command, "berlim");
            assertThat(byName.status()).isEqualTo(2);
            assertThat(byName.err()).contains("\"berlim\"", "did you mean \"127.0.1.1\"");
        }
        assertThat(operator.rtc("show", "peers", "127.0.1.11").err()).contains("there is no peer 127.0.1.11");
    }

    @Test
    void eachAdvertisedMembershipNamesItsAskersOrItsSetting() {
        LabPeer pe = lab.client();
        LabPeer second = lab.client("static-membership = ['target:65000:2', 'target:65000:3']");
        LabPeer learned = lab.nonClient();
        LabPeer aggregated = lab.nonClient("aggregate = true");
        LabPeer listed = lab.client("advertise = ['target:65000:9']");
        LabPeer targets = lab.client("advertise = 'targets'");
        lab.start();
        pe.ask(member(B));
        second.announce(vpnv4(1), extended(target(7)));

        assertThat(show("advertised", pe.address))
                .containsExactly(
                        "FORM MEMBERSHIP ASKED BY WHY",
                        "rtc rtc default - we ask for all its routes (advertise = \"default\")");
        assertThat(show("advertised", learned.address))
                .endsWith(
                        "rtc origin 65000 target:65000:2 127.0.1.1 127.0.1.2 a peer asks for it (advertise = \"learned\")",
                        "rtc origin 65000 target:65000:3 127.0.1.2 a peer asks for it (advertise = \"learned\")");
        assertThat(show("advertised", aggregated.address))
                .anyMatch(line -> line.matches(".*target:65000:2-3 .*127.0.1.2 it covers longer entries.*"));
        assertThat(show("advertised", listed.address))
                .endsWith("rtc origin 65000 target:65000:9 - it is in the list of advertise");
        await().untilAsserted(() -> assertThat(show("advertised", targets.address))
                .anyMatch(line -> line.contains("target:65000:3 127.0.1.2 a peer asks for it"))
                .anyMatch(line -> line.contains("target:65000:7 - a route that we hold carries it")));
    }

    @Test
    void aDefaultThatStandsForOtherDemandSaysWhose() {
        LabPeer otherForm = lab.client().speaks(VPNV4, EXTRA_RTC);
        LabPeer unfiltered = lab.client().speaks(VPNV4).late();
        LabPeer upper = lab.nonClient();
        lab.start();
        assertThat(show("advertised", upper.address).get(0)).contains("leave none");
        assertThat(show("advertised", unfiltered.address).get(0)).endsWith("it has no session.");

        unfiltered.join();
        assertThat(show("advertised", upper.address))
                .endsWith("rtc rtc default 127.0.1.2 a peer is not filtered, and so needs every route");
        assertThat(show("advertised", unfiltered.address).get(0)).contains("neither rtc nor extra-rtc");

        unfiltered.vanish();
        otherForm.ask(EXTRA_DEFAULT);
        assertThat(show("advertised", upper.address))
                .endsWith("rtc rtc default 127.0.1.1 it stands for entries of extra-rtc, which the session lacks");
    }

    @Test
    void theEventsTellWhatHappenedInOrder(@TempDir Path directory) throws IOException {
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start(TargetLimitTest.limit("target:65000:1", 1));
        pe.announce(routes(0, 2), extended(A));
        operator.edit(directory).reload();
        operator.rtc("drain");
        pe.vanish();

        assertThat(show("events"))
                .containsExactly(
                        "TIME PEER EVENT DETAIL",
                        "T 127.0.1.1 session-up AS 65000, families vpnv4 mcast-vpnv6",
                        "T 127.0.1.1 limit target:65000:1 nears its limit of 1 route",
                        "T 127.0.1.1 limit routes are refused, as target:65000:1 is at its limit of 1 route",
                        "T - reload 0 neighbors added, 0 removed, 0 changed; 0 sessions reset, 0 updated",
                        "T - operator drained all peers",
                        "T 127.0.1.1 session-down the peer closed the connection");
        assertThat(show("events", pe.address, "--limit=2"))
                .hasSize(3)
                .noneMatch(line -> line.contains("operator"))
                .last()
                .asString()
                .contains("session-down");
    }

    private void awaitFlaps(LabPeer pe, long flaps) {
        await().until(() ->
                lab.sessions().status(pe.inetAddress()).orElseThrow().history().sessionsLost() == flaps);
    }
}
