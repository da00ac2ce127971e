package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.members;
import static io.xrtc.bgp.testpeer.Nlri.routes;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.server.routing.Reflector;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who loses its session when the neighbors together take more than the memory budget. */
class MemoryBudgetTest {
    private static final String BUDGET = "memory-budget-mib = 1";
    private static final String OUT_OF_RESOURCES = "0608";
    private static final String LARGE = attribute(0xC0, 200, "00".repeat(2500));

    /** About so many routes with that attribute fill the budget. */
    private static final int FULL = 195;

    @AutoClose
    private final ClockLab lab = new ClockLab();

    @Test
    void theNeighborFurthestOverItsShareGoesWhoeverSentTheLastRoute() {
        LabPeer large = lab.client("limit-restart = 300");
        LabPeer small = lab.client();
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start(BUDGET);
        announceLarge(large, 0, FULL * 7 / 10);
        assertThat(large.notification()).isNull();

        announceLarge(small, 1000, FULL / 2);

        assertThat(large.notification()).isEqualTo(OUT_OF_RESOURCES);
        assertThat(lab.keptOut).contains(Duration.ofSeconds(300));
        assertThat(small.notification()).isNull();
        assertThat(pe.routes()).containsExactlyInAnyOrderElementsOf(routes(1000, 1000 + FULL / 2));
        assertThat(lab.logged("would be reset first"))
                .singleElement()
                .asString()
                .contains(large.address, "1024 KiB");
    }

    @Test
    void aWeightProtectsALargeTable() {
        LabPeer large = lab.client("memory-weight = 10");
        LabPeer small = lab.client();
        lab.start(BUDGET);
        announceLarge(large, 0, FULL * 7 / 10);

        announceLarge(small, 1000, FULL / 2);

        assertThat(small.notification()).isEqualTo(OUT_OF_RESOURCES);
        assertThat(large.notification()).isNull();
    }

    @Test
    void nothingIsKeptAsStaleEvenUnderGracefulNotification() {
        LabPeer large = lab.client("graceful-notification = true").offers(offer -> {
            offer.restartTime = 120;
            offer.gracefulNotification = true;
        });
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start(BUDGET);

        announceLarge(large, 0, 2 * FULL);

        assertThat(large.notification()).isEqualTo(OUT_OF_RESOURCES);
        assertThat(pe.routes()).isEmpty();
        assertThat(lab.ask(Reflector::neighbors)).containsExactly(pe.inetAddress());
        assertThat(lab.ask(Reflector::memoryUse).used()).isEqualTo(lab.state(pe).bytes());
    }

    @Test
    void aRestartingNeighborLosesItsStaleRoutes() {
        LabPeer large = lab.client().offers(offer -> offer.restartTime = 120);
        LabPeer small = lab.client();
        lab.start(BUDGET);
        announceLarge(large, 0, FULL * 7 / 10);
        large.vanish();
        assertThat(lab.state(large).restarting()).isTrue();

        announceLarge(small, 1000, FULL / 2);

        assertThat(small.notification()).isNull();
        assertThat(lab.ask(Reflector::neighbors)).containsExactly(small.inetAddress());
        assertThat(lab.logged("kept for its restart goes"))
                .singleElement()
                .asString()
                .contains(large.address);
    }

    @Test
    void whatIsWithdrawnOrReplacedNoLongerCounts() {
        LabPeer pe = lab.client();
        lab.nonClient();
        lab.start(BUDGET);
        long idle = lab.state(pe).bytes();

        for (int round = 0; round < 20; round++) {
            announceLarge(pe, 0, FULL / 10);
            pe.announce(members(0, 50), med(round), LARGE);
            pe.announce(member(A), med(100 + round), LARGE);
        }
        assertThat(lab.state(pe).bytes() - idle).isBetween(100_000L, 150_000L);
        pe.withdraw(routes(0, 100));
        pe.withdraw(members(0, 50));

        assertThat(lab.state(pe).bytes()).isBetween(idle, idle + 100);
    }

    @Test
    void aClientThatIsAdvertisedTheDefaultPaysNothingForOtherMemberships() {
        LabPeer asker = lab.client();
        LabPeer pe = lab.client();
        lab.start(BUDGET);
        long idle = lab.state(pe).bytes();

        asker.announce(members(0, 50), LARGE);

        assertThat(lab.state(pe).bytes() - idle).isLessThan(500);
    }

    @Test
    void aReloadChangesTheBudgetAndShowPeersHasTheBytes(@TempDir Path directory) throws IOException {
        try (var sockets = new SocketLab()) {
            var operator = new Operator(sockets);
            LabPeer large = sockets.client();
            LabPeer small = sockets.client();
            sockets.start("memory-budget-mib = 4");
            announceLarge(large, 0, 2 * FULL);
            long bytes = sockets.state(large).bytes();
            assertThat(bytes).isGreaterThan(2 * FULL * 2500);
            assertThat(operator.rtc("show", "peers", "--json").lines()).contains("\"bytes\": " + bytes + ",");

            sockets.topSettings = BUDGET;
            operator.edit(directory).reload();
            sockets.stir();

            assertThat(List.of(large, small)).map(LabPeer::notification).containsExactly(OUT_OF_RESOURCES, null);
        }
    }

    /** Stops when the session ends. */
    private static void announceLarge(LabPeer pe, int first, int count) {
        for (int n = first; n < first + count && pe.notification() == null; n++) {
            pe.announce(vpnv4(n), extended(A), med(n), LARGE);
        }
    }
}
