package io.xrtc.bgp.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.Family;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NlriLayoutTest {
    private static final String ROUTES = """
            ipv4        | 00                                           | 0.0.0.0/0
            ipv6        | 20 20010db8                                  | 2001:db8::/32
            vpnv4       | 70 000101 RD 0a0102                          | 65000:1:10.1.2.0/24
            vpnv4       | 58 000100 0001c00002010007                   | 192.0.2.1:7:0.0.0.0/0
            vpnv4       | 60 000101 00020000fde80001 0a                | 65000L:1:10.0.0.0/8
            vpnv6       | 78 000101 RD 20010db8                        | 65000:1:2001:db8::/32
            evpn        | 01 19 RD ESI 00000005 000101                 | ethernet-ad[65000:1,0x00112233445566778899,5]
            evpn        | 02 21 RD ESI 00000005 30 020000000001 00 000101 | mac-ip[65000:1,5,02:00:00:00:00:01,*]
            evpn        | 03 11 RD 00000005 20 c0000201                | multicast[65000:1,5,192.0.2.1]
            evpn        | 05 22 RD ESI 00000005 08 0a000000 00000000 000101 | prefix[65000:1,5,10.0.0.0/8]
            evpn        | 63 02 abcd                                   | type-99[0xabcd]
            vpls        | 0011 RD 0002 0001 0008 000101                | vpls[65000:1,2,1]
            mcast-vpnv6 | 01 18 RD 20010db8000000000000000000000001    | intra-as[65000:1,2001:db8::1]
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = ROUTES)
    void aRouteIsMeasuredAndPrintedAndEveryCutOfItIsMalformed(String family, String hex, String text) {
        NlriLayout layout = layout(family);
        byte[] octets = octets("ff" + hex + "ff");
        assertThat(layout.measure(octets, 1, octets.length)).isEqualTo(octets.length - 2);
        assertThat(layout.isSound(octets, 1) ? layout.describe(octets, 1) : layout.describeUnsound(octets, 1))
                .isEqualTo(text);
        for (int end = 2; end < octets.length - 1; end++) {
            assertThat(layout.measure(Arrays.copyOf(octets, end), 1, end)).isEqualTo(NlriLayout.MALFORMED);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "vpnv4, 57 000101 RD",
        "vpnv4, 79 000101 RD 0a00000000",
        "evpn, 01 18 RD ESI 00000005 0001",
        "evpn, 02 21 RD ESI 00000005 2f 020000000001 00 000101",
        "evpn, 03 10 RD 00000005 18 c00002",
        "evpn, 05 22 RD ESI 00000005 21 0a000000 00000000 000101",
        "vpls, 0010 RD 0002 0001 0008 0001",
        "mcast-vpnv4, 04 06 02 0c c0000201"
    })
    void aLengthThatItsTypeDoesNotAllowIsUnsoundYetLeadsToTheNextNlri(String family, String hex) {
        byte[] octets = octets(hex);
        assertThat(layout(family).measure(octets, 0, octets.length)).isEqualTo(octets.length);
        assertThat(layout(family).isSound(octets, 0)).isFalse();
        assertThat(layout(family).repair(octets, 0).flaw()).isNotNull();
    }

    @ParameterizedTest
    @CsvSource({
        "ipv4, 09 0aff, 09 0a80",
        "vpnv4, 61 000101 RD 0aff, 61 800000 RD 0a80",
        "evpn, 02 24 RD ESI 00000005 30 020000000001 00 000101 000201, 02 21 RD ESI 00000005 30 020000000001 00 000000"
    })
    void spareBitsAndLabelsAreNoPartOfTheKey(String family, String one, String other) {
        assertThat(key(layout(family), octets(one))).isEqualTo(key(layout(family), octets(other)));
    }

    @Test
    void whateverIsAcceptedHasAKeyAndATextAndFitsItsRow() {
        var random = new Random(4684);
        int[] telling = {0, 0, 32, 48, 128, 12};
        for (Family family : NlriLayout.families()) {
            NlriLayout layout = NlriLayout.of(family);
            int accepted = 0;
            for (int i = 0; i < 50_000; i++) {
                byte[] octets = new byte[2 + random.nextInt(60)];
                for (int at = 0; at < octets.length; at++) {
                    octets[at] = (byte) telling[random.nextInt(telling.length)];
                }
                octets[0] = (byte) random.nextInt(random.nextBoolean() ? 9 : 256);
                octets[1] = (byte) (octets.length - 2);
                int length = layout.measure(octets, 0, octets.length);
                if (length != NlriLayout.MALFORMED && layout.isSound(octets, 0)) {
                    accepted++;
                    assertThat(length).isLessThanOrEqualTo(layout.maxLength());
                    assertThat(key(layout, octets)).isNotEmpty();
                    assertThat(layout.describe(octets, 0)).isNotEmpty().doesNotContain(" ");
                }
            }
            assertThat(accepted).as(family.toString()).isPositive();
        }
    }

    private static byte[] key(NlriLayout layout, byte[] octets) {
        byte[] key = new byte[layout.maxLength()];
        layout.normalize(octets, 0);
        return Arrays.copyOf(key, layout.key(octets, 0, key));
    }

    private static NlriLayout layout(String family) {
        return NlriLayout.of(Family.parse(family));
    }

    private static byte[] octets(String hex) {
        return HexFormat.of()
                .parseHex(hex.replace("RD", "0000fde800000001")
                        .replace("ESI", "00112233445566778899")
                        .replace(" ", ""));
    }
}
