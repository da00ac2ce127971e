package io.xrtc.server.config;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;

/**
 * The settings of the HTTP API.
 *
 * @param listen a loopback address unless there is a token; port 0 is any free port
 * @param token what a client must send to change anything, or to query from another host
 * @param hosts the names, in lower case, that it accepts in the Host header beside {@code localhost} and any address
 * @param tls with it, the TCP port speaks nothing else
 */
public record ApiConfig(InetSocketAddress listen, Optional<Secret> token, List<String> hosts, Optional<TlsConfig> tls) {
    /** Where the API listens, and the commands connect, by default. */
    public static final String DEFAULT_LISTEN = "127.0.0.1:8179";

    public ApiConfig {
        hosts = List.copyOf(hosts);
    }
}
