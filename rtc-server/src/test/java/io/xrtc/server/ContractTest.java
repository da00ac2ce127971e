package io.xrtc.server;

import io.xrtc.bgp.contract.RtcContract;
import io.xrtc.server.launch.Servers;
import java.net.InetSocketAddress;

/** The reflector keeps the contract that every host of the adapter does. */
class ContractTest extends RtcContract {
    private static final String CONFIG = Servers.BASE_CONFIG + """

            [[neighbor]]
            address = "127.0.1.0/24"
            asn = 65000
            route-reflector-client = true
            families = ["vpnv4", "rtc", "extra-rtc"]
            """;

    private Server server;

    @Override
    protected InetSocketAddress start() {
        server = Servers.start(CONFIG);
        return server.bgpAddress();
    }

    @Override
    protected void stop() {
        server.close();
    }
}
