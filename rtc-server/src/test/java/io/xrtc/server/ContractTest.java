package io.xrtc.server;

import io.xrtc.bgp.contract.RtcContract;
import io.xrtc.server.config.ConfigFile;
import java.net.InetSocketAddress;

/** The reflector keeps the contract that every host of the adapter does. */
class ContractTest extends RtcContract {
    private static final String CONFIG = """
            asn = 65000
            router-id = "192.0.2.254"
            listen = "127.0.0.1:0"
            api.listen = "127.0.0.1:0"

            [[neighbor]]
            address = "127.0.1.0/24"
            asn = 65000
            route-reflector-client = true
            families = ["vpnv4", "rtc", "extra-rtc"]
            """;

    private Server server;

    @Override
    protected InetSocketAddress start() {
        server = Server.start(ConfigFile.parse("rtc.toml", CONFIG));
        return server.bgpAddress();
    }

    @Override
    protected void stop() {
        server.close();
    }
}
