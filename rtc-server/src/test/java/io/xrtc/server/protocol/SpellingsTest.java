package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EVPN;
import static io.xrtc.bgp.testpeer.AfiSafi.MCAST_VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPLS;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Nlri.LABEL;
import static io.xrtc.bgp.testpeer.Nlri.RD;
import static io.xrtc.bgp.testpeer.Nlri.typed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.query.Explanation;
import io.xrtc.server.query.NotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each spelling names one route of a table in which many differ in one field, or only in their type. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SpellingsTest {
    private static final String ESI = "00112233445566778899";
    private static final String NO_ESI = "00".repeat(10);
    private static final String TAG = "00000000";
    private static final String PE = "c0000201";
    private static final String MAC = "3000005e005301";
    private static final String FLOW = "200a090909" + "20e8010101";
    private static final String ANY_SOURCE = "00" + "20e8010101";

    private static final List<Nlri> TABLE = List.of(
            typed(EVPN, 1, RD + ESI + TAG + LABEL),
            typed(EVPN, 1, RD + ESI + "ffffffff" + LABEL),
            typed(EVPN, 2, RD + NO_ESI + TAG + MAC + "200a010105" + LABEL),
            typed(EVPN, 2, RD + NO_ESI + TAG + MAC + "00" + LABEL),
            typed(
                    EVPN,
                    2,
                    "0002fa56ea000007" + ESI + "00000064" + "3000005e005302" + "8020010db8" + "00".repeat(11) + "05"
                            + LABEL),
            typed(EVPN, 3, "0001c00002010007" + TAG + "20" + PE),
            typed(EVPN, 4, RD + "0300005e005301000007" + "20" + PE),
            typed(EVPN, 5, RD + NO_ESI + TAG + "180a020200" + "00000000" + LABEL),
            typed(EVPN, 5, RD + NO_ESI + TAG + "3020010db80002" + "00".repeat(26) + LABEL),
            typed(EVPN, 6, RD + TAG + ANY_SOURCE + "20" + PE + "04"),
            typed(EVPN, 6, RD + TAG + FLOW + "20" + PE + "04"),
            typed(EVPN, 7, RD + ESI + TAG + ANY_SOURCE + "20" + PE + "04"),
            typed(EVPN, 8, RD + ESI + TAG + ANY_SOURCE + "20" + PE + "0000000001" + "04"),
            typed(EVPN, 9, RD + TAG + "0002fde800000001"),
            typed(EVPN, 10, RD + TAG + FLOW + "20" + PE),
            Nlri.vpnv4("10.3.3.0/24"),
            new Nlri(VPNV4, "68" + LABEL + RD + "ac10"),
            new Nlri(VPNV4, "70" + LABEL + RD + "ac1000"),
            new Nlri(VPNV4, "70" + LABEL + RD + "c0a801"),
            new Nlri(VPNV6, "78" + LABEL + "00020000fde80007" + "fd000003"),
            new Nlri(VPLS, "0011" + RD + "0004" + "0001" + "0008" + LABEL),
            new Nlri(VPLS, "000c" + RD + PE),
            typed(MCAST_VPNV4, 1, RD + PE),
            typed(MCAST_VPNV4, 2, RD + "0000fde9"),
            typed(MCAST_VPNV4, 3, RD + FLOW + PE),
            typed(MCAST_VPNV4, 4, "0316" + RD + FLOW + PE + "c0000202"),
            typed(MCAST_VPNV4, 5, RD + FLOW),
            typed(MCAST_VPNV4, 6, RD + "0000fde9" + FLOW),
            typed(MCAST_VPNV4, 7, RD + "0000fde9" + FLOW));

    private final ClockLab lab = new ClockLab();
    private final Operator operator = new Operator(lab);
    private final LabPeer pe = lab.client().speaks(VPNV4, VPNV6, EVPN, VPLS, MCAST_VPNV4);

    @BeforeAll
    void start() {
        lab.start();
        TABLE.forEach(route -> pe.announce(route, extended(A)));
    }

    @AfterAll
    void stop() {
        lab.close();
    }

    static List<Arguments> spellings() throws IOException {
        List<Arguments> all = new ArrayList<>();
        try (InputStream file = SpellingsTest.class.getResourceAsStream("spellings.txt")) {
            String ours = "";
            for (String line :
                    new String(file.readAllBytes(), UTF_8).lines().skip(1).toList()) {
                ours = line.startsWith(" ") ? ours : line;
                all.add(Arguments.of(line.replace("\\n", "\n"), ours));
            }
        }
        return all;
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void aSpellingNamesItsRouteAndNoOther(String theirs, String ours) {
        Explanation answer = operator.explain(pe, theirs);

        assertThat(answer.route()).as(theirs).isEqualTo(ours);
        assertThat(answer.others()).as(theirs).map(Explanation::route).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [2]:[0]:[48]:[00:00:5e:00:53]                      | from "00:00:5e:00:53]" on
            [2]:[0]:[48]:[00:00:5e:00:53:01]:[32]:[10.1.1.500] | from "10.1.1.500]" on
            [2]:[0]:[48]:[                                     | it ends too soon
            [12]:[0]:[32]:[192.0.2.1]                          | is no route
            2:65000:1::0::00:00:5e:00:53:0g/304                | from "00:00:5e:00:53:0g/304" on
            mac-ip 0000.5e00.5301 10.1.1.500                   | from "10.1.1.500" on
            mac-ip[65000:1,0,00:00:5e:00:53:01]                | is no route
            65000:1 10.3.3.300/24                              | from "10.3.3.300/24" on
            10.3.3.9/24                                        | write 10.3.3.0/24
            [5]:[0]:[33]:[10.2.2.0]                            | 0 to 32 bits, not 33
            RD: 70000:70000 ip-prefix 10.2.2.0/24              | 6 octets
            RD: 1.2.3:4 ip-prefix 10.2.2.0/24                  | "1.2.3:4" is no RD
            10.3.3.0 255.0.255.0                               | is no route
            evpn mac 65000:1 0 00:00:5e:00:53:01 10.1.1        | from "10.1.1" on
            rt 65000:1                                         | is no route
            paris                                              | is no route
            """)
    void whatCannotBeReadIsNeverCalledMissing(String text, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> operator.explain(pe, text))
                .withMessageContainingAll(text, cause, "65000:1:10.0.0.0/24");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [2]:[0]:[48]:[00:00:5e:00:53:02]        | mac-ip[4200000000:7,100,00:00:5e:00:53:02,2001:db8::5]
            5:65000:9::0::10.2.2.0::24/248          | prefix[65000:1,0,10.2.2.0/24]
            [5]:[0]:[24]:[10.3.3.0]                 | 65000:1:10.3.3.0/24
            0000.5e00.5399 10.1.1.5                 | mac-ip[65000:1,0,00:00:5e:00:53:01,10.1.1.5]
            """)
    void aMissingRouteGetsItsNearestRelativeAsAHint(String text, String hint) {
        assertThatThrownBy(() -> operator.explain(pe, text))
                .isInstanceOf(NotFoundException.class)
                .hasMessageEndingWith("did you mean \"" + hint + "\"?");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            *> 10.1.31.0/24 192.0.2.31 0 32768 i             | 10.1.31.0/24
            65000:9 2001:DB8:0::/48 unicast [pe 12:00:00]    | 65000:9:2001:db8::/48
            *>i 0.0.0.0 192.0.2.1 0 100 0 i                  | 0.0.0.0/0
            *>i[2]:[7]:[48]:[00:00:5e:00:53:09] 192.0.2.1    | mac-ip[7,00:00:5e:00:53:09,*]
            5:65000:9::0::10.2.2.0::24/248                   | prefix[65000:9,0,10.2.2.0/24]
            1:65000:9::11::FFFF:FFFF/192 AD/ESI              | ethernet-ad[65000:9,0x00000000000000000011,4294967295]
            0000.5E00.5309                                   | of type mac-ip with MAC 00:00:5e:00:53:09
            RD: 65000:9 10.7.7.7                             | with RD 65000:9, address 10.7.7.7
            """)
    void aMissingRouteIsNamedAsItWasRead(String text, String understood) {
        assertThatThrownBy(() -> operator.explain(pe, text))
                .isInstanceOf(NotFoundException.class)
                .hasMessageStartingWith("we hold no route " + understood + ": ");
    }

    @Test
    void aDefaultRouteIsAHintOnlyForAnother() {
        Nlri all = new Nlri(VPNV4, "58" + LABEL + RD);
        pe.announce(all, extended(A));
        try {
            assertThatThrownBy(() -> operator.explain(pe, "100.64.31.0/24")).hasMessageNotContaining("0.0.0.0/0");
            assertThatThrownBy(() -> operator.explain(pe, "10.3.3.128/25")).hasMessageContaining("65000:1:10.3.3.0/24");
            assertThatThrownBy(() -> operator.explain(pe, "65000:9:0.0.0.0/0"))
                    .hasMessageContaining("65000:1:0.0.0.0/0");
        } finally {
            pe.withdraw(all);
        }
    }

    @Test
    void aLineWhoseMacIsAllLettersIsNoHeading() {
        assertThatThrownBy(() -> operator.explain(pe, "* > RD: 65000:1 mac-ip aabb.ccdd.eeff\n     10.1.1.5"))
                .hasMessageStartingWith("we hold no route of type mac-ip with RD 65000:1, MAC aa:bb:cc:dd:ee:ff");
    }

    /** The row does not tell which of the two it is. */
    @Test
    void aRowOfSrOsForASynchronizedGroupNamesTheReportAndTheLeave() {
        Explanation answer = operator.explain(pe, """
                u*>i  65000:1   00:11:22:33:44:55:66:77:88:99
                      0         0.0.0.0
                                232.1.1.1
                                192.0.2.1
                """);

        assertThat(answer.route()).startsWith("report-sync[");
        assertThat(answer.others())
                .map(Explanation::route)
                .singleElement()
                .asString()
                .startsWith("leave-sync[");
    }

    @Test
    void aDamagedSpellingIsAnsweredOrRefusedInWords() throws IOException {
        var random = new Random(1);
        String alphabet = "0129af:./[]*, \n";
        for (Arguments sample : spellings()) {
            for (int i = 0; i < 2; i++) {
                var text = new StringBuilder((String) sample.get()[0]);
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(3), "" + alphabet.charAt(random.nextInt(alphabet.length())));
                try {
                    assertThat(operator.explain(pe, text.toString()).paths()).isNotEmpty();
                } catch (IllegalArgumentException | NotFoundException refused) {
                    assertThat(refused).as("%s", text).hasMessageFindingMatch("is no route|we hold no route");
                }
            }
        }
    }
}
