package io.xrtc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.community.Xxc;
import io.xrtc.trie.Prefix;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class MembershipTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            RTC       | ''                       | 0   | rtc default
            RTC       | 0000fde8                 | 32  | origin 65000 *
            RTC       | 0000fde80002             | 48  | origin 65000 target:as2:*
            RTC       | 0000fde80002fde8         | 64  | origin 65000 target:65000:*
            RTC       | 0000fde80002fde8000010   | 84  | origin 65000 target:65000:4096/84
            RTC       | ffffffff0002fde800000001 | 96  | origin 4294967295 target:65000:1
            EXTRA_RTC | ''                       | 0   | extra-rtc default
            EXTRA_RTC | 0001800000fde8           | 56  | vpnv4 origin 65000 *
            EXTRA_RTC | 0001840000fde8           | 56  | rtc origin 65000 *
            EXTRA_RTC | 0001800000fde802020000fde8 | 104 | vpnv4 origin 65000 xtarget:as:65000:*
            EXTRA_RTC | 00194600000001c2020000fde8 | 104 | evpn origin 1 xtarget:as:65000:*@one-time
            """)
    void bitsAndTextAgree(Form form, String hex, int length, String text) {
        var membership = Membership.of(form, Prefix.of(HexFormat.of().parseHex(hex), length));
        assertThat(membership).hasToString(text).isEqualTo(Membership.parse(text));
    }

    @ParameterizedTest
    @EnumSource
    void everyLegalNlriPrintsToTextThatParsesBack(Form form) {
        var random = new Random(1);
        int[] types = {0, 1, 2, 3, 6, 0x0a, 0x43, 0x46, 0x80, 0xc2};
        for (int round = 0; round < 60; round++) {
            for (int length = form.minLength(); length <= form.maxLength(); length++) {
                byte[] octets = new byte[31];
                for (int i = 0; i < octets.length; i++) {
                    octets[i] = random.nextInt(8) <= round % 8 ? (byte) random.nextInt() : 0;
                }
                octets[form.minLength() / 8] = (byte) types[random.nextInt(types.length)];
                octets[form.minLength() / 8 + 1] = (byte) random.nextInt(14);
                var membership = Membership.of(form, Prefix.of(octets, length));
                assertThat(Membership.parse(membership.toString())).isEqualTo(membership);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            65000:1                          | origin 7 target:65000:1
            RT 65000:1                       | origin 7 target:65000:1
            target:*                         | origin 7 *
            origin 65000:1                   | origin 7 origin:65000:1
            Origin  1.10  rt 65000 : 1       | origin 65546 target:65000:1
            target:65000:4097 / 84           | origin 7 target:65000:4096/84
            vpnv4 xtarget:as:65000:*         | vpnv4 origin 7 xtarget:as:65000:*
            2/128 *                          | vpnv6 origin 7 *
            """)
    void theOriginAndTheSpellingAreFree(String typed, String printed) {
        assertThat(Membership.parse(typed, 7)).hasToString(printed);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            default                          | "rtc default" or "extra-rtc default"
            origin 4294967296 *              | 0 to 4294967295
            origin 1.65536 *                 | 0 to 4294967295
            origin 1 target:65000:1/31       | 0 or 32 to 96, not 31
            origin 1 target:65000:*/64       | not both
            origin 1 xtarget:as:1:1          | starts with its family
            vpnv4 origin 1 target:1:1        | names no family
            vpnv4 xtarget:as:1:1             | origin AS is missing
            vpn4 origin 1 *                  | unknown family "vpn4"
            origin 1 target:[::1]:1          | 20-octet
            """)
    void aRefusalNamesTheCause(String typed, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Membership.parse(typed))
                .withMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource({"RTC,1", "RTC,31", "RTC,97", "EXTRA_RTC,32", "EXTRA_RTC,55"})
    void anIllegalLengthIsRefusedByName(Form form, int length) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Membership.of(form, Prefix.of(0, 0, 0, 0, length)))
                .withMessageEndingWith("not " + length);
    }

    @ParameterizedTest
    @CsvSource({
        "target:65000:1, 64",
        "target:65000L:1, 80",
        "target:192.0.2.1:1, 80",
        "target:es-import:00:11:22:33:44:55, 96",
        "vpnv4 xtarget:as:65000:1@one-time, 104",
        "vpnv4 xtarget:ipv4:192.0.2.1:1, 104",
        "vpnv4 xtarget:ipv6:[2001:db8::1]:1, 200",
        "evpn xtarget:evpn-ipv6:[2001:db8::1]:1, 200",
        "evpn xtarget:overlay:65000:auto:vxlan:0:1, 104",
        "evpn xxc:evpn:7:1, 248",
        "evpn xxc:40:2:1, 248"
    })
    void aggregationMayNotCutIntoTheGlobalAdministrator(String text, int length) {
        assertThat(Membership.parse(text, 1).protectedLength()).isEqualTo(length);
    }

    @Test
    void theTransitivityIsPartOfTheIdentity() {
        assertThat(Membership.extraRtc(Family.VPNV4, 1, Xxc.parse("xtarget:as:1:1@one-time")))
                .isEqualTo(Membership.parse("vpnv4 origin 1 xtarget:as:1:1@one-time"))
                .isNotEqualTo(Membership.parse("vpnv4 origin 1 xtarget:as:1:1"));
    }

    @Test
    void aMembershipCoversOnlyItsOwnForm() {
        var whole = Membership.rtc(1, ExtendedCommunity.parse("65000:1"));
        assertThat(Membership.parse("origin 1 65000:*").covers(whole)).isTrue();
        assertThat(Membership.parse("origin 2 65000:*").covers(whole)).isFalse();
        assertThat(Membership.defaultOf(Form.RTC).covers(whole)).isTrue();
        assertThat(Membership.defaultOf(Form.EXTRA_RTC).covers(whole)).isFalse();
    }
}
