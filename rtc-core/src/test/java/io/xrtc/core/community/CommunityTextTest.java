package io.xrtc.core.community;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.xrtc.trie.Prefix;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CommunityTextTest {
    // The octets are worked out from the figures of the specifications.
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0002 fde8 00000001 | target:65000:1
            0002 0001 ffffffff | target:1:4294967295
            0102 c0000201 0007 | target:192.0.2.1:7
            0202 000186a0 ffff | target:100000:65535
            0202 0000fde8 0001 | target:65000L:1
            0003 fde8 00000001 | origin:65000:1
            0015 fde8 00000001 | derived:65000:1
            4302 0000000000ff  | target:opaque:0x0000000000ff
            0602 001122334455  | target:es-import:00:11:22:33:44:55
            0a02 0000 00000064 | target:transport:0:100
            060c 0000fde8 0001 | evi-rt:65000L:1
            030c 00000000 0008 | encapsulation:vxlan
            030c 00000001 0008 | ext:opaque:0x0c:0x000000010008
            030d 000000000000  | default-gateway
            4002 fde8 00000001 | ext:non-transitive-as2:0x02:65000:1
            8006 000000000001  | ext:0x80:0x06:0x000000000001
            0002 20010db8000000000000000000000001 0007 | target:[2001:db8::1]:7
            0003 20010000000000010000000000010000 0007 | origin:[2001::1:0:0:1:0]:7
            0015 00000000000000000000ffffc0000201 0007 | derived:[::ffff:c000:201]:7
            0002 20010db8000000000000000000000001 ffffffffffff | xtarget:ipv6:[2001:db8::1]:281474976710655
            0102 c0000201 000000000000000000000000000000000007 | xtarget:ipv4:192.0.2.1:7
            0202 0000fde8 000000000000000000000000000000000001 | xtarget:as:65000:1
            4202 00000000 000000000000000000010000000000000000 | xtarget:as:0:0x10000000000000000@non-transitive
            8601 0000fde8 0000000000000000000000000000 ffffffff | xtarget:evpn-as:65000:4294967295@administration
            c602 c0000201 0000000000000000000000000000 00000064 | xtarget:evpn-ipv4:192.0.2.1:100@one-time
            0603 20010db8000000000000000000000001 0000 00000064 | xtarget:evpn-ipv6:[2001:db8::1]:100
            0604 0000fde8 00112233445566778899 0000000000000000 | xtarget:es-import:65000:00:11:22:33:44:55:66:77:88:99
            0605 00000001 00112233445566778899 0000000a 00000000 | xtarget:esi-evi:1:00:11:22:33:44:55:66:77:88:99:10
            0606 0000fde8 01 00 00000000000000000000000000002774 | xtarget:overlay:65000:auto:vxlan:0:10100
            0606 0000fde8 ff 02 00000000000000000000000000000001 | xtarget:overlay:65000:manual:127:2:1
            0209 0000fde8 000000000000000000000000000000000001 | xxc:as:0x09:65000:1
            2801 00000000000000000000000000000000000000000001 | xxc:0x28:0x01:0x00000000000000000000000000000000000000000001
            """)
    void octetsAndTextAgree(String hex, String text) {
        String digits = hex.replace(" ", "");
        assertThat(HexFormat.of().formatHex(Community.parse(text).toBytes())).isEqualTo(digits);
        assertThat(Community.parse("0x" + digits)).hasToString(text);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            65000:1                           | target:65000:1
            RT:65000:1                        | target:65000:1
            rt 65000:1                        | target:65000:1
            '  Route-Target  65000 : 1 '      | target:65000:1
            (rt, 65000, 1)                    | target:65000:1
            65000:0x10                        | target:65000:16
            0002FDE800000001                  | target:65000:1
            00 02 fd e8 00 00 00 01           | target:65000:1
            00:02:fd:e8:00:00:00:01           | target:65000:1
            0x0002 fde8 0000 0001             | target:65000:1
            65000L:1                          | target:65000L:1
            target:as4:65000:1                | target:65000L:1
            1.10:5                            | target:65546:5
            192.0.2.1:7                       | target:192.0.2.1:7
            [2001:DB8:0:0:0:0:0:1]:7          | target:[2001:db8::1]:7
            [::ffff:192.0.2.1]:7              | target:[::ffff:c000:201]:7
            SoO:65000:1                       | origin:65000:1
            es-import:0011.2233.4455          | target:es-import:00:11:22:33:44:55
            xtarget:65000:1@3                 | xtarget:as:65000:1@one-time
            xtarget:1.10:1 @ Transitive       | xtarget:as:65546:1
            """)
    void otherSpellingsAreRead(String typed, String printed) {
        assertThat(Community.parse(typed)).hasToString(printed);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                        | looks like target:65000:1
            65000                     | local administrator is missing
            65000:4294967296          | local administrator is 0 to 4294967295, not 4294967296
            70000:70000               | local administrator is 0 to 65535, not 70000
            65000:-1                  | local administrator is 0 to 4294967295, not "-1"
            4294967296:1              | AS number is 0 to 4294967295
            1.65536:1                 | dotted AS number is 0 to 65535
            192.0.2.256:1             | 0 to 255, not 256
            192.0.02.1:1              | ambiguous
            192.0.2:1                 | four numbers
            2001:db8::1:7             | goes in brackets
            [1::2::3]:7               | no IPv6 address
            [1:2:3:4::5:6:7:8]:7      | no IPv6 address
            65000:1:2                 | "2" is too much
            65000:*                   | one whole community
            target:*                  | ambiguous
            tagret:1:1                | unknown community type "tagret"
            0x0002fde8                | 16, 40 or 48 digits, not 8
            65000:1@one-time          | only an XXC
            xtarget:as:1:1@4          | unknown transitivity
            xtarget:es-import:1:00:11 | ESI is 10 octets
            xtarget:overlay:1:auto:gre:0:1 | space is dual-vid, evi, i-sid, nvgre, vid, vxlan, or 0 to 127
            xxc:64:0:0                | type is 0 to 63
            65000:1/52                | did you mean target:65000:0/52?
            65000:1/84                | 0 to 64, not 84
            """)
    void aRefusalNamesTheFieldAndItsLimit(String typed, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Community.parse(typed))
                .withMessageContaining(cause);
    }

    @Test
    void aParserForOneSizeRefusesAnother() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Xxc.parse("65000:1"))
                .withMessage(
                        "target:65000:1 is an 8-octet Extended Community, not a 24-octet Extra Extended Community");
    }

    @Property(tries = 30, seed = "1")
    void everyRowOfTheTablePrintsToTextThatParsesBack(@ForAll long seed) {
        var random = new Random(seed);
        for (CommunityLayout row : CommunityLayouts.ALL) {
            Community community = row.build(row.fields().stream()
                    .filter(CommunityField::isWritten)
                    .map(field ->
                            new BigInteger(random.nextBoolean() ? field.bits() : random.nextInt(field.bits()), random))
                    .toArray(Number[]::new));
            assertThat(Community.parse(community.toString()).toBytes()).isEqualTo(community.toBytes());
            assertThat(Community.parse(community.toString().toUpperCase(Locale.ROOT)))
                    .isEqualTo(community);
            var prefix = new CommunityPrefix(
                    row.kind(),
                    Prefix.of(community.toBytes(), random.nextInt(row.kind().bits())));
            assertThat(CommunityPrefix.parse(prefix.toString())).isEqualTo(prefix);
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyTypePrintsToTextThatParsesBackAndSaysWhetherItIsATarget(CommunityKind kind) {
        var random = new Random(1);
        for (int type = 0; type < 256; type++) {
            for (int subType = 0; subType <= 0x16; subType++) {
                byte[] octets = new byte[kind.octets()];
                octets[0] = (byte) type;
                octets[1] = (byte) subType;
                Community blank = kind.read(octets);
                assertThat(blank.toString().matches("x?target:.*"))
                        .as("%s", blank)
                        .isEqualTo(blank.isRouteTarget());
                octets[2 + random.nextInt(octets.length - 2)] = (byte) random.nextInt();
                assertThat(Community.parse(kind.read(octets).toString()).toBytes())
                        .isEqualTo(octets);
            }
        }
    }

    @Property(tries = 3000, seed = "1")
    void anyTextIsReadOrRefusedWithAMessageThatQuotesIt(@ForAll("scraps") List<String> scraps) {
        String text = String.join("", scraps);
        try {
            CommunityPrefix prefix = CommunityPrefix.parse(text);
            assertThat(CommunityPrefix.parse(prefix.toString())).isEqualTo(prefix);
        } catch (IllegalArgumentException e) {
            assertThat(e)
                    .hasMessageStartingWith('"' + text.strip() + "\": ")
                    .hasCauseExactlyInstanceOf(IllegalArgumentException.class);
        }
    }

    @Provide
    Arbitrary<List<String>> scraps() {
        return Arbitraries.of(
                        "target:",
                        "xtarget:",
                        "es-import:",
                        "xxc:",
                        "as:",
                        ":",
                        "1",
                        "00:",
                        "99999999999",
                        ".",
                        "*",
                        "/",
                        "@",
                        "[",
                        "]",
                        "::",
                        "0x",
                        "L",
                        " ",
                        "-",
                        "1.2.3.4",
                        "é")
                .list()
                .ofMaxSize(7);
    }
}
