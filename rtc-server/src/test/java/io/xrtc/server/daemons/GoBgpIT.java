package io.xrtc.server.daemons;

import static io.xrtc.bgp.testpeer.Octets.hex;
import static io.xrtc.bgp.testpeer.PeerCapabilities.multiprotocol;
import static io.xrtc.server.daemons.GoBgp.Neighbor.awaited;
import static io.xrtc.server.daemons.GoBgp.Neighbor.dialed;
import static io.xrtc.server.daemons.InteropLab.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** GoBGP in each role, with VPNv4, VPNv6 and EVPN. What it gets is read from its Adj-RIB-In, before any import. */
class GoBgpIT {
    private static final String US = "127.0.0.1";
    private static final String SOCKET = "127.0.1.9";
    private static final String WHOLE_TARGETS = "asn = 65000\nwhole-targets-only = true";
    private static final String CLIENT = "asn = 65000\nroute-reflector-client = true\n";

    /** GoBGP 3.10 crashes if a VRF is deleted while it holds the default membership, so such a PE is told a list. */
    private static final String LISTED = "advertise = ['65000:1', '65000:2', '65000:3', '65000:4']";

    @RegisterExtension
    final InteropLab lab = new InteropLab();

    /** We dial, since GoBGP is slow to. */
    private static String neighbor(String address, String keys) {
        return """
                [[neighbor]]
                address = "%s"
                local-address = "127.0.0.1"
                port = 1790
                connect-retry = 1
                %s
                """.formatted(address, keys);
    }

    private GoBgp pe(int number, Vrf... vrfs) throws Exception {
        var pe = new GoBgp(lab, "127.0.1." + number, awaited(US));
        pe.add(vrfs);
        return pe;
    }

    @Test
    void eachPeGetsExactlyItsVpnsAsVrfsComeAndGo() throws Exception {
        addAndDeleteVrfs(LISTED, Vrf.ROUTES);
    }

    @Test
    void pesThatAreToldWhatTheOthersAskForSendNothingToSpare() throws Exception {
        addAndDeleteVrfs("advertise = 'learned'\nwhole-targets-only = true", 0);
    }

    @Test
    void aPeThatHoldsTheDefaultSurvivesAReloadToTargets() throws Exception {
        GoBgp one = pe(1, new Vrf(1, 1), new Vrf(1, 2));
        GoBgp two = pe(2, new Vrf(2, 1));
        String keys = CLIENT + "advertise = 'default'";
        Xrtc reflector = Xrtc.serve(lab, neighbor(one.address, keys) + neighbor(two.address, keys));
        one.awaitFrom(US, new Vrf(2, 1));
        two.awaitFrom(US, new Vrf(1, 1));

        reflector.reload("'default'", "'targets'");
        eventually(
                () -> assertThat(one.membershipsFrom(US)).containsExactlyInAnyOrder("65000:65000:1", "65000:65000:2"));
        one.delete(new Vrf(1, 2));
        eventually(() -> assertThat(two.membershipsFrom(US)).containsExactly("65000:65000:1"));
        one.awaitFrom(US, new Vrf(2, 1));
        two.awaitFrom(US, new Vrf(1, 1));
    }

    @Test
    void underTargetsAnotherAsSendsWhatItImportsAndEveryKindOfTargetIsRead() throws Exception {
        var outside = new GoBgp(lab, "127.0.2.2", 65001, awaited(US));
        outside.add(new Vrf(2, 1), new Vrf(2, 2));
        outside.announceSegment(new Vrf(2, 1), "00:00:5e:00:53:01");
        String listed = "passive = true\nstatic-membership = ['0x060200005e005301', '0x0102c00002010001',"
                + " '0x0202000100000001', '0x0a02000000000064', '0x4302000000000001']";
        Xrtc reflector = Xrtc.serve(
                lab,
                neighbor(outside.address, "asn = 65001\nadvertise = 'targets'") + neighbor(SOCKET, CLIENT + listed));
        reflector.awaitPeer(outside.address, "received", 2 * Vrf.ROUTES);

        lab.closeLater(reflector.connect(SOCKET, 65000, ""));
        reflector.awaitPeer(outside.address, "received", 2 * Vrf.ROUTES + 1);
        outside.delete(new Vrf(2, 2));
        reflector.awaitPeer(outside.address, "received", Vrf.ROUTES + 1);
        eventually(() -> assertThat(outside.membershipsFrom(US))
                .contains("65000:65000:1")
                .hasSize(6));
        assertThat(reflector.log()).doesNotContain("ERROR", "may lack routes");
    }

