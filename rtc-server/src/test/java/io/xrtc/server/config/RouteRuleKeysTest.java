package io.xrtc.server.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.xrtc.server.cli.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The conditions and metrics of a route rule, as a user writes them and {@code check} prints them. */
class RouteRuleKeysTest {
    private static final String NEIGHBOR = "asn = 65000\nrouter-id = 1\n[[neighbor]]\naddress = '::1'\nasn = 1\n";
    private static final String RULE = NEIGHBOR + "[[neighbor.policy-out]]\n";

    @Test
    void checkPrintsARuleThatReadsBackTheSame(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("rtc.toml"), NEIGHBOR + """
                [[neighbor.policy-in]]
                families = ['EVPN', '1/128']
                evpn-types = [2, '5']
                rds = ['65000:1', '65000L:1-9', '192.0.2.1:*', '7:0-4294967295', '0xffffffffffffffff']
                prefixes = ['10.0.0.1', '10.0.0.0/8 LE 24', '0.0.0.0/0 ge 25', '2001:DB8::/32 ge 48 le 64']
                next-hops = ['192.0.2.1', '2001:db8::/32']
                as-paths = ['', '1.10{2,} [1,2-3]? .*']
                set-local-pref = 4294967295
                set-med = 0
                """);
        String printed = Outcome.of("check", file.toString()).lines().stream()
                .filter(line -> line.startsWith("{"))
                .findFirst()
                .orElseThrow();

        assertThat(printed.replace('"', '\'')).isEqualTo("""
                {name = 'policy-in rule 1', families = ['evpn', 'vpnv4'], evpn-types = [2, 5], \
                rds = ['65000:1', '65000L:1-9', '192.0.2.1:*', '7:*', '0xffffffffffffffff'], \
                prefixes = ['10.0.0.1/32', '10.0.0.0/8 le 24', '0.0.0.0/0 ge 25 le 32', '2001:db8::/32 ge 48 le 64'], \
                next-hops = ['192.0.2.1/32', '2001:db8::/32'], as-paths = ['', '65546 65546+ [1 2-3]? .*'], \
                set-local-pref = 4294967295, set-med = 0, action = 'continue'}""");
        assertThat(ConfigFile.parse("pasted", NEIGHBOR + "policy-in = [" + printed + "]")
                        .neighbors())
                .isEqualTo(ConfigFile.read(file).neighbors());
    }

    /** A route's prefix keeps its IP version, while a mapped next hop matches as IPv4. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            prefixes  | ::ffff:0:0/96 le 128  | ::ffff:0:0/96 le 128
            prefixes  | ::ffff:10.0.0.1       | ::ffff:a00:1/128
            prefixes  | ::10.0.0.0/104        | ::a00:0/104
            prefixes  | 64:ff9b::10.0.0.0/104 | 64:ff9b::a00:0/104
            next-hops | ::ffff:192.0.2.0/120  | 192.0.2.0/24
            next-hops | ::ffff:c000:201/128   | 192.0.2.1/32
            next-hops | ::ffff:0:0/96         | 0.0.0.0/0
            families  | vpnv4,evpn            | vpnv4, evpn
            """)
    void aConditionMeansWhatItDoesOnARouter(String key, String text, String understood) {
        Config config = ConfigFile.parse("rtc.toml", RULE + key + " = '" + text + "'\naction = 'reject'");
        assertThat(RouteRuleSummary.of(
                                config.neighbors().get(0).policyOut().rules().get(0))
                        .get(key))
                .hasToString("[" + understood + "]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            prefixes = '::ffff:0:0/80'           | write ::/80
            prefixes = '10.0.0.0/33'             | 0 to 32 bits
            prefixes = '::ffff:10.0.0.1/104'     | write ::ffff:a00:0/104
            as-paths = '64500 [0-9]+'            | write "." for any AS
            prefixes = '10.0.0.0/8+'             | "10.0.0.0/8 le 32" for all within it
            prefixes = '10.0.0.1/8'              | write 10.0.0.0/8
            prefixes = '10.0.0.0/8 le 7'         | from 8 to 32
            prefixes = '10.0.0.0/8 ge 33'        | from 8 to 32
            prefixes = '10.0.0.0/8 ge 20 le 16'  | ge no greater than le
            prefixes = []                        | remove the line to match any
            rds = 'target:65000:1'               | write one such as 65000:1
            rds = '65000:9-1'                    | write "65000:1-9"
            rds = '70000:70000'                  | 6 octets
            families = 'vpn4'                    | did you mean "vpnv4"
            families = 'rtc'                     | use memberships-in
            evpn-types = 12                      | from 1 to 11
            next-hops = 'pe1'                    | such as 192.0.2.1
            as-paths = '^64500_'                 | "64500 .*" for the first AS
            set-med = -1                         | from 0 to 4294967295
            set-localpref = 1                    | did you mean "set-local-pref"
            """)
    void anErrorGivesTheLineAndTheMend(String line, String mend) {
        assertThatThrownBy(() -> ConfigFile.parse("rtc.toml", RULE + line + "\naction = 'accept'"))
                .hasMessageStartingWith("rtc.toml:7: ")
                .hasMessageContaining(mend);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            set-local-pref = 1       |                    | use set-med
            evpn-types = 2           | families = 'vpnv4' | add "evpn"
            prefixes = '10.0.0.0/8'  | evpn-types = 3     | only EVPN types 2 and 5
            prefixes = '10.0.0.0/8'  | evpn-types = 2     | "10.0.0.0/8 le 32"
            prefixes = '10.0.0.0/8'  | families = 'vpnv6' | has an IPv4 prefix
            prefixes = '::/0 le 128' | families = 'ipv4'  | has an IPv6 prefix
            prefixes = '10.0.0.0/8'  | families = 'vpls'  | has an IPv4 prefix
            rds = '65000:1'          | families = 'ipv4'  | a unicast route has no RD
            """)
    void whatCanHaveNoEffectGetsAWarning(String line, String other, String mend) {
        String toml = RULE + line + "\n" + (other == null ? "" : other) + "\naction = 'accept'";

        assertThat(ConfigFile.parse("rtc.toml", toml).warnings())
                .singleElement()
                .asString()
                .startsWith("rtc.toml:7: warning: ")
                .contains(mend);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            prefixes = ['10.0.0.0/8', '::/0']  | families = 'vpnv6'
            prefixes = '10.0.0.0/8 le 32'      | evpn-types = 2
            prefixes = '10.0.0.0/8'            | evpn-types = [2, 5]
            prefixes = '::/0'                  | families = ['vpls', 'evpn']
            rds = '65000:1'                    | families = ['ipv4', 'vpls']
            as-paths = ['[0-65535]+', '[1-9]'] | families = 'ipv4'
            """)
    void aRuleThatSomeRouteMeetsGetsNone(String line, String other) {
        assertThat(ConfigFile.parse("rtc.toml", RULE + line + "\n" + other + "\naction = 'accept'")
                        .warnings())
                .isEmpty();
    }
}
