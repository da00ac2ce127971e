package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Attributes.xxcs;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.rtc;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.xrtc.bgp.testpeer.Octets;
import io.xrtc.server.Server;
import io.xrtc.server.cli.Outcome;
import io.xrtc.server.config.Addresses;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What operators have typed, and what the commands and the reflector make of it. */
@Timeout(60)
class FieldTextTest {
    private static final String TOKEN = "0123456789abcdef";
    private static final String FIRST_SEVEN_LINES = """
            asn = 65000
            router-id = "192.0.2.254"
            listen = "127.0.0.1:0"
            api = {listen = "127.0.0.1:0", token = "0123456789abcdef"}
            [[neighbor]]
            address = "127.0.1.0/24"
            asn = 65000
            """;
    private static final List<Integer> NUMBERS = List.of(15, 16, 31, 32, 99, 100, 199, 200);

    @AutoClose
    private final SocketLab lab = new SocketLab();

    private final Operator operator = new Operator(lab);
    private final LabPeer source = lab.client();

    @TempDir
    private Path directory;

    private String file(String lines) throws IOException {
        return Files.writeString(directory.resolve("rtc.toml"), FIRST_SEVEN_LINES + lines)
                .toString();
    }

    /** Route N has the target, the XXC and the standard community of that number. */
    private void start() {
        lab.start();
        NUMBERS.forEach(number -> source.announce(
                vpnv4(number),
                standard("fde8" + Octets.u16(number)),
                extended(target(number)),
                xxcs(xtarget(0, number))));
        lab.settle();
    }

    private List<Integer> shown(String community) {
        return operator.rtc("show", "routes", "--community", community).lines().stream()
                .skip(1)
                .map(line -> Integer.valueOf(line.replaceAll(".*10\\.0\\.0\\.(\\d+)/32.*", "$1")))
                .toList();
    }

    private static JsonNode json(Outcome outcome) throws IOException {
        return new JsonMapper().readTree(outcome.out());
    }

    @ParameterizedTest
    @ValueSource(strings = {"add", "match", "remove"})
    void aBarePairInAPolicyIsATargetWithAWarningThatGivesBothSpellings(String key) throws IOException {
        String file = file("[[neighbor.policy-in]]\n" + key + " = ['65000:100']\naction = 'accept'");
        Outcome check = Outcome.of("check", file);

        assertThat(check.lines())
                .contains("{name = \"policy-in rule 1\", " + key + " = [\"target:65000:100\"], action = \"accept\"}");
        assertThat(check.err())
                .hasLineCount(1)
                .startsWith(file + ":9: warning: ")
                .contains("taken as the Route Target target:65000:100", "\"community:65000:100\"");
    }

    @Test
    void aLengthThatCutsIntoTheAsKeepsItsMeaningWithAWarning() throws IOException {
        String file = file("static-membership = ['target:65000:16/60']");
        Outcome check = Outcome.of("check", file);
        JsonNode summary = json(Outcome.of("check", "--json", file));

        assertThat(check.lines()).contains("static-membership [origin 65000 target:64992-65007:*]");
        assertThat(check.err())
                .startsWith(file + ":8: warning: ")
                .contains("every target of 16 ASes", "target:65000:16-31", "target:65000:16/92");
        assertThat(summary.at("/warnings/0").asText()).isEqualTo(check.err().strip());
        assertThat(summary.at("/neighbors/0/static-membership/0").asText()).isEqualTo("origin 65000 target:64992:0/60");
    }

    @Test
    void oneSpellingOfARangeWorksInEveryCommand() {
        LabPeer pe = lab.client("static-membership = ['target:65000:16/92']").speaks(VPNV4);
        start();

        assertThat(pe.routes()).containsExactlyInAnyOrder(vpnv4(16), vpnv4(31));
        for (String text : List.of(
                "target:65000:16/92",
                "target:65000:16-31",
                "origin 65000 target:65000:16/92",
                "origin 65000 target:65000:16-31",
                "rtc  origin 65000 target:65000:16-31")) {
            assertThat(shown(text)).containsExactly(16, 31);
            assertThat(operator.rtc("show", "askers", text).lines())
                    .containsExactly("PEER ENTRY DESCRIPTION", "127.0.1.2 origin 65000 target:65000:16-31");
            assertThat(operator.rtc("preview", pe.address, "--lose", text).lines())
                    .containsExactly("127.0.1.2 would gain 0 routes and lose 2.");
        }
    }

    @Test
    void aRangeIsInclusiveInEveryKey() {
        LabPeer listed =
                lab.client("static-membership = ['target:65000:100-199']").speaks(VPNV4);
        LabPeer extra = lab.client("static-membership = ['vpnv4 xtarget:as:65000:16-99']")
                .speaks(VPNV4);
        LabPeer matched = lab.client("policy-out = [{match = 'community:65000:16-199', action = 'reject'}]")
                .speaks(VPNV4);
        LabPeer stripped =
                lab.client("policy-out = [{remove = 'target:65000:1-99'}]").speaks(VPNV4);
        LabPeer guarded = lab.client(
                "advertise = ['target:65000:3-5']",
                "memberships-in = [{within = 'target:65000:100-199', action = 'accept'}, {action = 'reject'}]");
        start();
        guarded.ask(rtc(92, 65000, target(16)));
        NUMBERS.forEach(number -> guarded.ask(member(target(number))));

        assertThat(listed.routes()).containsExactlyInAnyOrder(vpnv4(100), vpnv4(199));
        assertThat(extra.routes()).containsExactlyInAnyOrder(vpnv4(16), vpnv4(31), vpnv4(32), vpnv4(99));
        assertThat(matched.routes()).containsExactlyInAnyOrder(vpnv4(15), vpnv4(200));
        assertThat(stripped.attributesOf(vpnv4(99))).doesNotContain(extended(target(99)));
        assertThat(stripped.attributesOf(vpnv4(100))).contains(extended(target(100)));
        assertThat(guarded.routes()).containsExactlyInAnyOrder(vpnv4(100), vpnv4(199));
        assertThat(lab.logged("\"origin 65000 target:65000:16-31\" is refused")).hasSize(1);
        assertThat(guarded.memberships()).containsExactlyInAnyOrder(member(target(3)), rtc(95, 65000, target(4)));
    }

