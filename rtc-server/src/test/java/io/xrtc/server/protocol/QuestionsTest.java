package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EVPN;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.clusters;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Attributes.originator;
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Nlri.LABEL;
import static io.xrtc.bgp.testpeer.Nlri.RD;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.typed;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Nlri.vpnv6;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.cli.Outcome;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands find a route by what stands in a ticket. */
@Timeout(60)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class QuestionsTest {
    private static final String VXLAN = "030c000000000008";
    private static final String OTHER_RD = "0000fde800000002";
    private static final String MAC_ROUTE = RD + "00112233445566778899" + "00000000" + "3000005e005301" + "200a010105";

    private static final Map<String, String> NAMES = Map.of(
            "mac", "mac-ip[65000:1,0,00:00:5e:00:53:01,10.1.1.5]",
            "imet", "multicast[65000:1,0,192.0.2.1]",
            "type5", "prefix[65000:1,0,10.2.2.0/24]",
            "vpnv4", "65000:1:10.3.3.0/24",
            "vpnv6", "65000:1:2001:db8:4::/48",
            "wide", "65000:2:172.16.0.0/12",
            "narrow", "65000:1:172.16.1.0/24");

    private final SocketLab lab = new SocketLab();
    private final Operator operator = new Operator(lab);
    private final LabPeer source = lab.client().speaks(VPNV4, VPNV6, EVPN);
    private final LabPeer backup = lab.client().speaks(VPNV4, EVPN);
    private final LabPeer third = lab.client().speaks(VPNV4);
    private final LabPeer pe = lab.client().speaks(VPNV4, EVPN, RTC);

    @BeforeAll
    void start() {
        lab.start();
        source.announce(
                typed(EVPN, 2, MAC_ROUTE + "002774" + "00c351"),
                extended(A, VXLAN, "0600000000000002"),
                med(7),
                standard("fde80007"),
                originator("c0000209"),
                clusters("c0000208", "c0000207"));
        backup.nextHop = "c6336402";
        backup.announce(typed(EVPN, 2, MAC_ROUTE + "002775"), extended(A, VXLAN, "0600000000000001"));
        source.announce(
                typed(EVPN, 3, RD + "00000000" + "20c0000201"),
                extended(A, VXLAN),
                attribute(0xC0, 22, "0006" + "002774" + "c0000201"));
        source.announce(
                typed(EVPN, 5, RD + "00".repeat(14) + "180a020200" + "00000000" + "00c351"), extended(A, VXLAN));
        source.announce(vpnv4("10.3.3.0/24"), extended(A));
        source.announce(
                vpnv6(4),
                extended(A),
                attribute(0xC0, 40, "05001900" + "01001500" + "20010db8" + "00".repeat(11) + "01" + "00001200"));
        source.announce(new Nlri(VPNV4, "64" + LABEL + OTHER_RD + "ac10"), extended(A));
        backup.announce(new Nlri(VPNV4, "64" + LABEL + OTHER_RD + "ac10"), extended(A), localPref(50));
        source.announce(vpnv4("172.16.1.0/24"), extended(A), through(64_501), med(30));
        backup.announce(vpnv4("172.16.1.0/24"), extended(A), through(64_502), med(20));
        third.announce(vpnv4("172.16.1.0/24"), extended(A), through(64_502), med(10));
        pe.ask(member(A));
    }

    @AfterAll
    void stop() {
        lab.close();
    }

    /** The arguments have a space between them, and an underscore for a space within one. */
    private Outcome rtc(String arguments) {
        return operator.rtc(Stream.of(arguments.replace("PEER", pe.address).split(" "))
                .map(word -> word.replace('_', ' '))
                .toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [2]:[0]:[48]:[00:00:5e:00:53:01]:[32]:[10.1.1.5]                      | mac
            2:65000:1::0::00:00:5e:00:53:01::10.1.1.5/304                         | mac
            [type:macadv][rd:65000:1][etag:0][mac:00:00:5e:00:53:01][ip:10.1.1.5] | mac
            [2][0][48][0000.5e00.5301][32][10.1.1.5]/136                          | mac
            65000:1_10.3.3.0/24                                                   | vpnv4
            65000:1 10.3.3.0/24                                                   | vpnv4
            """)
    void explainTakesWhatAPePrints(String pasted, String route) {
        assertThat(rtc("explain PEER " + pasted).lines().get(0))
                .endsWith(NAMES.get(route) + " is sent to " + pe.address + ".");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --prefix 10.2.2.0/24                                  | type5
            --prefix 10.3.3.9                                     | vpnv4
            --mac 0000.5E00.5301                                  | mac mac
            --prefix 10.0.0.0/8                                   | vpnv4 type5 mac mac
            --prefix 10.2.2.9/32                                  | type5
            --prefix 10.1.1.5 --next-hop 198.51.100.2             | mac
            --prefix 2001:db8:4::1                                | vpnv6
            --prefix 192.0.2.1                                    | imet
            --prefix 10.3.3.128/25                                |
            --prefix 172.16.1.1 --from 127.0.1.1                  | narrow wide
            --prefix 172.16.1.1 --rd 65000:2                      | wide wide
            --rd 65000:2-9 --next-hop 198.51.100.2                | wide
            --vni 10100                                           | imet mac
            --vni 10101                                           | mac
            --vni 50001                                           | type5 mac
            --vni 10100 --mac 00-00-5e-00-53-02                   |
            PEER --vni 10101                                      |
            PEER 0000.5e00.5301                                   | mac
            *>i[5]:[0]:[24]:[10.2.2.0]                            | type5
            --prefix [5][0][24][10.2.2.0]/80                      | type5
            65000:1 10.3.3.0/24                                   | vpnv4
            10.3.3.128/25                                         | vpnv4
            65000:2                                               | wide wide
            vni_10101                                             | mac
            --family l2vpn-evpn --from 127.0.1.2                  | mac
            --family L2VPN_EVPN --from 127.0.1.2                  | mac
            --family inet-vpn --prefix 10.0.0.0/8                 | vpnv4
            --family bgp.l3vpn.0 --prefix 10.0.0.0/8              | vpnv4
            --family l3vpn-ipv6-unicast                           | vpnv6
            --family vpn6                                         | vpnv6
            """)
    void showRoutesFindsEveryPathThatMeetsAllConditions(String conditions, String routes) {
        List<String> expected = routes == null
                ? List.of()
                : Stream.of(routes.split(" ")).map(NAMES::get).toList();

        assertThat(rtc("show routes " + conditions).lines().stream().skip(1).map(line -> line.split(" ")[1]))
                .containsExactlyElementsOf(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            show routes --mac 0000.5e00.53                 | 2 | "0000.5e00.53" is no MAC address; write one such as
            show routes --vni 16777216                     | 2 | "16777216" is no VNI; write a number
            show routes --rd 65000                         | 2 | "65000" is no RD; write one such as
            show routes --next-hop 192.0.2                 | 2 | "192.0.2" is no IP address; write one such as
            show routes --prefix 10.3.3                    | 2 | "10.3.3" is no route
            show routes [2]:[0]:[48]                       | 2 | "[2]:[0]:[48]" is no route
            show routes 10.3.3.9                           | 1 | use --prefix
            explain PEER 0000.5e00.5301 --family vpnv4     | 2 | is no route of vpnv4
            """)
    void anErrorNamesWhatCouldNotBeReadAndAFormThatCan(String command, int status, String message) {
        Outcome outcome = rtc(command);

        assertThat(outcome.err()).contains(message);
        assertThat(outcome.status()).isEqualTo(status);
    }

    @Test
    void explainTakesEveryRouteThatCoversAnAddressTheLongestFirst() {
        assertThat(rtc("explain PEER 172.16.1.1").lines())
                .containsSubsequence(
                        "2 routes match.",
                        "vpnv4 65000:1:172.16.1.0/24 is sent to 127.0.1.4.",
                        "vpnv4 65000:2:172.16.0.0/12 is sent to 127.0.1.4.",
                        "lost to the path from 127.0.1.1: its local preference is lower, 50 against 100");
    }

    @Test
    void detailShowsAllOfEachPathAndWhyItLost() {
        assertThat(rtc("show routes --mac 0000.5e00.5301 --detail").lines())
                .map(line -> line.replaceAll("^age \\d+s$", "age"))
                .containsExactly(
                        "evpn " + NAMES.get("mac"),
                        "",
                        "Best path, from 127.0.1.1",
                        "communities target:65000:1 encapsulation:vxlan mac-mobility:0x00:2 community:65000:7",
                        "origin AS 65000",
                        "next hop 198.51.100.1",
                        "VNI 10100 50001",
                        "ESI 00:11:22:33:44:55:66:77:88:99",
                        "local pref 100",
                        "origin igp",
                        "MED 7",
                        "originator 192.0.2.9",
                        "cluster list 192.0.2.8 192.0.2.7",
                        "age",
                        "",
                        "Other path, from 127.0.1.2",
                        "communities target:65000:1 encapsulation:vxlan mac-mobility:0x00:1",
                        "origin AS 65000",
                        "next hop 198.51.100.2",
                        "VNI 10101",
                        "ESI 00:11:22:33:44:55:66:77:88:99",
                        "local pref 100",
                        "origin igp",
                        "age",
                        "lost to the path from 127.0.1.1: its MAC mobility is lower, sequence 1 against sequence 2");
    }

    @Test
    void detailShowsLabelsTunnelsAndSids() {
        assertThat(rtc("explain PEER 10.3.3.9 --detail").lines()).contains("label 16");
        assertThat(rtc("show routes --detail").lines())
                .contains(
                        "PMSI tunnel ingress-replication 192.0.2.1, vni 10100", "SID 2001:db8::1 End.DT6, L3 service");
    }

    /** MEDs compare only within a neighboring AS, and the best path is from another. */
    @Test
    void aPathThatLostByItsMedNamesThePathThatBeatIt() {
        assertThat(rtc("show routes 65000:1:172.16.1.0/24 --detail --from 127.0.1.2")
                        .lines())
                .endsWith("lost to the path from 127.0.1.3: its MED is higher, 20 against 10");
    }
}
