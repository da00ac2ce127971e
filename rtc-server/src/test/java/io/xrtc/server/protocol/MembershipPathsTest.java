package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.clusters;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.originator;
import static io.xrtc.bgp.testpeer.Attributes.reach;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Memberships whose clusters or next hop could keep them from a neighbor. */
class MembershipPathsTest {
    private static final String GLOBAL = "20010db8000000000000000000000001";
    private static final String LINK_LOCAL = "fe800000000000000000000000000001";

    @AutoClose
    private final ClockLab lab = new ClockLab();

    private final LabPeer asker = lab.client();

    @ParameterizedTest
    @ValueSource(strings = {"0a000002", "0a000063"})
    void aNeighborWhoseRouterIdIsAClusterIdOnThePathIsSentTheMembership(String ourCluster) {
        LabPeer pe = lab.client("advertise = 'learned'");
        boolean ours = ourCluster.equals(pe.routerId);
        lab.start("cluster-id = '10.0.0." + (ours ? 2 : 99) + "'");
        asker.announce(member(A), originator("0a000064"), clusters(ours ? "0a000065" : pe.routerId));
        assertThat(pe.memberships()).containsExactly(member(A));
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 16, 32})
    void aNextHopOfZerosCountsAndIsSentOnAsOurAddress(int octets) {
        LabPeer reflector = lab.nonClient();
        lab.start();
        asker.announce(member(A), reach(RTC, "00".repeat(octets), member(A).octets()));
        reflector.announce(vpnv4(1), extended(A));
        assertThat(asker.routes()).containsExactly(vpnv4(1));
        assertThat(reflector.nextHopOf(member(A))).isEqualTo("7f000001");
    }

    /** To withhold it, as a route is withheld, would cost the asker its VPN. */
    @ParameterizedTest
    @CsvSource({"800a000000000000, true", "800b000000000000, false"})
    void underBasicEncodingsOnlyAMembershipLosesItsOtherAttributesAndGoesOn(String community, boolean kept) {
        LabPeer basic = lab.client("basic-encodings-only = true", "advertise = 'learned'");
        lab.start();
        asker.announce(member(A), extended(community));
        assertThat(basic.attributeOf(member(A), 16)).isEqualTo(kept ? extended(community) : null);
    }

    @ParameterizedTest
    @CsvSource({GLOBAL + "," + GLOBAL, "00000000000000000000000000000000, 7f000001"})
    void aLinkLocalNextHopIsNotSentOn(String global, String sent) {
        LabPeer reflector = lab.nonClient();
        lab.start();
        asker.announce(member(A), reach(RTC, global + LINK_LOCAL, member(A).octets()));
        assertThat(reflector.nextHopOf(member(A))).isEqualTo(sent);
    }
}
