package io.xrtc.server.routing;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.Peer;
import io.xrtc.core.RtcEngine;
import java.util.Collections;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ChangeLogTest {
    private static final ChangeLog.Count QUIET = new ChangeLog.Count(0, 0);

    private long nanos;
    private final ChangeLog log = new ChangeLog(() -> nanos);

    @Test
    void aChangeCountsInItsSecondOnceThatIsOverAndForTwoMinutes() {
        try (var engine = RtcEngine.builder().localAs(65_000).listener(log::add).build()) {
            Peer peer = engine.connect("pe", Form.RTC);
            peer.announce(Membership.parse("65000:1"));
            peer.announce(Membership.parse("65000:2"));
            engine.publish();
            assertThat(log.churn().seconds()).hasSize(120).containsOnly(QUIET);

            nanos = TimeUnit.SECONDS.toNanos(2);
            peer.close();
            engine.publish();
        }
        nanos = TimeUnit.SECONDS.toNanos(3);
        assertThat(log.churn().seconds()).endsWith(QUIET, new ChangeLog.Count(2, 0), QUIET, new ChangeLog.Count(0, 2));

        nanos = TimeUnit.SECONDS.toNanos(122);
        assertThat(log.churn().seconds()).startsWith(new ChangeLog.Count(0, 2), QUIET);
        nanos = TimeUnit.DAYS.toNanos(1);
        assertThat(log.churn()).isEqualTo(new ChangeLog.Churn(2, 2, 0, Collections.nCopies(120, QUIET)));
    }
}
