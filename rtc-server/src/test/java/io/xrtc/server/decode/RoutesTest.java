package io.xrtc.server.decode;

import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static io.xrtc.server.decode.Captures.reach;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoutesTest {
    private static final String RD = "0000fde800000001";
    private static final String ESI = "00112233445566778899";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            000101 | 09 0aff                          | 10.128.0.0/9
            000102 | 08 0a                            | 10.0.0.0/8
            000201 | 20 20010db8                      | 2001:db8::/32
            000180 | 70 000101 RD 0a0000              | 65000:1:10.0.0.0/24
            000280 | 78 000101 RD 20010db8            | 65000:1:2001:db8::/32
            001941 | 0011 RD 0002 0001 0008 000101    | vpls[65000:1,2,1]
            000105 | 01 0c RD c0000201                | intra-as[65000:1,192.0.2.1]
            000205 | 02 0c RD 0000fde9                | inter-as[65000:1,65001]
            """)
    void eachFamilyIsRead(String family, String nlri, String text) {
        assertReads(family, nlri.replace("RD", RD), text);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            01 | ESI 00000007 000101                                | ethernet-ad[65000:1,0xESI,7]
            02 | ESI 00000007 30 020000000001 20 0a000001 000101    | mac-ip[65000:1,7,02:00:00:00:00:01,10.0.0.1]
            03 | 00000007 20 c0000201                               | multicast[65000:1,7,192.0.2.1]
            04 | ESI 20 c0000201                                    | segment[65000:1,0xESI,192.0.2.1]
            05 | ESI 00000007 18 0a000000 00000000 000101           | prefix[65000:1,7,10.0.0.0/24]
            06 | 00000007 00 20 e8010101 20 c0000201 02             | smet[65000:1,7,*,232.1.1.1,192.0.2.1]
            07 | ESI 00000007 00 20 e8010101 20 c0000201 02         | report-sync[65000:1,0xESI,7,*,232.1.1.1,192.0.2.1]
            08 | ESI 00000007 00 20 e8010101 20 c0000201 00000000 0a 02 | leave-sync[65000:1,0xESI,7,*,232.1.1.1,192.0.2.1]
            63 | ff                                                 | type-99[0x0000fde800000001ff]
            """)
    void eachEvpnTypeIsRead(String type, String afterRd, String text) {
        assertReads("001946", type + sized(1, RD + afterRd.replace("ESI", ESI)), text.replace("ESI", ESI));
    }

    @Test
    void labelsVnisTunnelsAndSidsArePrinted() {
        String mac = "02" + sized(1, RD + ESI + "00000000 30 020000000001 00 002774");
        String vxlan = "c01008 030c000000000008 c01609 00 06 002774 c0000201";
        String vpn = reach("000180", "70 003e81" + RD + "0a0000");
        String service =
                "c02825 05 0022 00 01 001e 00 20010db8000100000000000000000000 00 0013 00 01 0006 201010001030";
        String messages = update(vpn) + update(reach("001946", mac) + vxlan) + update(vpn + service);

        assertThat(Run.rtc("decode", messages).out())
                .containsSubsequence(
                        "vpnv4  65000:1:10.0.0.0/24  label 1000\n",
                        "02:00:00:00:00:01,*]  vni 10100  esi 00:11:22:33:44:55:66:77:88:99\n",
                        "pmsi                  ingress-replication 192.0.2.1, vni 10100\n",
                        "vpnv4  65000:1:10.0.0.0/24  sid 2001:db8:1:3e::\n",
                        "srv6-sids             2001:db8:1:: End.DT4, L3 service");
        Run json = Run.decode(bytes(messages));
        assertThat(json.all("labels")).containsExactly("1000");
        assertThat(json.all("vnis")).containsExactly("10100");
        assertThat(json.all("pmsi-tunnel")).containsExactly("flags c0, value 0006002774c0000201");
    }

    @Test
    void aWithdrawalHasNoLabelAndAMalformedTunnelIsAnError() {
        Run run = Run.decode(bytes(update("800f12 000180 70 800000" + RD + "0a0000 c01606 00 06 000000 01")));
        assertThat(run.all("withdraw")).containsExactly("65000:1:10.0.0.0/24");
        assertThat(run.all("labels")).isEmpty();
        assertThat(run.all("errors")).singleElement().asString().startsWith("pmsi-tunnel is malformed");
    }

    @Test
    void routesOfAnUnknownFamilyAreShownInHex() {
        assertThat(Run.decode(bytes(update(reach("000185", "03 0381 06")))).all("announce"))
                .containsExactly("0x03038106");
    }

    @Test
    void routesBeforeABadOneAreShown() {
        Run run = Run.decode(bytes(update(reach("000101", "08 0a 21 0a00000000"))));
        assertThat(run.all("announce")).containsExactly("10.0.0.0/8");
        assertThat(run.all("errors")).containsExactly("a route of ipv4 is malformed or cut off; unread: 210a00000000");
    }

    @Test
    void noOctetsInAnyFamilyCostTheNextMessage() {
        var random = new Random(1);
        String[] families = {"000101", "000201", "000180", "000280", "001941", "001946", "000105", "000184", "0001f1"};
        var messages = new StringBuilder();
        for (int i = 0; i < 3000; i++) {
            var nlri = new StringBuilder();
            random.ints(random.nextInt(40), 0, i % 2 == 0 ? 256 : 34)
                    .forEach(octet -> nlri.append("%02x".formatted(octet)));
            messages.append(
                    update(reach(families[i % families.length], "%02x".formatted(i % 10) + sized(1, nlri.toString()))));
        }
        assertThat(Run.decode(bytes(messages.toString())).all("type")).hasSize(3000);
    }

    private static void assertReads(String family, String nlri, String text) {
        Run run = Run.decode(bytes(update(reach(family, nlri + nlri))));
        assertThat(run.all("announce")).containsExactly(text, text);
        assertThat(run.all("hex")).containsOnly(nlri.replace(" ", ""));
        assertThat(run.status()).isZero();
    }
}