    private void addAndDeleteVrfs(String advertise, int spared) throws Exception {
        GoBgp one = pe(1);
        GoBgp two = pe(2);
        Xrtc reflector =
                Xrtc.serve(lab, neighbor(one.address, CLIENT + advertise) + neighbor(two.address, CLIENT + advertise));

        one.add(new Vrf(1, 1), new Vrf(1, 2));
        two.add(new Vrf(2, 1), new Vrf(2, 3));
        for (GoBgp pe : List.of(one, two)) {
            reflector.awaitPeer(pe.address, "received", Vrf.ROUTES + spared);
            reflector.awaitPeer(pe.address, "spared", spared);
        }
        one.awaitFrom(US, new Vrf(2, 1));
        two.awaitFrom(US, new Vrf(1, 1));

        two.add(new Vrf(2, 2));
        one.awaitFrom(US, new Vrf(2, 1), new Vrf(2, 2));
        two.awaitFrom(US, new Vrf(1, 1), new Vrf(1, 2));

        one.delete(new Vrf(1, 1));
        one.awaitFrom(US, new Vrf(2, 2));
        two.awaitFrom(US, new Vrf(1, 2));

        two.delete(new Vrf(2, 2));
        one.awaitFrom(US);
        two.awaitFrom(US);
        assertThat(reflector.filter(one.address, "community")).containsExactly("target:65000:2");
        assertThat(reflector.log()).doesNotContain("WARN", "ERROR");
    }

    @Test
    void aReflectorAboveUsAndWeExchangeWhatOurClientsAskFor() throws Exception {
        var above = new GoBgp(
                lab, "127.0.0.2", awaited(US).asClient(), awaited("127.0.2.2").asClient());
        var far = new GoBgp(lab, "127.0.2.2", dialed(above.address));
        far.add(new Vrf(2, 1), new Vrf(2, 2), new Vrf(2, 3));
        GoBgp near = pe(1, new Vrf(1, 1), new Vrf(1, 4));
        Xrtc reflector = Xrtc.serve(
                lab,
                neighbor(near.address, CLIENT + LISTED)
                        + neighbor(above.address, WHOLE_TARGETS)
                        + neighbor(SOCKET, CLIENT + "passive = true\nstatic-membership = '65000:2'"));

        near.awaitFrom(US, new Vrf(2, 1));
        far.awaitFrom(above.address, new Vrf(1, 1));
        above.awaitFrom(US, new Vrf(1, 1));
        reflector.awaitPeer(above.address, "received", Vrf.ROUTES);
        eventually(() ->
                assertThat(above.membershipsFrom(US)).containsExactlyInAnyOrder("65000:65000:1", "65000:65000:4"));

        var withoutRtc = reflector.connect(SOCKET, 65000, "");
        withoutRtc.awaitRoute(new Vrf(2, 2).vpnv4Nlri());
        near.delete(new Vrf(1, 1));
        far.awaitFrom(above.address);
        eventually(() ->
                assertThat(above.membershipsFrom(US)).containsExactlyInAnyOrder("65000:65000:2", "65000:65000:4"));
        reflector.awaitPeer(above.address, "received", Vrf.ROUTES);
    }

    /** GoBGP 3.10 crashes on a default membership that comes twice, or beside any other. */
    @Test
    void forWholeTargetsOnlyARangeBecomesADefaultThatStandsAlone() throws Exception {
        var above = new GoBgp(lab, "127.0.0.2", awaited(US).asClient());
        above.add(new Vrf(2, 1), new Vrf(2, 2), new Vrf(2, 3));
        GoBgp near = pe(1, new Vrf(1, 1));
        Xrtc reflector = Xrtc.serve(
                lab,
                neighbor(near.address, CLIENT)
                        + neighbor(above.address, WHOLE_TARGETS)
                        + neighbor(SOCKET, CLIENT + "passive = true"));
        near.awaitFrom(US, new Vrf(2, 1));
        assertThat(above.membershipsFrom(US)).containsExactly("65000:65000:1");

        try (var wide = reflector.connect(SOCKET, 65000, multiprotocol(AfiSafi.RTC))) {
            wide.ask(new Nlri(AfiSafi.RTC, hex("40 0000fde8 0002fde8")));
            wide.endOfRib(AfiSafi.RTC);
            wide.awaitRoute(new Vrf(2, 3).vpnv4Nlri());
        }
        reflector.awaitPeer(SOCKET, "entries", 0);
        near.add(new Vrf(1, 2));

        near.awaitFrom(US, new Vrf(2, 1), new Vrf(2, 2));
        above.awaitFrom(US, new Vrf(1, 1), new Vrf(1, 2));
        assertThat(above.membershipsFrom(US)).containsExactly("0:default");
    }

