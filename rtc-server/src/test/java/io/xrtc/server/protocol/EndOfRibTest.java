package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EXTRA_RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.IPV4;
import static io.xrtc.bgp.testpeer.AfiSafi.IPV6;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Nlri.RTC_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 4684 section 6: what waits for a neighbor's memberships, and for how long. */
class EndOfRibTest {
    private static final Nlri ROUTE = vpnv4(1);

    @AutoClose
    private final ClockLab lab = new ClockLab();

    private final LabPeer source = lab.client().speaks(VPNV4);
    private final LabPeer pe = lab.client().late();

    @Test
    void routesFlowAtOnceAndTheirEndOfRibWaitsForEveryForm() {
        pe.speaks(VPNV4, RTC, EXTRA_RTC);
        connect();
        assertThat(pe.news()).contains(RTC.endOfRib(), EXTRA_RTC.endOfRib()).endsWith(ROUTE.announced());
        pe.endOfRib(RTC);
        assertThat(pe.news()).isEmpty();
        pe.endOfRib(EXTRA_RTC);
        assertThat(pe.news()).containsExactly(VPNV4.endOfRib());
        lab.pass(Duration.ofMinutes(2));
        assertThat(pe.news()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"'', 60", "end-of-rib-wait = 5, 5"})
    void theWaitIsBounded(String setting, int seconds) {
        connect("routes-wait-for-end-of-rib = true", setting);
        lab.pass(Duration.ofSeconds(seconds).minusNanos(1));
        assertThat(pe.news()).containsExactly(RTC_DEFAULT.announced(), RTC.endOfRib());
        lab.pass(Duration.ofNanos(1));
        assertThat(pe.news()).containsExactly(ROUTE.announced(), VPNV4.endOfRib());
        pe.endOfRib(RTC);
        assertThat(pe.news()).isEmpty();
    }

    @Test
    void aSettingMakesTheRoutesWaitToo() {
        connect("routes-wait-for-end-of-rib = true");
        assertThat(pe.routes()).isEmpty();
        pe.endOfRib(RTC);
        assertThat(pe.news()).endsWith(ROUTE.announced(), VPNV4.endOfRib());
    }

    @Test
    void everyFamilyGetsOneEndOfRibBehindAllItsRoutes() {
        pe.speaks(AfiSafi.values());
        lab.start();
        IntStream.range(0, 10_000).forEach(i -> source.announce(vpnv4(i), extended(target(i))));
        lab.settle();
        pe.join(RTC_DEFAULT);
        List<String> news = pe.news();
        assertThat(news)
                .hasSize(10_000 + 2 + AfiSafi.values().length)
                .containsAll(Stream.of(AfiSafi.values()).map(AfiSafi::endOfRib).toList());
        assertThat(news.subList(news.indexOf(VPNV4.endOfRib()), news.size())).noneMatch(each -> each.startsWith("+"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFamilyWaitsOnlyForTheFormsThatConstrainIt(boolean routesWait) {
        var unicast = new Nlri(IPV4, "18c63364");
        var constrained = new Nlri(IPV6, "2020010db8");
        source.speaks(VPNV4, IPV4, IPV6);
        pe.speaks(VPNV4, IPV4, IPV6, RTC, EXTRA_RTC).settings += "\nextra-rtc-families = ['ipv6']";
        lab.start("[rtc]", "routes-wait-for-end-of-rib = " + routesWait);
        source.announce(unicast);
        source.announce(constrained);
        lab.settle();
        pe.connect();
        assertThat(pe.news()).endsWith(unicast.announced(), IPV4.endOfRib()).doesNotContain(IPV6.endOfRib());
        pe.ask(Nlri.EXTRA_DEFAULT);
        assertThat(pe.routes().contains(constrained)).isEqualTo(!routesWait);
        pe.endOfRib(EXTRA_RTC);
        assertThat(pe.news()).containsExactly(constrained.announced(), IPV6.endOfRib());
        pe.endOfRib(RTC);
        assertThat(pe.news()).containsExactly(VPNV4.endOfRib());
    }

    private void connect(String... settings) {
        lab.start("[rtc]", String.join("\n", settings));
        source.announce(ROUTE, extended(A));
        pe.connect();
        pe.ask(member(A));
    }
}
