package io.xrtc.server.decode;

import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static io.xrtc.server.decode.Captures.open;
import static io.xrtc.server.decode.Captures.reach;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DissectionTest {
    private static final String XXC = "c202 0000fde8 000000000000000000000000000000000001";

    @Test
    void anUpdatePrintsEveryCommunityByName() {
        String attributes = "40010100 400206 0201 0000fde9 c00804 ffffff01 c01010 0002fde800000001 0015fde800000002"
                + "c0200c 00000001 00000002 00000003 c0ff18" + XXC + "c06301 ab"
                + reach("0001f1", "68 000180 0000fde8 0202 0000fde8");
        assertThat(Run.rtc("decode", update(attributes))).isEqualTo(new Run(0, """
                UPDATE
                  origin                igp
                  as-path               65001
                  communities           no-export
                  extended-communities  target:65000:1  (Two-Octet AS-Specific Route Target)
                                        derived:65000:2  (Two-Octet AS-Specific RT-derived)
                  large-communities     large:1:2:3
                  extra-communities     xtarget:as:65000:1@one-time  (AS-Specific Route Target)
                  attribute-99          flags c0, value ab
                  mp-next-hop           192.0.2.1
                  announce              extra-rtc  vpnv4 origin 65000 xtarget:as:65000:*
                """, ""));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0002fde800000001",
                "0x0002FDE800000001",
                "00 02 fd e8\n00 00 00 01\n",
                "00:02:fd:e8:00:00:00:01",
                "0x0, 0x2, 0xfd, 0xe8, 0x00, 0x00, 0x00, 0x01"
            })
    void hexIsTakenAsPeoplePasteIt(String hex) {
        assertThat(Run.rtc("decode", hex).out()).contains("target:65000:1");
        assertThat(Run.decode(hex.getBytes(UTF_8)).all("extended-communities")).containsExactly("target:65000:1");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "60 0000fde8 0002fde800000001 | memberships | origin 65000 target:65000:1",
                "38 000180 0000fde8 | memberships | vpnv4 origin 65000 *",
                "c01008 0003fde800000001 | extended-communities | origin:65000:1",
                "0002 20010db8000000000000000000000001 0007 | ipv6-communities | target:[2001:db8::1]:7",
                XXC + " | extra-communities | xtarget:as:65000:1@one-time"
            })
    void whatBareHexHoldsIsGuessed(String hex, String field, String text) {
        assertThat(Run.rtc(("decode --json " + hex).split(" ")).all(field)).containsExactly(text);
    }

    @Test
    void theUserCanSayWhatHexHolds() {
        assertThat(Run.rtc("decode", "--json", "--as", "rtc", "00 20 00000001").all("memberships"))
                .containsExactly("rtc default", "origin 1 *");
        assertThat(Run.rtc("decode", "--json", "--as", "rtc", "--add-path", "00000009 00")
                        .all("path-id"))
                .containsExactly("9");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "decode missing.pcap | neither one existing file nor hex",
                "decode 00 123 | \"123\" at character 4 has an odd number",
                "decode 010203 | say so with --as",
                "decode --as nlri 00 | none of [messages,",
                "decode --xxc-attribute 16 00 | another meaning",
                "derive 70000:70000 | 0 to 65535",
                "derive origin:1:1 | no Route Target",
                "derive target:uuid:1:1 | no derived type is assigned",
                "derive --reverse 1:1 | not RT-derived"
            })
    void wrongUsageIsOneLineAndStatusTwo(String command, String cause) {
        Run run = Run.rtc(command.split(" "));
        assertThat(run.err()).contains(cause).hasLineCount(1);
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void derivePrintsBothCommunitiesFromEitherEnd() {
        assertThat(Run.rtc("derive", "rt", "65000:1"))
                .isEqualTo(Run.rtc("derive", "--reverse", "derived:65000:1"))
                .isEqualTo(new Run(0, """
                target:65000:1   0x0002fde800000001  Two-Octet AS-Specific Route Target
                derived:65000:1  0x0015fde800000001  Two-Octet AS-Specific RT-derived
                """, ""));
        assertThat(Run.rtc("derive", "--json", "[2001:db8::1]:7").all("derived"))
                .containsExactly("derived:[2001:db8::1]:7");
    }

    @Test
    void theCodePointsCanBeSet() {
        byte[] messages = bytes(open("f000 0104 000200fa") + update("c0fe18" + XXC + reach("0002fa", "00")));
        Run run = Run.decode(messages, "--extra-rtc", "2/250", "--xxc-attribute", "254", "--xxc-capability", "240");
        assertThat(run.all("capabilities")).containsExactly("xxc", "multiprotocol extra-rtc");
        assertThat(run.all("extra-communities")).hasSize(1);
        assertThat(run.all("announce")).containsExactly("extra-rtc default");
        assertThat(Run.decode(messages).all("extra-communities")).isEmpty();
    }

    @Test
    void anOpenShowsCapabilitiesThatWeDoNotKnow() {
        Run run = Run.decode(bytes(open("4104 00010000 4504 000180 03 c802 abcd")));
        assertThat(run.all("asn")).containsExactly("65536");
        assertThat(run.all("capabilities"))
                .containsExactly("four-octet-as 65536", "add-path vpnv4 send and receive", "capability-200 abcd");
    }

    @Test
    void anEndOfRibIsAnUpdateWithNothingElse() {
        Run run = Run.decode(bytes(update("") + update("800f03 000184") + update("40010100 800f03 000180")));
        assertThat(run.all("end-of-rib")).containsExactly("ipv4", "rtc");
    }

    @Test
    void aBadAttributeCostsOnlyItself() {
        Run run = Run.decode(
                bytes(update("c0ff19" + XXC + "00 400502 0001 40010100 40010101" + reach("000184", "00 1f 00000001"))
                        + KEEPALIVE));
        assertThat(run.all("extra-communities")).hasSize(1);
        assertThat(run.all("origin")).containsExactly("igp");
        assertThat(run.all("announce")).containsExactly("rtc default");
        assertThat(String.join("\n", run.all("errors")))
                .containsSubsequence(
                        "25 octets",
                        "treat as withdraw",
                        "attribute 5 ends inside",
                        "attribute 1 comes again",
                        "illegal length 31");
        assertThat(run.all("type")).containsExactly("UPDATE", "KEEPALIVE");
        assertThat(run.status()).isOne();
    }

    @Test
    void attributeSetsAreOpenedOneDeep() {
        String nested = "";
        for (int depth = 0; depth < 3000; depth++) {
            nested = "d080" + sized(2, "00000001" + nested);
        }
        assertThat(Run.decode(bytes(update(nested))).all("errors"))
                .singleElement()
                .asString()
                .startsWith("an ATTR_SET holds another");
    }

    @Test
    void textFromACaptureCannotSteerTheTerminal() {
        String words = HexFormat.of().formatHex("bye\033[2J\n\u009b\u202e".getBytes(UTF_8));
        String notification = message(3, "0602" + sized(1, words));
        assertThat(Run.rtc("decode", notification).out())
                .contains("bye")
                .hasLineCount(2)
                .matches("[ -~\n]*");
        assertThat(Run.rtc("decode", "--json", notification).out())
                .contains("bye")
                .matches("[ -~\n]*");
    }
}
