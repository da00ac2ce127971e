package io.xrtc.server.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Text that is valid but likely a mistake gets a warning, and sound text gets none. */
class WarningsTest {
    private static final String NEIGHBOR = "asn = 65000\nrouter-id = 1\n[[neighbor]]\naddress = '::1'\nasn = 1\n";

    private static List<String> warnings(String lines) {
        return ConfigFile.parse("rtc.toml", NEIGHBOR + lines).warnings();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            target:65000:16/60               | every target of 16 ASes      | "target:65000:16-31"
            target:65000:0/32                | ends before the administrator | "target:65000:*"
            target:65000:1/0                 | every route                  | "target:65000:*"
            target:192.0.2.1:0/56            | cuts into the address        | "target:192.0.2.1:0-255"
            target:4200000000:0/72           | every target of 256 ASes     | "target:4200000000:*"
            target:65000:7/64                | covers target:65000:*        | "target:65000:7"
            target:65000:100/92              | bits past the length         | "target:65000:96-111"
            vpnv4 xtarget:as:65000:0/100     | cuts into the AS             | "vpnv4 xtarget:as:64992-65007:*"
            vpnv4 xtarget:as:65000:0/188     | 56 more                      | "vpnv4 xtarget:as:65000:0-15"
            origin:65000:1                   | matches no route               | Route Origin
            rtc origin 65000 *               | matches no route               | leave "rtc" out
            """)
    void aDoubtfulMembershipIsNamedInEveryKey(String text, String cause, String mend) {
        for (String key : List.of(
                "static-membership = ['%s']",
                "advertise = ['%s']",
                "memberships-in = [{within = '%s', origins = 1, action = 'accept'}]",
                "memberships-out = [{within = '%s', origins = 1, action = 'accept'}]")) {
            assertThat(warnings(key.formatted(text)))
                    .singleElement()
                    .asString()
                    .startsWith("rtc.toml:6: warning: ")
                    .contains(text, cause, mend);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            65000:*                          | Route Target target:65000:*  | "community:65000:*"
            65000:100-199                    | target:65000:100-199         | "community:65000:100-199"
            (65000, 100)                     | target:65000:100             | "community:65000:100"
            65535:65281                      | target:65535:65281           | no-export
            target:64512:0/24                | every target of 256 ASes     | "target:64512:*"
            target:4200000000:0/72           | cuts into the AS             | "target:4200000000:*"
            target:65000:0/64                | not a membership's           | "target:65000:*"
            xtarget:as:65000:0/104           | not a membership's           | "xtarget:as:65000:*"
            community:64512:0/6              | community:64512-65535:*      | "community:64512:*"
            large:65536:0:0/24               | large:65536-65791:*          | "large:65536:*"
            origin 65000 *                   | Route Origins                | "target:*"
            origin 1 target:65000:16/60      | cuts into the AS             | target:65000:16-31
            """)
    void aDoubtfulPatternIsNamedInEveryKey(String text, String cause, String mend) {
        for (String key :
                List.of("policy-in = [{match = '%s', action = 'reject'}]", "policy-out = [{remove = '%s'}]")) {
            assertThat(warnings(key.formatted(text)))
                    .singleElement()
                    .asString()
                    .startsWith("rtc.toml:6: warning: ")
                    .contains(text, cause, mend);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "static-membership = ['65000:1', 'target:65000:16/92', 'target:65000:0/64', 'target:65000:1/96', '*']",
                "static-membership = ['target:64992-65007:*', 'target:as2:*', 'rtc default', 'vpnv4 origin 1 *']",
                "advertise = ['vpnv4 xtarget:as:65000:16/244', 'target:es-import:00:11:22:00:00:00/72']",
                "policy-in = [{remove = ['target:65000:16/60', 'target:65000:16/92', 'xtarget:as:1:0/188']}]",
                "policy-in = [{remove = ['community:65000:256/24', 'community:*', 'target:*', 'origin:65000:*']}]",
                "policy-in = [{add = ['rt:65000:1', '192.0.2.1:7', '4200000000:1', '65000:70000', '65000L:1']}]",
                "policy-in = [{add = ['0x0002fde800000001', '00:02:fd:e8:00:00:00:01', '0002fde800000001']}]",
                "memberships-in = [{within = 'origin 1 target:1:*', origins = 1, min-length = 96, action = 'accept'}]",
                "memberships-in = [{max-length = 0, action = 'reject'}, {min-length = 97, action = 'reject'}]"
            })
    void soundTextHasNoWarning(String line) {
        assertThat(warnings(line)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            within = 'origin 64500 target:1:*'       | origins = [64500]
            within = 'target:1:*', max-length = 60   | no membership meets this rule
            forms = 'rtc', min-length = 97           | no membership meets this rule
            min-length = 1, max-length = 31          | no membership meets this rule
            """)
    void aMembershipRuleThatSaysOtherThanItDoesIsNamed(String keys, String cause) {
        assertThat(warnings("memberships-in = [{" + keys + ", action = 'accept'}]"))
                .singleElement()
                .asString()
                .contains(cause);
    }

    @Test
    void eachWarningHasTheLineOfItsItem() {
        assertThat(warnings("""
                        policy-in = [{add = '1:1'}]
                        static-membership = [
                          'target:65000:16/60', # a comment

                          'target:65000:1',
                          'target:65000:17/92',
                        ]
                        """))
                .map(line -> line.substring(0, line.indexOf(": warning")))
                .containsExactly("rtc.toml:6", "rtc.toml:8", "rtc.toml:11");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            add = 'target:65000:1-2'                      | one whole community
            add = 'community:65000:1-2'                   | one whole community
            add = '65000:1:2'                             | write "large:65000:1:2"
            remove = 'community:65000:9-1'                | 9 is above 1
            remove = 'community:1-9:5'                    | has a * after it
            remove = '*'                                  | unknown community type
            remove = 'rtc default'                        | names no community
            remove = 'vpnv4 origin 1 xtarget:as:1:1-9'    | write "xtarget:as:1:1-9"
            """)
    void whatARuleCannotMeanIsRefused(String key, String cause) {
        assertThatExceptionOfType(ConfigException.class)
                .isThrownBy(() -> warnings("policy-in = [{" + key + "}]"))
                .withMessageContaining(cause);
    }
}
