package io.xrtc.server.api;

import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.clusters;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Attributes.originator;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static io.xrtc.server.api.Browser.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.TcpPeer;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.server.log.LogFormat;
import io.xrtc.server.log.LogProvider;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.slf4j.event.Level;

/** The page, in a browser, against a live reflector. {@link SampleNetwork} describes the network. */
@EnabledOnOs(OS.LINUX)
class PageIT {
    private static final int WIDE = 1280;
    private static final int NARROW = 360;
    private static final String PEERS = "#peers tbody .pick";
    private static final String ENTRIES = "#filter tbody .pick";
    private static final String ROUTES = "#found .pick[name=route]";
    private static final String MAC_ROUTE = "mac-ip[65000:1,0,00:00:5e:00:53:01,10.1.1.5]";
    private static final String COVERING = "#trie li.covers";

    private static Browser browser;
    private SampleNetwork network;

    @BeforeAll
    static void startBrowser() {
        browser = new Browser();
        // Thousands of sessions come and go.
        LogProvider.configure(LogFormat.TEXT, Level.ERROR);
    }

    @AfterAll
    static void stopBrowser() {
        LogProvider.configure(LogFormat.TEXT, Level.INFO);
        if (browser != null) {
            browser.close();
        }
    }

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        network = new SampleNetwork(directory);
    }

    @AfterEach
    void stop() throws IOException {
        if (network != null) {
            network.close();
        }
    }

    private static void awaitText(String selector, String... parts) {
        eventually(() -> assertThat(browser.text(selector)).as(selector).contains(parts));
    }

    private static void awaitEach(String selector, String... texts) {
        eventually(() -> assertThat(browser.texts(selector)).as(selector).containsExactly(texts));
    }

    private static void search(String text) {
        browser.type("#search input", text, Keys.ENTER);
        awaitText("#found h2", text);
    }

    /** Two leaves have the same MAC, which has moved to the first. A third mistypes their target; a fourth is down. */
    private void addEvpn() {
        String mac = Nlri.RD + "00112233445566778899" + "00000000" + "3000005e005301" + "200a010105";
        String vxlan = "030c000000000008";
        TcpPeer first = network.connect("127.1.0.1", true, true);
        first.ask(Nlri.member(target(100)));
        first.announce(
                Nlri.typed(AfiSafi.EVPN, 2, mac + "002774"),
                extended(target(100), vxlan, "0600000000000002"),
                med(7),
                originator("c0000209"),
                clusters("c0000208"));
        first.announce(
                Nlri.typed(AfiSafi.EVPN, 3, Nlri.RD + "00000000" + "20c0000201"),
                extended(target(100), vxlan),
                attribute(0xC0, 22, "0006" + "002774" + "c0000201"));
        TcpPeer second = network.connect("127.1.0.2", true, true);
        second.nextHop = "c6336402";
        second.ask(Nlri.member(target(100)));
        second.announce(Nlri.typed(AfiSafi.EVPN, 2, mac + "002774"), extended(target(100), vxlan));
        network.connect("127.1.0.3", true, true).ask(Nlri.member(target(1000)));
        network.connect("127.1.0.4", false).send(message(3, "0604"));
        network.awaitMetric("xrtc_neighbor_routes_received{neighbor=\"127.1.0.0/16\"} 3.0");
    }

    private static void assertNothingSticksOut() {
        assertThat(browser.script("""
                        const outside = (each) =>
                            each.getBoundingClientRect().right > each.closest('section').getBoundingClientRect().right;
                        return document.documentElement.scrollWidth > innerWidth
                            || [...document.querySelectorAll('section > *, section :is(input, button)')].some(outside)""")).isEqualTo(false);
    }

    @Test
    void everyPanelFillsByItselfWithNoErrorAndNothingFromOutside() throws Exception {
        browser.open(network.url("/"), WIDE);

        awaitText("#peers tbody tr:nth-child(2)", "127.0.1.2 branch Established", " 2 1 75% 3 routes");
        awaitText(".totals", "2 of 3", "3 of 4");
        awaitEach(ENTRIES, "target:65000:2", "target:65000:9");
        awaitEach(COVERING, "target:65000:2 2 peers");
        awaitText(".answer", "Withheld", "target:65000:1");
        awaitText("#churn .legend", "4 gained", "0 lost");
        awaitText("h1", "Reflector 192.0.2.254", "AS 65000");
        assertThat(browser.title()).startsWith("192.0.2.254");
        awaitText("#session", "Session of 127.0.1.2", "Established");
        awaitText("#advertised", "target:65000:1", "a peer asks for it", "127.0.1.1");
        awaitText("#vpn", "VPN target:65000:2", "1 sender");
        awaitText("#audit", "target:65000:9");
        awaitText("#events", "127.0.1.2");
        assertThat(browser.errors()).isEmpty();
        assertThat(network.send("GET", "/").headers().firstValue("content-security-policy"))
                .hasValueSatisfying(policy ->
                        assertThat(policy).startsWith("default-src 'none'").doesNotContain("unsafe"));
    }

    @Test
    void oneBoxFindsARouteByWhateverATicketHolds() throws IOException {
        addEvpn();
        browser.open(network.url("/"), WIDE);

        for (String text : List.of(
                "[2]:[0]:[48]:[00:00:5e:00:53:01]:[32]:[10.1.1.5]",
                "2:65000:1::0::00:00:5e:00:53:01::10.1.1.5/304",
                "0000.5E00.5301",
                "10.1.1.5",
                "10.1.1.0/24")) {
            search(text);
            awaitEach(ROUTES, MAC_ROUTE, MAC_ROUTE);
        }
        awaitText(".paths li:first-child", "VNI 10100", "ESI 00:11:22:33:44:55:66:77:88:99", "MED 7", "Age");
        awaitText(".paths li:first-child", "Originator 192.0.2.9", "Cluster list 192.0.2.8", "encapsulation:vxlan");
        awaitText(".paths li:last-child", "Lost to the path from 127.1.0.1: its MAC mobility is lower");
        search("10100");
        awaitText(".paths", "PMSI tunnel ingress-replication 192.0.2.1, vni 10100");
        browser.photograph("search");
        search("198.51.100.2");
        awaitEach(".readings [aria-pressed=true]", "With this next hop: 1 path");
        search("vni 10100 --next-hop 198.51.100.2");
        awaitEach(ROUTES, MAC_ROUTE);

        browser.find(ROUTES).click();
        awaitText(".answer", MAC_ROUTE, "Withheld", "VNI 10100", "Lost to the path from 127.1.0.1");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void theBoxTakesAPeerAnRdOrATargetAndSaysWhatItCannotRead() {
        browser.open(network.url("/#q=hub"), WIDE);
        awaitText("#session", "Session of 127.0.1.1", "hub");

        search("65000:1");
        awaitEach(".readings button", "Carrying target:65000:1: 1 path", "With the RD 65000:1: 4 paths");
        awaitText("#vpn h2", "VPN target:65000:1");
        browser.find(".readings button:last-child").click();
        eventually(() -> assertThat(browser.texts(ROUTES)).hasSize(4));
        search("RT:65000:3");
        awaitText("#vpn", "VPN target:65000:3", "No peer asks for it");

        search("65000:1:10.0.0.5/32");
        awaitText("#found .pager", "no peer has sent it", "did you mean");
        search("[2]:[0]:[48]:[00:00:5e]");
        awaitText("#found .problem", "is no route", "such as [2]:[0]:[48]:[00:00:5e:00:53:01]");
        assertThat(browser.text("#found .pager p")).isEmpty();
    }

    @Test
    void aVpnIsDrawnAndAMistypedImportIsFound() throws IOException {
        addEvpn();
        browser.open(network.url("/#q=target:65000:100"), WIDE);

        awaitEach("#vpn .senders .pick", "127.1.0.1", "127.1.0.2");
        awaitText("#vpn .receivers", "127.1.0.2 gets 2", "127.1.0.1 gets 0");
        assertThat(browser.texts("#vpn .flows path")).hasSize(4);
        assertThat(browser.texts("#vpn .flows path.idle")).hasSize(1);
        awaitText("#vpn .findings", "127.1.0.3", "target:65000:1000");
        awaitText("#audit .findings", "127.1.0.3", "target:65000:1000", "--api http://127.0.0.1:");
        browser.useDarkColors(true);
        browser.photograph("vpn-dark");
        assertThat(browser.errors()).isEmpty();

        browser.open(network.url("/#q=target:65000:100&peer=127.1.0.4"), NARROW);
        awaitText("#vpn .findings", "127.1.0.3");
        awaitText("#session", "It notified");
        browser.photograph("vpn-narrow");
        assertNothingSticksOut();
    }

    @Test
    void aPeerThatGoesDownIsNamedWithItsCause() throws IOException {
        browser.open(network.url("/#peer=127.0.1.2"), WIDE);
        awaitEach("#down .pick", "127.0.1.3");
        awaitText("#session", "Agreed multiprotocol vpnv4", "Only we offer multiprotocol evpn", "vpnv4 0 1", "hold");

        network.branch.send(message(3, "0604"));

        awaitText("#down", "127.0.1.2", "127.0.1.3");
        browser.find("#list-down").click();
        awaitEach(PEERS, "127.0.1.2", "127.0.1.3");
        String cause = new Notification(6, 4, new byte[0]).toString();
        awaitText("#peers tbody tr:first-child", cause);
        awaitText("#session", "1 session lost", "It notified", cause);
        awaitText("#events li:first-child", "127.0.1.2 session down", cause);
        browser.photograph("down");
    }

    @Test
    void theTrieTakesARangeAndPrintsOne() {
        browser.open(network.url("/#peer=127.0.1.2&key=target:65000:1-9"), WIDE);

        awaitText("#trie .about", "target:65000:0-15");
    }

    @Test
    void theKeyboardAloneChoosesAPeerAsksWhyAndFollowsAKey() throws IOException {
        browser.open(network.url("/#peer=127.0.1.1"), WIDE);
        awaitEach(COVERING, "target:65000:1 1 peer");

        browser.tabTo("#peers [value='127.0.1.2']");
        browser.press(Keys.ENTER);
        awaitEach(ENTRIES, "target:65000:2", "target:65000:9");
        browser.tabTo("#explain [name=route]");
        browser.press("65000:1:10.0.0.3/32", Keys.ENTER);
        awaitText(".answer", "Withheld", "target:65000:3", "Nearest entry", "127.0.1.2 does not hold");
        browser.type("#explain [name=route]", "65000:1:10.0.0.2/32", Keys.ENTER);
        awaitText(".answer", "Sent", "Asked for by origin 65000 target:65000:2");
        browser.tabTo(".answer .pick[name=key]");
        browser.press(Keys.SPACE);
        awaitEach(COVERING, "target:65000:2 2 peers");
        browser.photograph("wide");

        browser.back();
        awaitEach(COVERING, "target:65000:1 1 peer");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void aChangeShowsByItselfAndLeavesTheFocusWhereItWas() throws IOException {
        browser.open(network.url("/#peer=127.0.1.2"), WIDE);
        awaitEach(ENTRIES, "target:65000:2", "target:65000:9");
        browser.tabTo("#filter [value='target:65000:9']");

        network.branch.askForTargets(3, 4);
        network.branch.withdraw(Nlri.member(target(2)));

        awaitEach(ENTRIES, "target:65000:3", "target:65000:4", "target:65000:9");
        awaitText("#peers tr[aria-current=true]", "50%");
        awaitEach(COVERING, "target:65000:2 1 peer");
        awaitText("#churn .legend", "6 gained", "1 lost");
        assertThat(browser.find("#churn path.lost").getDomAttribute("d")).isNotEmpty();
        assertThat(browser.text(":focus")).isEqualTo("target:65000:9");
    }

    @Test
    void theWordsOfAPeerOrTheConfigStayText() throws IOException {
        network.connect("127.0.1.3", true)
                .send(message(3, "0602" + sized(hex("<script>alert(2)</script>".getBytes(UTF_8)))));
        browser.open(network.url("/#peer=127.0.1.3&key=%3Cimg%20src=y%3E"), WIDE);

        awaitText("#peers tbody", "<img src=x onerror=alert(1)>\"} 1\\nforged 1\\u202e");
        awaitText("#session", "<script>alert(2)</script>");
        awaitText("#events", "<script>alert(2)</script>");
        awaitText("#trie .problem", "<img src=y>");
        awaitText("#vpn .problem", "<img src=y>");
        search("<img src=x");
        awaitText("#found .matches", "127.0.1.3 <img src=x onerror");
        search("<script>alert(3)</script>");
        awaitText("#found .problem", "<script>alert(3)</script>");
        assertThat(browser.texts("main :is(img, script)")).isEmpty();
    }

    @Test
    void aMistakeGetsItsHintAndAReflectorThatIsGoneIsSaidToBe() throws IOException {
        browser.open(network.url("/#peer=127.0.1.22&route=65000:1:10.0.0.2/32"), WIDE);
        awaitText("#explain .problem", "did you mean \"127.0.1.2\"?");

        network.close();
        network = null;
        awaitText("#outage", "does not answer");
    }

    @Test
    void aNarrowScreenHasItAllWithNothingCutOff() throws IOException {
        browser.open(network.url("/#peer=127.0.1.2&route=65000:1:10.0.0.3/32"), NARROW);
        awaitText(".answer", "Withheld");
        awaitText("#peers", "75%");
        awaitEach(COVERING, "target:65000:2 2 peers");

        browser.photograph("narrow");
        assertNothingSticksOut();
    }

    @Test
    void underAnotherNameThePageTakesTheTokenAsAPassword() {
        String host =
                SampleNetwork.HOST_NAME + ":" + network.server.apiAddress().getPort();
        browser.open("http://me:" + SampleNetwork.TOKEN + "@" + host + "/", WIDE);

        awaitEach(PEERS, "127.0.1.1", "127.0.1.2", "127.0.1.3");
    }

    @Test
    void fourThousandPeersAreSearchedSortedAndPaged() throws IOException {
        for (int i = 0; i < 4000; i++) {
            network.connect("127.1." + i / 200 + "." + (1 + i % 200), true).askForTargets(1, i == 3210 ? 7 : 1);
        }
        network.awaitMetric("xrtc_neighbor_filter_entries{neighbor=\"127.1.0.0/16\"} 4006.0");
        browser.open(network.url("/"), WIDE);
        awaitText("#peers .pager", "1\u20138 of 4,003");
        awaitEach(COVERING, "target:65000:2 3 peers");

        browser.find("#peers .next").click();
        eventually(() -> assertThat(browser.texts(PEERS)).hasSize(8).startsWith("127.1.0.6"));
        browser.find("#peers th [value=entries]").click();
        eventually(() -> assertThat(browser.texts(PEERS)).startsWith("127.1.16.11"));
        browser.photograph("many-peers");
        browser.type("#peers input", "127.1.19.20");
        awaitEach(PEERS, "127.1.19.20", "127.1.19.200");

        search("target:65000:1");
        awaitText("#vpn .turn-receivers", "1\u20138 of 4,001");
        browser.find("#vpn .turn-receivers .next").click();
        awaitText("#vpn .turn-receivers", "9\u201316 of 4,001");
        browser.photograph("many-receivers");
        search("127.1.19.20");
        awaitText("#session h2", "Session of 127.1.19.20");
        assertThat(browser.texts("main *")).hasSizeLessThan(1000);
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void aLongResultIsReadAsItIsPaged() {
        network.branch.announce(Nlri.routes(1000, 1300), extended(target(70)));
        network.awaitMetric("xrtc_neighbor_routes_received{neighbor=\"127.0.1.2\"} 300.0");
        browser.open(network.url("/#q=from+127.0.1.2"), WIDE);
        awaitText("#found .pager", "1\u20138 of 300");

        browser.tabTo("#found .next");
        browser.press(Keys.ENTER.toString().repeat(25));
        awaitText("#found .pager", "201\u2013208 of 300");
        awaitText("#found .paths li:first-child", "65000:1:10.0.4.176/32", "Label 16");
    }

    @Test
    void aHundredThousandEntriesAreSearchedPagedAndDrawn() throws IOException {
        network.branch.askForTargets(1, 100_000);
        network.awaitMetric("xrtc_neighbor_filter_entries{neighbor=\"127.0.1.2\"} 100000.0");
        browser.open(network.url("/#peer=127.0.1.2&key=target:65000:54321"), WIDE);
        awaitText("#filter .pager", "1\u20138 of 100,000");
        awaitEach(COVERING, "target:65000:54321 1 peer");

        // Past the first batch, with the entries of the moment at which it was read.
        network.branch.withdraw(Nlri.member(target(201)));
        browser.tabTo("#filter .next");
        browser.press(Keys.ENTER.toString().repeat(25));
        awaitText("#filter .pager", "201\u2013208 of 100,000");
        assertThat(browser.texts(ENTRIES)).startsWith("target:65000:201");
        browser.photograph("many-entries");

        browser.type("#filter input", ":99999");
        awaitEach(ENTRIES, "target:65000:99999");
        assertThat(browser.texts("main *")).hasSizeLessThan(1000);
        assertThat(browser.errors()).isEmpty();
    }
}
