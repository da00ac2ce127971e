package io.xrtc.server.daemons;

import static io.xrtc.server.daemons.GoBgp.Neighbor.awaited;
import static io.xrtc.server.daemons.InteropLab.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.cli.Outcome;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Maintenance of a reflector that has no token, as GoBGP sees it. */
class MaintenanceIT {
    private static final String US = "127.0.0.1";
    private static final String ROUTE = "65000:1:10.0.0.1/32";
    private static final int LOCAL_PREF = 5;
    private static final int COMMUNITIES = 8;

    @RegisterExtension
    final InteropLab lab = new InteropLab();

    private void rtc(String... arguments) {
        String[] all = Arrays.copyOf(arguments, arguments.length + 1);
        all[arguments.length] = "--api=" + US + ":" + lab.apiPort;
        assertThat(Outcome.of(all).lines()).isNotEmpty();
    }

    private static void awaitRoute(GoBgp pe, String localPref, String communities) {
        eventually(() -> {
            assertThat(pe.attribute(US, ROUTE, LOCAL_PREF).path("value").asText())
                    .isEqualTo(localPref);
            assertThat(pe.attribute(US, ROUTE, COMMUNITIES).path("communities")).hasToString(communities);
        });
    }

    @Test
    void goBgpSeesADrainAndAShutdownAndTheirEnds() throws Exception {
        var pe = new GoBgp(lab, "127.0.1.1", awaited(US));
        Xrtc reflector = Xrtc.serve(lab, """
                [[group]]
                name = "pe"
                asn = 65000
                route-reflector-client = true
                families = ["vpnv4"]

                [[neighbor]]
                address = "127.0.1.1"
                group = "pe"
                local-address = "127.0.0.1"
                port = 1790
                connect-retry = 1

                [[neighbor]]
                address = "127.0.2.0/24"
                group = "pe"
                """);
        reflector.connect("127.0.2.1", 65_000, "").announce(Nlri.vpnv4(1));
        awaitRoute(pe, "100", "");

        rtc("drain");
        awaitRoute(pe, "0", "[" + 0xFFFF_0000L + "]");
        rtc("undrain");
        awaitRoute(pe, "100", "");

        rtc("shutdown", pe.address, "new line card");
        eventually(() -> assertThat(lab.log(pe.address)).contains("new line card"));
        reflector.awaitPeer(pe.address, "state", "Idle");
        eventually(() -> assertThat(pe.table()).isEmpty());

        rtc("enable", pe.address);
        reflector.awaitPeer(pe.address, "state", "Established");
        awaitRoute(pe, "100", "");
    }
}
