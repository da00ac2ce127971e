package io.xrtc.examples.opendaylight;

import static io.xrtc.examples.opendaylight.Pe.whole;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Who gets which route, over real sessions with OpenDaylight's speaker. */
@Timeout(180)
class ReflectorTest {
    private static final String RED = "0002fde800000001"; // target:65000:1
    private static final String BLUE = "0002fde800000002"; // target:65000:2
    private static final String OTHER_AS = "0002fde900000001"; // target:65001:1
    private static final String BY_ADDRESS = "0102c00002010007"; // target:192.0.2.1:7
    private static final String BY_LONG_AS = "0202000186a00007"; // target:100000:7
    private static final String ROUTE_ORIGIN = "0003fde800000001"; // origin:65000:1
    private static final String DEFAULT = "00";
    private static final List<String> MARKERS = List.of("v4-255", "v6-255");
    private static final int ROUNDS = 50;

    private static final String PE1 = "127.0.1.1";
    private static final String PE2 = "127.0.1.2";
    private static final String WITH_RANGE = "127.0.1.3";
    private static final String WITH_RED = "127.0.1.4";
    private static final String SOURCE = "127.0.1.9";

    private final List<Pe> pes = new ArrayList<>();
    private Reflector reflector;
    private InetSocketAddress address;
    private Pe source;

    @BeforeAll
    static void waitPatiently() {
        Awaitility.setDefaultTimeout(Duration.ofSeconds(30));
        Awaitility.setDefaultPollInterval(Duration.ofMillis(10));
    }

    @BeforeEach
    void start() throws IOException {
        List<Client> clients = Stream.of(PE1, PE2, WITH_RANGE + "=target:65000:*", WITH_RED + "=target:65000:1", SOURCE)
                .map(text -> Client.parse(text, 65000))
                .toList();
        reflector = new Reflector(65000, "192.0.2.254", clients);
        address = reflector.listen(new InetSocketAddress("127.0.0.1", 0));
        source = withRtc(SOURCE);
        source.announce("v4-1", RED);
        source.announce("v4-2", BLUE);
        source.announce("v4-3", OTHER_AS);
        source.announce("v4-4");
        source.announce("v6-1", RED);
    }

    @AfterEach
    void stop() throws IOException {
        reflector.close();
        for (Pe pe : pes) {
            pe.close();
        }
    }

    @Test
    void eachPeGetsTheRoutesOfItsTargetsAndNoOthers() throws IOException {
        Pe red = withRtc(PE1, RED);
        Pe blue = withRtc(PE2, BLUE, OTHER_AS);
        source.announce("v4-5", RED, BLUE);
        source.announce("v4-6", ROUTE_ORIGIN);

        assertOnlyEverSent(red, "v4-1", "v6-1", "v4-5");
        assertOnlyEverSent(blue, "v4-2", "v4-3", "v4-5");
    }

    @Test
    void allThreeTypesOfTargetMatch() throws IOException {
        source.announce("v4-5", BY_ADDRESS);
        source.announce("v4-6", BY_LONG_AS);

        assertOnlyEverSent(withRtc(PE1, BY_ADDRESS, BLUE), "v4-5", "v4-2");
        assertOnlyEverSent(withRtc(PE2, BY_LONG_AS), "v4-6");
    }

    @Test
    void aPeWithoutRtcGetsEverythingAndOneThatAsksNothingGetsNothing() throws IOException {
        Pe silent = withRtc(PE1);
        assertOnlyEverSent(withoutRtc(PE2), "v4-1", "v4-2", "v4-3", "v4-4", "v6-1");
        assertOnlyEverSent(silent);
    }

    @Test
    void theDefaultMembershipDrawsEverythingUntilItIsWithdrawn() throws IOException {
        Pe pe = withRtc(PE1, BLUE);
        pe.ask(DEFAULT);
        assertHolds(pe, "v4-1", "v4-2", "v4-3", "v4-4", "v6-1");

        pe.unask(DEFAULT);
        assertHolds(pe, "v4-2");
    }

