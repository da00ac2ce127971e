package io.xrtc.server.cli;

import io.xrtc.server.api.ApiClient;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.ApiConfig;
import picocli.CommandLine.Option;

/** The options of every command that asks a running server. */
final class ApiOptions {
    @Option(names = "--api", paramLabel = "HOST:PORT", description = "The server's API (default: ${DEFAULT-VALUE}).")
    private String address = ApiConfig.DEFAULT_LISTEN;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    ApiClient client() {
        return new ApiClient(Addresses.parseWithPort(address));
    }

    boolean json() {
        return json;
    }
}