    @Test
    void anotherAsAndWeExchangeOnlyTheVpnsThatBothHave() throws Exception {
        var outside = new GoBgp(lab, "127.0.2.2", 65001, awaited(US));
        outside.add(new Vrf(2, 1), new Vrf(2, 2));
        var shared = new Vrf(1, 1);
        GoBgp pe = pe(1, shared, new Vrf(1, 3));
        Xrtc reflector = Xrtc.serve(
                lab,
                neighbor(pe.address, CLIENT + LISTED)
                        + neighbor(outside.address, "asn = 65001\nwhole-targets-only = true"));

        reflector.awaitPeer(outside.address, "spared", Vrf.ROUTES);
        outside.awaitFrom(US, shared);
        pe.awaitFrom(US, new Vrf(2, 1));
        reflector.awaitPeer(outside.address, "received", Vrf.ROUTES);
        assertThat(outside.attribute(US, shared.vpnv4(), 2).findValue("asns")).hasToString("[65000]");
        assertThat(outside.attribute(US, shared.vpnv4(), 14).get("nexthop").asText())
                .isEqualTo(shared.nextHop());

        pe.add(new Vrf(1, 2));
        pe.delete(shared);
        pe.awaitFrom(US, new Vrf(2, 2));
        outside.awaitFrom(US, new Vrf(1, 2));
        reflector.awaitPeer(outside.address, "received", Vrf.ROUTES);
    }

    @Test
    void aPeThatRestartsGracefullyCausesNoUpdateButForWhatItLost() throws Exception {
        GoBgp steady = pe(1, new Vrf(1, 1), new Vrf(1, 2));
        var restarting = new GoBgp(lab, "127.0.1.2", awaited(US).gracefully());
        restarting.add(new Vrf(2, 1), new Vrf(2, 2));
        restarting.enable(US);
        // A restarted GoBGP sends nothing, not even its memberships, until it has our End-of-RIB.
        Xrtc reflector = Xrtc.serve(lab, neighbor(steady.address, CLIENT) + neighbor(restarting.address, CLIENT));
        steady.awaitFrom(US, new Vrf(2, 1), new Vrf(2, 2));
        restarting.awaitFrom(US, new Vrf(1, 1), new Vrf(1, 2));
        int updates = steady.messagesFrom(US, "update");

        restart(restarting, reflector, new Vrf(2, 1), new Vrf(2, 2));
        restarting.awaitFrom(US, new Vrf(1, 1), new Vrf(1, 2));
        // Whatever the restart caused has arrived once a later route has.
        restarting.announce(new Vrf(2, 1), "10.9.9.0/24");
        eventually(() -> assertThat(steady.routesFrom(US)).contains("65000:201:10.9.9.0/24"));
        assertThat(steady.messagesFrom(US, "update")).isEqualTo(updates + 1);

        restart(restarting, reflector, new Vrf(2, 1));
        steady.awaitFrom(US, new Vrf(2, 1));
        restarting.awaitFrom(US, new Vrf(1, 1));
    }

    private static void restart(GoBgp pe, Xrtc reflector, Vrf... vrfs) throws Exception {
        pe.kill();
        reflector.awaitPeer(pe.address, "restarting", true);
        pe.restartGracefully();
        pe.add(vrfs);
        pe.enable(US);
        eventually(() -> assertThat(reflector.filter(pe.address, "source")).containsOnly("learned"));
    }

    @Test
    void afterAReflectorIsKilledAndStartedAgainThePesHoldWhatTheyHeld() throws Exception {
        Xrtc reflector = Xrtc.example(lab, "minimal.toml");
        var one = new GoBgp(lab, "127.0.1.1", dialed(US));
        var two = new GoBgp(lab, "127.0.1.2", dialed(US));
        one.add(new Vrf(1, 1), new Vrf(1, 2));
        two.add(new Vrf(2, 1), new Vrf(2, 3));
        one.awaitFrom(US, new Vrf(2, 1));
        two.awaitFrom(US, new Vrf(1, 1));

        reflector.kill();
        eventually(() -> assertThat(one.table()).doesNotContainAnyElementsOf(Vrf.routesOf(new Vrf(2, 1))));
        eventually(() -> assertThat(two.table()).doesNotContainAnyElementsOf(Vrf.routesOf(new Vrf(1, 1))));
        reflector.start();

        for (GoBgp pe : List.of(one, two)) {
            reflector.awaitPeer(pe.address, "received", 2 * Vrf.ROUTES);
        }
        one.awaitFrom(US, new Vrf(2, 1));
        two.awaitFrom(US, new Vrf(1, 1));
    }
}
