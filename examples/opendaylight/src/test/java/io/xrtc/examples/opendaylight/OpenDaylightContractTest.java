package io.xrtc.examples.opendaylight;

import static org.awaitility.Awaitility.await;

import io.xrtc.bgp.contract.RtcContract;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;

/** The conformance kit, without what the README says that this host cannot do. */
@Timeout(180)
class OpenDaylightContractTest extends RtcContract {
    private Reflector reflector;

    @Override
    protected InetSocketAddress start() throws IOException {
        List<Client> clients = IntStream.rangeClosed(1, 9)
                .mapToObj(number -> Client.parse("127.0.1." + number, 65000))
                .toList();
        reflector = new Reflector(65000, "192.0.2.254", clients);
        return reflector.listen(new InetSocketAddress("127.0.0.1", 0));
    }

    @Override
    protected void stop() {
        // OpenDaylight cannot close a peer while it writes to it, as it does when the other PEs leave.
        await().pollInterval(Duration.ofMillis(5))
                .atMost(patience())
                .until(() -> reflector.filters().peers().isEmpty());
        reflector.close();
    }

    @Override
    protected Set<Feature> lacks() {
        return Set.of(
                Feature.RANGES,
                Feature.EXTRA_RTC,
                Feature.END_OF_RIB,
                Feature.FEWEST_UPDATES,
                Feature.ALL_TARGET_TYPES);
    }
}
