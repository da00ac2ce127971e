package io.xrtc.server.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Transitivity;
import io.xrtc.core.distribution.Advertising;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import io.xrtc.server.policy.RouteRule;
import io.xrtc.server.policy.RuleBuilder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigFileTest {
    private static final String TOP = "asn = 65000\nrouter-id = \"192.0.2.254\"\n";
    /** Five lines, so the next is line 6. */
    private static final String NEIGHBOR = TOP + "[[neighbor]]\naddress = \"127.0.1.1\"\nasn = 65000\n";

    private static NeighborConfig neighbor(String keys) {
        return ConfigFile.parse("rtc.toml", NEIGHBOR + keys).neighbors().get(0);
    }

    private static void assertRefused(String text, String start) {
        assertThatThrownBy(() -> ConfigFile.parse("rtc.toml", text.replace("¶", "\n")))
                .isInstanceOf(ConfigException.class)
                .hasMessageStartingWith("rtc.toml:" + start);
    }

    @Test
    void aClientNeedsOnlyItsAddressAndAs() {
        Config config = ConfigFile.parse("rtc.toml", NEIGHBOR + "route-reflector-client = true");
        NeighborConfig client = config.neighbors().get(0);

        assertThat(config.speaker()).isEqualTo(Speaker.of(65_000, 0xC000_02FE));
        assertThat(Addresses.text(config.api().listen())).isEqualTo("127.0.0.1:8179");
        assertThat(client.families())
                .containsExactly(Family.VPNV4, Family.VPNV6, Family.EVPN, Family.RTC, new Family(1, 241));
        assertThat(client.advertising()).isEqualTo(Advertising.DEFAULT);
        assertThat(client.staticMembership()).isEmpty();
        assertThat(client.membershipLimit()).isEqualTo(new PrefixLimit(1_000_000, 800_000, Optional.empty()));
        assertThat(client.routeLimit()).isEqualTo(new PrefixLimit(20_000_000, 16_000_000, Optional.empty()));
    }

    @ParameterizedTest
    @CsvSource({
        "65000, false, NON_CLIENT",
        "65001, true, CONFEDERATION",
        "64496, true, SAME_ADMINISTRATION",
        "64496, false, OTHER_ADMINISTRATION"
    })
    void theRelationFollowsFromTheAs(long asn, boolean sameAdministration, Relation relation) {
        String text = TOP + "confederation = {id = 64500, members = [65001]}\n[[neighbor]]\naddress = '::1'\n"
                + "asn = %d\nsame-administration = %s".formatted(asn, sameAdministration);
        NeighborConfig neighbor = ConfigFile.parse("rtc.toml", text).neighbors().get(0);

        assertThat(neighbor.relation()).isEqualTo(relation);
        assertThat(neighbor.advertising()).isEqualTo(Advertising.LEARNED);
    }

    @ParameterizedTest
    @CsvSource({"10.1.2.3, 3", "10.1.127.255, 2", "10.1.128.0, 1", "2001:db8::1, 4", "11.0.0.0, 0", "a00::, 0"})
    void anAddressGetsItsMostSpecificNeighbor(String address, long asn) {
        Config config = ConfigFile.parse("rtc.toml", TOP + """
                neighbor = [{address = "10.0.0.0/8", asn = 1}, {address = "10.1.2.3", asn = 3},
                            {address = "10.1.0.0/17", asn = 2}, {address = "2001:DB8::/32", asn = 4}]""");

        assertThat(config.neighborFor(Addresses.parse(address))
                        .map(NeighborConfig::asn)
                        .orElse(0L))
                .isEqualTo(asn);
    }

    @ParameterizedTest
    @ValueSource(strings = {"65546", "65_546", "\"65546\"", "1.10", "1.10 # dotted", "\"1.10\"", "\" AS65546 \""})
    void everySpellingOfAnAsIsThatAs(String asn) {
        assertThat(ConfigFile.parse("rtc.toml", "router-id = 1\nasn = " + asn)
                        .speaker()
                        .asn())
                .isEqualTo(65_546);
    }

    @Test
    void valuesTakeAnyLetterCaseAndQuotes() {
        assertThat(neighbor("families = [' VPNv4', 'Extra-RTC']\nxxc-mode = 'Strict'\npassive = 'TRUE'\nport = '7'"))
                .isEqualTo(
                        neighbor("families = ['vpnv4', 'extra-rtc']\nxxc-mode = 'strict'\npassive = true\nport = 7"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aFileMeansTheSameHoweverItWasSaved(String charset, @TempDir Path directory) throws Exception {
        String clean = NEIGHBOR + "description = \"Zürich\"\n";
        for (String text : List.of(clean, "\uFEFF" + clean, clean.replace("\n", "\r\n"), clean.replace("\n", "\r"))) {
            Path file = Files.write(directory.resolve("rtc.toml"), text.getBytes(Charset.forName(charset)));
            assertThat(ConfigFile.read(file)).isEqualTo(ConfigFile.parse("clean", clean));
        }
    }

    @Test
    void aLegacyCodePageIsNotGuessed(@TempDir Path directory) throws Exception {
        Path file = Files.writeString(directory.resolve("rtc.toml"), NEIGHBOR + "description = 'Zürich'", ISO_8859_1);

        assertThatThrownBy(() -> ConfigFile.read(file))
                .hasMessageEndingWith("rtc.toml:6: this line is not valid UTF-8; save the file as UTF-8");
    }

    @Test
    void listsOfMembershipsHaveOurAsAsTheirOrigin() {
        NeighborConfig neighbor =
                neighbor("static-membership = ['65000:1']\nadvertise = ['target:65000:*']\naggregate = true");

        assertThat(neighbor.staticMembership()).contains(List.of(Membership.parse("origin 65000 target:65000:1")));
        assertThat(neighbor.advertising())
                .isEqualTo(Advertising.of(List.of(Membership.parse("origin 65000 target:65000:*")))
                        .aggregated());
        assertThat(neighbor("static-membership = []").staticMembership()).contains(List.of());
    }

    @Test
    void bothLimitsShareTheirWarningAndRestart() {
        NeighborConfig neighbor =
                neighbor("max-routes = 3\nmax-memberships = 10\nlimit-warning = 50\nlimit-restart = 9");

        assertThat(neighbor.routeLimit()).isEqualTo(new PrefixLimit(3, 2, Optional.of(Duration.ofSeconds(9))));
        assertThat(neighbor.membershipLimit()).isEqualTo(new PrefixLimit(10, 5, Optional.of(Duration.ofSeconds(9))));
    }

    @Test
    void theOneLinersRunBeforeTheRules() {
        NeighborConfig neighbor = neighbor("""
                accept-default-membership = false
                strip-derived = true
                [[neighbor.memberships-in]]
                origins = [7]
                within = "target:1:*"
                action = "reject"
                [[neighbor.policy-in]]
                name = "tag"
                match = ["target:1:*"]
                add = ["no-export", "1:2"]
                set-transitivity = 2
                """);

        assertThat(neighbor.membershipsIn().refusal(Membership.parse("rtc default")))
                .isPresent();
        assertThat(neighbor.membershipsIn().refusal(Membership.parse("origin 7 target:1:1")))
                .contains("memberships-in rule 1");
        assertThat(neighbor.membershipsIn().refusal(Membership.parse("origin 8 target:1:1")))
                .isEmpty();
        assertThat(neighbor.policyIn().rules())
                .containsExactly(
                        RouteRule.STRIP_DERIVED,
                        RuleBuilder.named("tag")
                                .match("target:1:*")
                                .add("no-export", "1:2")
                                .setTransitivity(Transitivity.ADMINISTRATION)
                                .then(RouteRule.Action.CONTINUE));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            families = [¶"vpnv4",¶"vpn4"]   | 8: unknown family "vpn4"; did you mean "vpnv4"?
            families = []                   | 6: a neighbor needs at least one family
            hold_time = 9                   | 6: unknown key "hold_time" in [[neighbor]]; did you mean "hold-time"?
            cluster-id = "1.1.1.1"          | 6: unknown key "cluster-id" in [[neighbor]]; it belongs at the top
            hold-time = 2                   | 6: hold-time is at least 3 seconds
            hold-time = 1.5                 | 6: hold-time is a whole number from 0 to 65535, not "1.5"
            passive = "maybe"               | 6: passive is true or false
            description = “pe”              | 6: not valid TOML; use straight quotes
            xxc = false                     | 6: extra-rtc needs XXC
            xxc-mode = "strikt"             | 6: unknown xxc-mode "strikt"; did you mean "strict"?
            advertise = "all"               | 6: advertise is "default", "learned" or a list
            aggregate = true¶whole-targets-only = true | 6: aggregate makes ranges
            extra-rtc-families = ["ipv4"]   | 6: ipv4 is not among this neighbor's families
            local-address = "::1"           | 6: local-address must be of the same IP version
            [[neighbor]]¶adress = "::1"     | 7: unknown key "adress" in [[neighbor]]; did you mean "address"?
            [[neighbor]]¶address = "::1"    | 6: [[neighbor]] needs a line such as asn = 65000
            [[neighbor]]¶address = "pe1"    | 7: "pe1" is no IP address
            [[neighbor]]¶address = "10.0.0.1/8" | 7: 10.0.0.1/8 has bits past its length; write 10.0.0.0/8
            [[neighbor]]¶address = "127.0.1.1/32"¶asn = 1 | 7: neighbor 127.0.1.1 is at line 3 already
            [[neighbor]]¶address = "::/0"¶asn = 1¶passive = false | 9: a range cannot be dialed
            [[neighbor]]¶address = "::1"¶asn = 1¶route-reflector-client = true | 9: a client is in our own AS
            [[neighbor]]¶address = "::1"¶asn = 1.65536 | 8: an AS number is 1 to 4294967295
            [[neighbor]]¶address = "127.0.0.0/8"¶asn = 1¶password = "x" | 4: 127.0.1.1 lies in 127.0.0.0/8
            [[neighbor.policy-in]]¶match = "1:1" | 6: [[neighbor.policy-in]] needs a line such as action
            [[neighbor.policy-in]]¶match = []¶action = "reject" | 7: match is empty
            [neighbor.policy-in]            | 6: start each policy-in with [[neighbor.policy-in]]
            [[neighbour]]                   | 6: unknown key "neighbour"; did you mean "neighbor"?
            [api]¶listen = "0.0.0.0:80"     | 7: other hosts could reach the API, so it needs a token
            [api]¶listen = "[::]:80"¶tokn = "0123456789abcdef" | 8: unknown key "tokn" in [api]; did you mean "token"?
            [api]¶token = "short"           | 7: a token has 16 to 512 ASCII characters
            [api]¶hosts = "rr1.example"     | 7: a request to one of these names needs a token
            [api]¶hosts = ["http://rr1"]    | 7: "http://rr1" is no host name
            [api]¶listen = "127.0.0.1"      | 7: "127.0.0.1" is not an address and a port
            [rtc]¶end-of-rib-wait = 61      | 7: end-of-rib-wait is a whole number from 0 to 60
            [code-points]¶xxc-attribute = 16 | 7: attribute code 16 has another meaning
            [confederation]¶members = [1]   | 6: [confederation] needs a line such as id
            """)
    void anErrorNamesItsLineAndItsMend(String lines, String message) {
        assertRefused(NEIGHBOR + lines, message);
    }

    @Test
    void unquotedTextAndCapitalBooleansGetTheirMend() {
        assertThatThrownBy(() -> neighbor("local-address = 192.0.2.1")).hasMessageEndingWith("quotes: \"192.0.2.1\"");
        assertThatThrownBy(() -> neighbor("passive = True")).hasMessageEndingWith("true or false, in lower case");
    }

    @Test
    void emptyFencedAndEndlesslyNestedFilesAreErrorsLikeAnyOther() {
        assertRefused("```toml\n" + TOP + "```", "1: not valid TOML; remove this line");
        assertRefused("", "1: the top of the file needs a line such as asn = 65000");
        assertRefused("a = " + "[".repeat(20_000), "");
    }

    @Test
    void aTokenOpensTheApiToOtherHostsAndIsNeverPrinted() {
        String token = "hunter2-hunter2-hunter2";
        Config config = ConfigFile.parse("rtc.toml", TOP + "[api]\nlisten = '0.0.0.0:80'\ntoken = '" + token + "'");

        assertThat(config.api().token()).contains(new Secret(token));
        assertThat(config + " " + ConfigSummary.of(config)).doesNotContain("hunter2");
        for (String slip : List.of("token = " + token, "tokn: " + token, "token = 'hunter2'", "token = 'hunter2")) {
            assertThatThrownBy(() -> ConfigFile.parse("rtc.toml", TOP + "[api]\n" + slip))
                    .hasMessageNotContaining("hunter2");
        }
    }

    @Test
    void aPasswordIsNeverPrinted() {
        Config config = ConfigFile.parse("rtc.toml", NEIGHBOR + "password = 'hunter2'");

        assertThat(config.neighbors().get(0).password()).contains(new Secret("hunter2"));
        assertThat(config + " " + ConfigSummary.of(config)).doesNotContain("hunter2");
        for (String slip : List.of("password = hunter2", "pasword = hunter2", "password = ['hunter2']")) {
            assertThatThrownBy(() -> neighbor(slip)).hasMessageNotContaining("hunter2");
        }
    }
}