    @Test
    void aStaticRangeFiltersAPeThatHasNoRtc() throws IOException {
        Pe pe = withoutRtc(WITH_RANGE);
        source.announce("v4-5", "0002fde8ffffffff");
        source.announce("v4-6", ROUTE_ORIGIN);

        assertOnlyEverSent(pe, "v4-1", "v4-2", "v4-5", "v6-1");
    }

    @Test
    void learnedTargetsAddToStaticOnesAndCannotTakeThemAway() throws IOException {
        Pe pe = withRtc(WITH_RED, RED, OTHER_AS);
        assertHolds(pe, "v4-1", "v6-1", "v4-3");

        pe.unask(whole(65000, RED));
        pe.unask(whole(65000, OTHER_AS));
        assertHolds(pe, "v4-1", "v6-1");
    }

    @Test
    void aRouteWhoseTargetChangesMovesToTheOtherPe() throws IOException {
        Pe red = withRtc(PE1, RED);
        Pe blue = withRtc(PE2, BLUE);
        assertHolds(red, "v4-1", "v6-1");
        assertHolds(blue, "v4-2");

        source.announce("v4-1", BLUE);
        assertHolds(red, "v6-1");
        assertHolds(blue, "v4-1", "v4-2");
    }

    @Test
    void aTargetOfTwoOriginsStaysUntilBothWithdrawIt() throws IOException {
        Pe pe = withRtc(PE1, BLUE, OTHER_AS);
        pe.ask(whole(64496, BLUE));
        assertHolds(pe, "v4-2", "v4-3");

        pe.unask(whole(65000, BLUE));
        pe.unask(whole(65000, OTHER_AS));
        assertHolds(pe, "v4-2");

        pe.unask(whole(64496, BLUE));
        assertHolds(pe);
    }

    @Test
    void aMembershipAnnouncedTwiceGoesWithOneWithdrawal() throws IOException {
        Pe pe = withRtc(PE1, BLUE);
        assertHolds(pe, "v4-2");
        pe.ask(whole(65000, BLUE), "80040400000005"); // MED 5
        assertHolds(pe, "v4-2");

        pe.unask(whole(65000, BLUE));
        assertHolds(pe);
    }

    @Test
    void aNewSessionStartsWithNoMemberships() throws IOException {
        Pe first = withRtc(PE1, RED);
        assertHolds(first, "v4-1", "v6-1");
        first.close();
        await().until(() -> reflector.filters().peers().size() == 1);

        assertOnlyEverSent(withRtc(PE1, BLUE), "v4-2");
    }

    @Test
    void aPeIsAskedForEverythingAndThenSentTheEndOfRib() throws IOException {
        withRtc(PE2, RED);
        Pe pe = withRtc(PE1, BLUE);
        assertHolds(pe, "v4-2");

        await().untilAsserted(() ->
                assertThat(pe.rtcAttributes).containsExactly("000184" + "04c00002fe" + "00" + DEFAULT, "000184"));
    }

    @Test
    void aReflectedRouteNamesItsOriginatorAndOurClusterAndDoesNotLoop() throws IOException {
        Pe pe = withRtc(PE1, BLUE);
        source.announceWith("800a04c00002fe", "v4-5", BLUE);

        assertOnlyEverSent(pe, "v4-2");
        assertThat(pe.routes.get("v4-2"))
                .containsEntry(9, "7f000109")
                .containsEntry(10, "c00002fe")
                .containsEntry(16, BLUE);
    }

    @Test
    void aRangeOnTheWireIsBeyondTheHost() throws IOException {
        Pe pe = withRtc(PE1);
        assertHolds(pe);
        pe.ask("40" + "0000fde8" + "0002fde8"); // target:65000:*, which is a /64

        await().until(pe::hasEnded);
        assertThat(pe.everSent).isSubsetOf(MARKERS);
        assertOnlyEverSent(withRtc(PE2, BLUE), "v4-2");
    }

