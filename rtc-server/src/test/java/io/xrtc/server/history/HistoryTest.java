package io.xrtc.server.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.server.history.DropReason.Dropped;
import io.xrtc.server.history.EventLog.Event;
import io.xrtc.server.history.EventLog.EventKind;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** No peer can make the history grow, and what is no longer kept still counts. */
class HistoryTest {
    private final ServerHistory server = new ServerHistory();
    private final PeerHistory peer = server.newPeer(InetAddress.getLoopbackAddress());

    @Test
    void onlyTheLatestSessionsAndEventsAreKept() {
        server.events().add(EventKind.RELOAD_REFUSED, Optional.empty(), "a typo");
        for (int i = 1; i <= 2000; i++) {
            peer.sessionLost(Duration.ZERO, "loss " + i);
        }

        assertThat(peer.sessionsLost()).isEqualTo(2000).isEqualTo(server.sessionsLost());
        assertThat(peer.latestLost()).hasSize(PeerHistory.MAX_LOST_SESSIONS);
        assertThat(peer.latestLost().get(0).reason()).isEqualTo("loss 1991");
        assertThat(server.events().all().stream().map(Event::number))
                .hasSize(EventLog.KEPT)
                .startsWith(1002L)
                .endsWith(2001L);
        assertThat(server.events().last(EventKind.RELOAD_REFUSED)).isEqualTo(1);
    }

    @Test
    void causesPastTheBoundAreCountedUnderTheirReason() {
        for (int i = 0; i < 100; i++) {
            peer.dropped(DropReason.MALFORMED_NLRI, "cause " + i, 2);
        }
        peer.dropped(DropReason.MEMBERSHIP_POLICY, "a rule", 1);

        assertThat(peer.drops()).hasSize(PeerHistory.MAX_DROP_CAUSES + 2);
        assertThat(peer.total(Dropped.ROUTES)).isEqualTo(200).isEqualTo(server.dropped(DropReason.MALFORMED_NLRI));
        assertThat(peer.total(Dropped.MEMBERSHIPS)).isEqualTo(1);
    }
}
