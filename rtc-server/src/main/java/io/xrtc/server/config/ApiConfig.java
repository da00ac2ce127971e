package io.xrtc.server.config;

import java.net.InetSocketAddress;

/**
 * The settings of the HTTP API.
 *
 * @param listen a loopback address; port 0 is any free port
 */
public record ApiConfig(InetSocketAddress listen) {
    /** Where the API listens, and the commands ask, unless told otherwise. */
    public static final String DEFAULT_LISTEN = "127.0.0.1:8179";
}