    @Test
    void sessionsThatEndAmidTheirMembershipsLeaveTheReflectorWorking() throws IOException {
        for (int round = 0; round < ROUNDS; round++) {
            Pe pe = reconnect(PE1, RED, BLUE);
            pe.ask("ff"); // The host cannot parse this, and ends the session at once.
            awaitBriskly().until(pe::hasEnded);
        }
        assertOnlyEverSent(reconnect(PE1, BLUE), "v4-2");
    }

    @Test
    void aPeThatReconnectsAtOnceLeavesNoRouteBehindAndDisturbsNoOther() throws IOException {
        Pe bystander = withRtc(PE2, RED);
        for (int round = 0; round < ROUNDS; round++) {
            Pe pe = reconnect(PE1, RED);
            pe.announce("v4-" + (100 + round), RED);
            pe.announce("v6-100", RED);
            source.announce("v4-5", RED);
            bystander.ask(whole(65000, BLUE));
            source.withdraw("v4-5");
            bystander.unask(whole(65000, BLUE));
            pe.close();
        }
        Pe last = reconnect(PE1, BLUE);
        last.announce("v4-6", RED);

        assertOnlyEverSent(last, "v4-2");
        assertHolds(bystander, "v4-1", "v6-1", "v4-6");
    }

    @Test
    void aRouteThatFlapsEndsWithdrawn() throws IOException {
        Pe pe = withRtc(PE1, BLUE);
        List<String> routes = IntStream.range(10, 20).mapToObj(n -> "v4-" + n).toList();
        routes.forEach(route -> source.announce(route, BLUE));
        await().until(() -> pe.routes.keySet().containsAll(routes));
        for (String route : routes) {
            for (int round = 0; round < ROUNDS; round++) {
                source.announce(route, BLUE);
                source.withdraw(route);
            }
        }
        settle(pe);
        assertHolds(pe, "v4-2");
    }

    @Test
    void pesThatAnnounceAtTheSameTimeGetEachOthersRoutes() throws IOException {
        Pe one = withRtc(PE1, BY_ADDRESS);
        Pe other = withRtc(PE2, BY_ADDRESS);
        for (int n = 0; n < 200; n++) {
            one.announce("v4-" + (10 + n), BY_ADDRESS);
            other.announce("v6-" + (10 + n), BY_ADDRESS);
        }
        await().until(() -> one.routes.size() == 200 && other.routes.size() == 200);
        assertThat(one.routes.get("v6-10")).containsEntry(9, "7f000102");
        assertThat(other.routes.get("v4-10")).containsEntry(9, "7f000101");
    }

    /** The host refuses a connection until it has seen the last one end. */
    private Pe reconnect(String from, String... targets) {
        return awaitBriskly().ignoreExceptions().until(() -> withRtc(from, targets), Objects::nonNull);
    }

    private static ConditionFactory awaitBriskly() {
        return await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(1));
    }

    private Pe withRtc(String from, String... targets) throws IOException {
        var pe = new Pe(from, address, true);
        pes.add(pe);
        for (String target : targets) {
            pe.ask(whole(65000, target));
        }
        return pe;
    }

    private Pe withoutRtc(String from) throws IOException {
        var pe = new Pe(from, address, false);
        pes.add(pe);
        return pe;
    }

    private void assertOnlyEverSent(Pe pe, String... routes) {
        assertHolds(pe, routes);
        assertThat(pe.everSent).filteredOn(route -> !MARKERS.contains(route)).containsExactlyInAnyOrder(routes);
    }

    /** Waits for the routes, and then for whatever is still on its way, to see that they are all. */
    private void assertHolds(Pe pe, String... routes) {
        await().untilAsserted(() -> assertThat(pe.routes.keySet()).containsExactlyInAnyOrder(routes));
        settle(pe);
        assertThat(pe.routes.keySet()).containsExactlyInAnyOrder(routes);
    }

    /** Sends a marker of each family through the reflector to the PE, and takes it back. */
    private void settle(Pe pe) {
        MARKERS.forEach(marker -> source.announce(marker, Pe.MARKER_TARGET));
        await().until(() -> pe.routes.keySet().containsAll(MARKERS));
        MARKERS.forEach(source::withdraw);
        await().until(() -> Collections.disjoint(pe.routes.keySet(), MARKERS));
    }
}
