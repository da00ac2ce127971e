package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Nlri.RTC_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.rtc;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Nlri.vpnv6;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.xrtc.server.cli.Main;
import io.xrtc.server.cli.Outcome;
import io.xrtc.server.cli.print.Terminal;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.query.FilterQuery;
import io.xrtc.server.query.TrieView;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What the commands print of a small network, through the API. */
@Timeout(60)
class CommandsTest {
    @AutoClose
    private final SocketLab lab = new SocketLab();

    private final Operator operator = new Operator(lab);
    private final LabPeer source = lab.client("description = 'Paris'").speaks(VPNV4, VPNV6, RTC);
    private final LabPeer pe = lab.client("static-membership = ['target:65000:9']");
    private final LabPeer legacy = lab.client().speaks(VPNV4);

    @BeforeEach
    void start() {
        lab.start();
        source.announce(vpnv4(2), extended(A), standard("fde80007"));
        source.announce(vpnv4(1), extended(A, B));
        source.announce(vpnv4(3), extended(B));
        source.announce(vpnv6(4), extended(A));
        pe.announce(vpnv4(3), extended(B), localPref(50));
        pe.announce(vpnv4(5), extended(A));
        pe.ask(member(A));
    }

    private List<String> routes(String... conditions) {
        String[] command = Stream.concat(Stream.of("show", "routes"), Stream.of(conditions))
                .toArray(String[]::new);
        return operator.rtc(command).lines().stream()
                .skip(1)
                .map(line -> line.split(" ")[1].replace("65000:1:", ""))
                .toList();
    }

    @Test
    void aFilterShowsHowManyOfTheOthersRoutesEachEntryDraws() {
        assertThat(operator.rtc("show", "filters").lines())
                .map(line -> line.replaceAll("\\d+s ", "AGE "))
                .containsExactly(
                        "127.0.1.1 (Paris): no entries, so it gets no VPN",
                        "",
                        "127.0.1.2: 2 entries",
                        "FORM FAMILY ORIGIN COMMUNITY BITS SOURCE AGE ROUTES",
                        "rtc - 65000 target:65000:1 96 learned AGE 2",
                        "rtc - 65000 target:65000:9 96 static AGE 0",
                        "",
                        "127.0.1.3: not filtered, so it gets every route");
        assertThat(pe.routes()).hasSize(2);
        assertThat(operator.rtc("show", "filters", "--search", "STATIC").lines())
                .hasSize(3);
    }

    @Test
    void whoAsksIncludesRangesAndThoseWhoNeedNot() {
        source.ask(rtc(64, 65_000, A), member(B));

        assertThat(operator.rtc("show", "askers", "65000:1").lines())
                .containsExactly(
                        "PEER ENTRY DESCRIPTION",
                        "127.0.1.1 origin 65000 target:65000:* Paris",
                        "127.0.1.2 origin 65000 target:65000:1",
                        legacy.address + " (not filtered)");
    }

    @Test
    void routesAreListedInOrderByPeerFamilyCommunityOrPrefix() {
        assertThat(routes())
                .containsExactly(
                        "10.0.0.1/32", "10.0.0.2/32", "10.0.0.3/32", "10.0.0.3/32", "10.0.0.5/32", "2001:db8:4::/48");
        assertThat(routes(pe.address)).containsExactly("10.0.0.1/32", "10.0.0.2/32");
        assertThat(routes("--from", pe.address)).containsExactly("10.0.0.3/32", "10.0.0.5/32");
        assertThat(routes("--family", "VPNv6")).containsExactly("2001:db8:4::/48");
        assertThat(routes("--community", "65000:2", "--from", source.address))
                .containsExactly("10.0.0.1/32", "10.0.0.3/32");
        assertThat(routes("--prefix", "10.0.0.4/30")).containsExactly("10.0.0.5/32");
        assertThat(routes("--prefix", "65000:1:2001::/16")).containsExactly("2001:db8:4::/48");
        assertThat(routes("--prefix", "65000:2:10.0.0.0/8")).isEmpty();
        assertThat(operator.rtc("show", "routes", "--community", "community:65000:*")
                        .lines())
                .endsWith("vpnv4 65000:1:10.0.0.2/32 127.0.1.1 yes 198.51.100.1 - target:65000:1 community:65000:7");
    }

    @Test
    void explainPrintsTheVerdictAndThenEachPath() {
        assertThat(operator.rtc("explain", pe.address, "65000:1:10.0.0.3/32").lines())
                .startsWith(
                        "vpnv4 65000:1:10.0.0.3/32 is withheld from 127.0.1.2.",
                        "",
                        "Best path, from 127.0.1.1",
                        "communities target:65000:2",
                        "origin AS 65000",
                        "next hop 198.51.100.1",
                        "withheld no-entry: no entry of the peer's filter asks for target:65000:2",
                        "nearest miss origin 65000 target:65000:1",
                        "",
                        "Other path, from 127.0.1.2");
    }

    @Test
    void aPreviewChangesNothing() {
        lab.forgetNews();
        assertThat(operator.rtc("preview", pe.address, "--gain", "65000:2", "--lose", "65000:1")
                        .lines())
                .containsExactly("127.0.1.2 would gain 1 route and lose 1.");
        lab.stir();
        assertThat(pe.news()).isEmpty();
    }

