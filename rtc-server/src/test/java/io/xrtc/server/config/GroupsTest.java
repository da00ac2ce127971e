package io.xrtc.server.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.xrtc.server.cli.Outcome;
import io.xrtc.server.policy.RouteRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GroupsTest {
    private static final String TOP = "asn = 65000\nrouter-id = '192.0.2.254'\n";
    /** The next line is line 5. */
    private static final String GROUP = TOP + "[[group]]\nname = 'pe'\n";

    private static final String MEMBER = "\n[[neighbor]]\naddress = '127.0.1.1'\ngroup = 'pe'\n";
    private static final String KEYS = """
            asn = 65000
            route-reflector-client = true
            hold-time = 30
            password = 'sesame'
            static-membership = ['target:65000:1']
            [[group.policy-in]]
            name = 'shared'
            add = ['no-export']
            [[group.memberships-out]]
            action = 'reject'
            """;

    private static Config parse(String text) {
        return ConfigFile.parse("rtc.toml", text.replace("¶", "\n"));
    }

    private static NeighborConfig neighbor(String text) {
        return parse(text).neighbors().get(0);
    }

    @Test
    void aNeighborInAGroupEqualsOneWithTheKeysWrittenOut() {
        NeighborConfig plain =
                neighbor(TOP + "[[neighbor]]\naddress = '127.0.1.1'\n" + KEYS.replace("group.", "neighbor."));

        assertThat(neighbor(GROUP + KEYS + MEMBER)).isEqualTo(plain);
        assertThat(neighbor(TOP + MEMBER + "[[group]]\nname = 'PE'\n" + KEYS)).isEqualTo(plain);
    }

    @Test
    void itsOwnKeysWinAndReachNoOtherNeighbor() {
        Config config = parse(GROUP + KEYS + MEMBER + "hold-time = 9\nstatic-membership = []"
                + MEMBER.replace("127.0.1.1", "127.0.1.2"));

        assertThat(config.neighbors())
                .extracting(NeighborConfig::holdTime)
                .containsExactly(Duration.ofSeconds(9), Duration.ofSeconds(30));
        assertThat(config.neighbors().get(0).staticMembership().orElseThrow()).isEmpty();
    }

    @Test
    void itsOwnRulesComeBeforeTheGroupsAndAnEmptyListTakesNone() {
        String own = "[[neighbor.policy-in]]\nname = 'own'\nmatch = 'target:65000:1'\naction = 'accept'";

        assertThat(neighbor(GROUP + KEYS + MEMBER + own).policyIn().rules())
                .extracting(RouteRule::name)
                .containsExactly("own", "shared");
        assertThat(neighbor(GROUP + KEYS + MEMBER + "policy-in = []").policyIn().rules())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            hold-time = 1                                      | 5: hold-time is at least 3
            families = ['vpnv4',¶'vpn6']                       | 6: unknown family "vpn6"
            pasive = true                                      | 5: unknown key "pasive" in [[group]]; did you mean "passive"?
            group = 'pe'                                       | 5: a group cannot be in a group
            aggregate = true¶whole-targets-only = true         | 5: aggregate makes ranges
            [[group.policy-in]]¶action = 'drop'                | 6: unknown action "drop"
            [[group.policy-in]]¶action = 'reject'¶mach = 'x'   | 7: unknown key "mach" in [[group.policy-in]]; did you mean "match"?
            [group.policy-in]¶action = 'reject'                | 5: start each policy-in with [[group.policy-in]]
            [[group]]¶name = 'PE'                              | 6: group "PE" is at line 3 already
            [[group]]¶asn = 1                                  | 5: [[group]] needs a line such as name = "pe"
            """)
    void anErrorInAGroupHasItsLineWhetherOrNotANeighborTakesTheValue(String keys, String error) {
        for (String rest : new String[] {"", MEMBER + "asn = 65000", MEMBER + "asn = 65000\nhold-time = 9"}) {
            assertThatThrownBy(() -> parse(GROUP + keys + rest)).hasMessageStartingWith("rtc.toml:" + error);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"accept-own = true", "local-address = '::1'", "extra-rtc-families = 'ipv4'", "xxc = false"})
    void aGroupMayLeaveWhatAKeyDependsOnToItsNeighbors(String key) {
        assertThat(parse(GROUP + key).warnings()).isEmpty();
    }

    @Test
    void aValueThatDoesNotSuitOneNeighborNamesBothLines() {
        assertThatThrownBy(() -> parse(GROUP + "route-reflector-client = true" + MEMBER + "asn = 64496"))
                .hasMessageStartingWith("rtc.toml:5: a client is in our own AS")
                .hasMessageEndingWith("(for the neighbor at line 6)");
    }

    @Test
    void anUnknownGroupGetsAHint() {
        assertThatThrownBy(() -> parse(GROUP + MEMBER.replace("'pe'", "'pes'")))
                .hasMessage("rtc.toml:8: unknown group \"pes\"; did you mean \"pe\"?");
        assertThatThrownBy(() -> parse(TOP + MEMBER)).hasMessageContaining("add a [[group]] with name = \"pe\"");
    }

    @Test
    void aWarningInAGroupIsGivenOnceHoweverManyNeighborsItHas() {
        String group = GROUP + "asn = 65000\n[[group.policy-out]]\nadd = '65000:100'";

        for (String rest : new String[] {"", MEMBER + MEMBER.replace("127.0.1.1", "127.0.1.2")}) {
            assertThat(parse(group + rest).warnings())
                    .singleElement()
                    .asString()
                    .startsWith("rtc.toml:7: warning");
        }
    }

    @Test
    void checkShowsWhereEachValueCameFrom(@TempDir Path directory) throws IOException {
        String own = "hold-time = 9\n[[neighbor.policy-in]]\nname = 'own'\naction = 'accept'";
        String file = Files.writeString(directory.resolve("rtc.toml"), GROUP + KEYS + MEMBER + own)
                .toString();

        assertThat(Outcome.of("check", file).lines())
                .contains(
                        "asn 65000 # group pe, line 5",
                        "route-reflector-client true # group pe, line 6",
                        "hold-time 9 # line 19",
                        "policy-in [own, shared] # line 20; group pe, line 10",
                        "stale-time 360")
                .noneMatch(line -> line.contains("sesame"));
        JsonNode json = new ObjectMapper()
                .readTree(Outcome.of("check", file, "--json").out())
                .at("/neighbors/0");
        assertThat(json.get("hold-time").asInt()).isEqualTo(9);
        assertThat(json.at("/sources/asn")).hasToString("[{\"line\":5,\"group\":\"pe\"}]");
        assertThat(json.at("/sources/hold-time")).hasToString("[{\"line\":19,\"group\":null}]");
        assertThat(json.toString()).doesNotContain("sesame");
    }
}
