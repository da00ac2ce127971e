package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** GRACEFUL_SHUTDOWN (RFC 8326), sent and received. */
class DrainTest {
    private static final String TAG = "ffff0000";
    private static final int LOCAL_PREF = 5;
    private static final int COMMUNITIES = 8;
    private static final Nlri ROUTE = vpnv4(1);

    @AutoClose
    private final SocketLab lab = new SocketLab();

    private final Operator operator = new Operator(lab);
    private final LabPeer source = lab.client().speaks(VPNV4);

    private List<String> rtc(String... arguments) {
        List<String> lines = operator.rtc(arguments).lines();
        lab.stir();
        return lines;
    }

    @Test
    void aDrainTagsEveryRouteAndLowersItsPreferenceInsideTheAs() {
        LabPeer inside = lab.client("[[neighbor.policy-out]]", "remove = 'graceful-shutdown'")
                .speaks(VPNV4);
        LabPeer member = lab.memberAs(65_001).speaks(VPNV4);
        LabPeer outside = lab.external(64_496).speaks(VPNV4);
        lab.start(Lab.CONFEDERATION);
        source.announce(ROUTE, localPref(200), standard("fde80001"));
        List<String> before = inside.attributesOf(ROUTE);

        assertThat(rtc("drain")).first().isEqualTo("Drained all peers; sending the routes of 4 sessions again.");
        source.announce(vpnv4(2), standard(TAG));

        assertThat(inside.attributesOf(ROUTE)).contains(localPref(0), standard("fde80001" + TAG));
        assertThat(member.attributesOf(vpnv4(2))).contains(localPref(0), standard(TAG));
        assertThat(outside.attributesOf(ROUTE)).contains(standard("fde80001" + TAG));
        assertThat(outside.attributeOf(ROUTE, LOCAL_PREF)).isNull();

        rtc("undrain");
        assertThat(inside.attributesOf(ROUTE)).isEqualTo(before);
        assertThat(inside.news()).doesNotContain(ROUTE.withdrawn());
    }

    @Test
    void aDrainOfOnePeerSendsNoOtherAnythingAndOutlastsAReload(@TempDir Path directory) throws IOException {
        LabPeer drained = lab.client().speaks(VPNV4);
        LabPeer other = lab.client().speaks(VPNV4);
        lab.start();
        source.announce(ROUTE);
        lab.forgetNews();

        rtc("drain", drained.address);
        drained.settings += "\n[[neighbor.policy-out]]\nadd = 'community:65000:1'";
        operator.edit(directory).reload();
        lab.stir();

        assertThat(drained.attributesOf(ROUTE)).contains(localPref(0), standard("fde80001" + TAG));
        assertThat(other.news()).isEmpty();
        assertThat(rtc("show", "peers"))
                .filteredOn(line -> line.contains("Established (drained)"))
                .singleElement()
                .asString()
                .startsWith(drained.address);
    }

    @Test
    void aDrainOfAllHoldsForLaterSessionsButNotForAPeerThatIsUndrained() {
        LabPeer late = lab.client().speaks(VPNV4).late();
        LabPeer spared = lab.client().speaks(VPNV4);
        lab.start();
        source.announce(ROUTE);

        rtc("drain");
        rtc("undrain", spared.address);
        late.join();

        assertThat(late.attributesOf(ROUTE)).contains(localPref(0), standard(TAG));
        assertThat(spared.attributesOf(ROUTE)).contains(localPref(100));
        assertThat(spared.attributeOf(ROUTE, COMMUNITIES)).isNull();
    }

    @Test
    void aRouteWithNoRoomForTheTagIsBackAfterTheDrain() {
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        source.announce(ROUTE, standard("fde80001".repeat(900)));
        int room = 4096 - pe.updates().get(0).length() / 2;
        source.announce(ROUTE, standard("fde80001".repeat(900 + room / 4)));
        assertThat(pe.routes()).containsExactly(ROUTE);

        rtc("drain");
        assertThat(pe.routes()).isEmpty();
        rtc("undrain");
        assertThat(pe.routes()).containsExactly(ROUTE);
    }

    @Test
    void aTaggedRouteLosesOnlyWhereTheKeyIsSet() {
        LabPeer inside = lab.client("accept-graceful-shutdown = true").speaks(VPNV4);
        LabPeer outside =
                lab.external(64_496, "accept-graceful-shutdown = true").speaks(VPNV4);
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        source.announce(ROUTE, localPref(50), standard(TAG));
        inside.announce(ROUTE, localPref(200));
        assertThat(pe.attributesOf(ROUTE)).contains(localPref(200));

        inside.announce(ROUTE, localPref(200), standard(TAG));
        outside.announce(vpnv4(2), standard(TAG));

        assertThat(pe.attributesOf(ROUTE)).contains(localPref(50));
        assertThat(pe.attributesOf(vpnv4(2))).contains(localPref(0), standard(TAG));
    }

    @Test
    void aReloadThatSetsTheKeyAsksForTheRoutesAgain(@TempDir Path directory) throws IOException {
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        source.settings += "\naccept-graceful-shutdown = true";

        assertThat(operator.edit(directory).reload().updated()).containsExactly(source.address);
        lab.stir();

        assertThat(source.news()).contains("Refresh " + VPNV4);
        source.announce(ROUTE, standard(TAG));
        assertThat(pe.attributesOf(ROUTE)).contains(localPref(0));
    }
}
