package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.xrtc.server.mrt.TableDump;
import io.xrtc.server.routing.RoutingLoop;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** RFC 6396 4.3.4. */
class OriginatedTimeTest {
    /** The header, the sequence number, the family, a VPNv4 host route, the count of entries and the peer's index. */
    private static final int ORIGINATED_TIME = 12 + 4 + 3 + 16 + 2 + 2;

    @AutoClose
    private final ClockLab lab = new ClockLab();

    @Test
    void aDumpSaysWhenARouteWasHeard() {
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        pe.announce(vpnv4(1));
        lab.pass(Duration.ofHours(1));

        long before = Instant.now().getEpochSecond();
        try (RoutingLoop routing = lab.startThread()) {
            var dump = new TableDump(routing, lab.config());
            dump.next(Runnable::run).join().release();
            ByteBuf record = dump.next(Runnable::run).join();
            assertThat(record.getUnsignedInt(ORIGINATED_TIME) + 3600)
                    .isBetween(before, Instant.now().getEpochSecond());
            record.release();
        }
    }
}
