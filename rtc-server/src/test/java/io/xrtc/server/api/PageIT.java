package io.xrtc.server.api;

import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static io.xrtc.server.api.Browser.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.log.LogFormat;
import io.xrtc.server.log.LogProvider;
import java.io.IOException;
import java.nio.file.Path;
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
        assertThat(browser.errors()).isEmpty();
        assertThat(network.send("GET", "/").headers().firstValue("content-security-policy"))
                .hasValueSatisfying(policy ->
                        assertThat(policy).startsWith("default-src 'none'").doesNotContain("unsafe"));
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
        awaitText(".answer", "Withheld", "target:65000:3", "Nearest entry", "127.0.1.2 did not hold");
        browser.type("#explain [name=route]", "65000:1:10.0.0.2/32", Keys.ENTER);
        awaitText(".answer", "Sent", "Asked for by origin 65000 target:65000:2");
        browser.tabTo(".answer .pick");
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
        awaitText("#filter .about", "<script>alert(2)</script>");
        awaitText("#trie .problem", "<img src=y>");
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
        assertThat(browser.texts(PEERS)).hasSize(8).startsWith("127.1.0.6");
        browser.find("#peers th [value=entries]").click();
        assertThat(browser.texts(PEERS)).startsWith("127.1.16.11");
        browser.photograph("many-peers");
        browser.type("#peers input", "127.1.19.20");
        awaitEach(PEERS, "127.1.19.20", "127.1.19.200");
        assertThat(browser.errors()).isEmpty();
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