    @Test
    void theCommandsTakeARangeOfSeveralPrefixesAndAWholeMembership() {
        LabPeer pe = lab.client("static-membership = ['target:65000:199', 'target:65000:200']");
        start();

        assertThat(shown("target:65000:100-199")).containsExactly(100, 199);
        assertThat(shown("xtarget:as:65000:16/244")).containsExactly(16, 31);
        assertThat(shown("vpnv4 origin 65000 xtarget:as:65000:31-99")).containsExactly(31, 32, 99);
        assertThat(shown("vpnv4 origin 64500 xtarget:as:65000:31-99")).isEmpty();
        assertThat(shown("evpn origin 65000 *")).isEmpty();
        assertThat(shown("rtc default")).isEqualTo(NUMBERS);
        assertThat(operator.rtc("show", "askers", "target:65000:100-199").lines())
                .containsExactly("PEER ENTRY DESCRIPTION", "127.0.1.2 origin 65000 target:65000:199");
        assertThat(operator.rtc("show", "askers", "target:*").lines()).hasSize(3);
        assertThat(operator.rtc("preview", pe.address, "--gain", "65000:16-99", "--gain", "(rt, 65000, 15)")
                        .lines())
                .containsExactly("127.0.1.2 would gain 5 routes and lose 0.");
    }

    @Test
    void peopleReadRangesWhileTheJsonKeepsItsLengths() throws IOException {
        LabPeer pe = lab.client("static-membership = ['target:65000:16/92', 'target:65000:512/92']");
        start();
        String route = Operator.name(vpnv4(16));
        JsonNode entry =
                json(operator.rtc("show", "filters", pe.address, "--json")).at("/0/entries/0");

        assertThat(operator.rtc("show", "filters", "--search", "16-31").out()).contains("target:65000:16-31");
        assertThat(operator.rtc("explain", pe.address, route).lines())
                .contains("entry origin 65000 target:65000:16-31");
        assertThat(operator.rtc("audit").lines()).contains("127.0.1.2 origin 65000 target:65000:512-527");
        assertThat(entry.get("community").asText()).isEqualTo("target:65000:16/92");
        assertThat(entry.get("range").asText()).isEqualTo("target:65000:16-31");
        assertThat(json(operator.rtc("explain", pe.address, route, "--json"))
                        .at("/paths/0/entries/0")
                        .asText())
                .isEqualTo("origin 65000 target:65000:16/92");
    }

    @Test
    void aDoubtfulArgumentGetsAWarningToo() {
        start();

        assertThat(operator.rtc("show", "routes", "--community", "65000:16").err())
                .contains("warning", "community:65000:16");
        assertThat(operator.rtc("show", "askers", "target:65000:0/64").err()).contains("warning", "target:65000:*");
        assertThat(operator.rtc("show", "askers", "65000:16").err()).isEmpty();
        assertThat(operator.rtc("preview", source.address, "--gain", "target:65000:16/60")
                        .err())
                .contains("warning", "16 ASes");
    }

    @ParameterizedTest
    @CsvSource({
        "graceful-shutdown, ffff0000",
        "accept-own, ffff0001",
        "llgr-stale, ffff0006",
        "no-llgr, ffff0007",
        "blackhole, ffff029a"
    })
    void aPolicyNamesAWellKnownCommunity(String name, String octets) {
        LabPeer pe = lab.client("policy-out = [{add = '" + name + "'}]").speaks(VPNV4);
        lab.start();
        source.announce(vpnv4(1), extended(target(1)));

        assertThat(pe.attributesOf(vpnv4(1))).contains(standard(octets));
    }

    @Test
    void servePreviewAndReloadWarnInTheirAnswersAndInTheLog() throws IOException {
        lab.start();
        String file = file("policy-in = [{add = '65000:100'}]");
        String token = "--token-file=" + Files.writeString(directory.resolve("token"), TOKEN);
        try (Server server = Server.start(Path.of(file))) {
            String api = "--api=" + Addresses.text(server.apiAddress());
            assertThat(lab.logged(file + ":8: warning: ")).hasSize(1);
            file("\nadvertise = ['target:65000:16/60']");
            String warning = file + ":9: warning: ";
            Path other = Files.copy(Path.of(file), directory.resolve("other.toml"));

            assertThat(Outcome.of("preview", api).err()).startsWith(warning);
            assertThat(Outcome.of("preview", "--config=" + other, api, token).err())
                    .startsWith(other + ":9: warning: ");
            assertThat(lab.logged(warning)).isEmpty();
            assertThat(Outcome.of("reload", api, token).err()).startsWith(warning);
            assertThat(json(Outcome.of("reload", "--json", api, token))
                            .at("/warnings/0")
                            .asText())
                    .startsWith(warning);
            assertThat(lab.logged(warning)).hasSize(2);
        }
    }
}