    @Test
    void anAuditFindsWhatIsAskedForOrSentInVainAndWhoGetsAll() {
        source.ask(member(target(7)));
        pe.ask(RTC_DEFAULT);

        assertThat(operator.rtc("audit", "--limit", "2").lines())
                .containsExactly(
                        "Entries that match no route of another peer: 2",
                        "PEER ENTRY",
                        "127.0.1.1 origin 65000 target:65000:7",
                        "127.0.1.2 origin 65000 target:65000:9",
                        "",
                        "Kinds of route that no other peer wants: 1",
                        "FAMILY ORIGIN ROUTES COMMUNITIES",
                        "vpnv6 65000 1 target:65000:1",
                        "",
                        "Peers that get every VPN: 2",
                        "PEER REASON DESCRIPTION",
                        "127.0.1.2 it asks for \"rtc default\"",
                        "127.0.1.3 its session has neither rtc nor extra-rtc, and it has no static-membership");
    }

    @Test
    void aWatchPrintsOnePeersChangesInOrder() {
        lab.settle();
        var out = new StringWriter();
        var err = new StringWriter();
        String api = "--api=" + Addresses.text(operator.server().apiAddress());
        var watch = CompletableFuture.supplyAsync(
                () -> Main.run(new PrintWriter(out), new PrintWriter(err), "watch", pe.address, "--count=3", api));
        await().until(() -> err.toString().startsWith("Watching"));
        source.ask(member(B));
        pe.ask(member(B));
        pe.withdraw(member(A));
        pe.vanish();

        assertThat(watch.join()).isZero();
        assertThat(out.toString()
                        .lines()
                        .map(line -> line.replaceAll("^\\S+Z +", "").replaceAll(" +", " ")))
                .containsExactly(
                        "127.0.1.2 gained origin 65000 target:65000:2",
                        "127.0.1.2 lost origin 65000 target:65000:1",
                        "127.0.1.2 disconnected");
    }

    @Test
    void theTrieForksWhereTheTargetsPart() {
        source.ask(member(A), rtc(64, 65_000, A));
        lab.settle();

        TrieView.PrefixNode root = new FilterQuery(operator.routing, lab.config())
                .trie("65000:1", Optional.empty())
                .root();

        var one = new TrieView.PrefixNode("target:65000:1", 64, true, 2, 2, List.of());
        var nine = new TrieView.PrefixNode("target:65000:9", 64, false, 1, 1, List.of());
        var fork = new TrieView.PrefixNode("target:65000:0/60", 60, true, 0, 3, List.of(one, nine));
        assertThat(root).isEqualTo(new TrieView.PrefixNode("target:65000:*", 32, true, 1, 4, List.of(fork)));
    }

    @Test
    void onlyATerminalGetsColourAndItShiftsNoColumn() {
        String plain = operator.rtc("show", "peers").out();
        var screen = new ByteArrayOutputStream();
        String api = "--api=" + Addresses.text(operator.server().apiAddress());
        Main.run(new Terminal(screen), new PrintWriter(new StringWriter()), "show", "peers", api);

        assertThat(plain).doesNotContain("\033");
        assertThat(screen.toString(UTF_8)).contains("\033[32mEstablished\033[0m");
        assertThat(screen.toString(UTF_8)
                        .replaceAll("\033\\[\\d+m", "")
                        .replaceAll("\\d+s +", "")
                        .lines()
                        .skip(1))
                .containsExactlyElementsOf(
                        plain.replaceAll("\\d+s +", "").lines().skip(1).toList());
    }

    @Test
    void badInputIsOneLineWithTheNearestThatIsValid(@TempDir Path directory) throws IOException {
        Path token = Files.writeString(directory.resolve("token"), "correct-horse-battery");
        """
        show filters 127.0.1.22                   | 1 | did you mean "127.0.1.2"?
        show routes paris                         | 2 | did you mean "127.0.1.1"?
        explain 127.0.1..2 10.0.0.0/8             | 2 | did you mean "127.0.1.2"?
        explain 127.0.1.2 65000:2:10.0.0.5/32     | 1 | did you mean "65000:1:10.0.0.5/32"?
        explain 127.0.1.2 65000:1:10.0.0.300/32   | 2 | a VPN route has its RD first
        explain 127.0.1.2 70000:70000:10.0.0.0/8  | 2 | 6 octets
        show askers taget:65000:1                 | 2 | did you mean "target:65000:1"?
        show askers 65000-1                       | 2 | did you mean "65000:1"?
        show askers origin:65000:1                | 2 | no Route Target
        show routes --community no-exprot         | 2 | did you mean "no-export"?
        show routes --family vpnv                 | 2 | did you mean "vpnv4"?
        show routes --family rtc                  | 2 | memberships, not routes
        preview 127.0.1.2 --gain tagret:65000:2   | 2 | did you mean "target:65000:2"?
        preview 127.0.1.2 --lose 65000:8          | 1 | did you mean "origin 65000 target:65000:9"?
        preview 127.0.1.2                         | 2 | --gain or --lose
        preview                                   | 1 | not started from a config file
        audit --limit 0                           | 2 | limit is 1 to 10000
        reset 127.0.1.2 --token-file %s           | 1 | token
        reload --token-file /nonexistent          | 2 | cannot read the token
        """.formatted(token).lines().map(row -> row.split(" *\\| *", -1)).forEach(row -> {
            Outcome outcome = operator.rtc(row[0].split(" ", -1));
            assertThat(outcome.err()).as(row[0]).hasLineCount(1).contains(row[2]);
            assertThat(outcome.status()).as(row[0]).isEqualTo(Integer.parseInt(row[1]));
        });
    }
}
