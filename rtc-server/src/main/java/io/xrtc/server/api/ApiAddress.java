package io.xrtc.server.api;

import io.xrtc.server.config.Addresses;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;

/**
 * Where a client finds the API.
 *
 * @param host an address, or under TLS also a name; the certificate must be for it
 */
public record ApiAddress(String host, int port, boolean tls) {
    private static final String HTTP = "http://";
    private static final String HTTPS = "https://";
    private static final int HTTPS_PORT = 443;

    /** Returns the address of an API without TLS. */
    public static ApiAddress of(InetSocketAddress server) {
        return new ApiAddress(Addresses.text(server.getAddress()), server.getPort(), false);
    }

    /** Reads {@code 127.0.0.1:8179}, the same after {@code http://}, or {@code https://rr1.example.net:8179}. */
    public static ApiAddress parse(String given) {
        String text = given.strip();
        if (text.regionMatches(true, 0, HTTPS, 0, HTTPS.length())) {
            return parseHttps(text);
        }
        boolean url = text.regionMatches(true, 0, HTTP, 0, HTTP.length());
        return of(Addresses.parseWithPort(url ? text.substring(HTTP.length()).replaceFirst("/$", "") : given));
    }

    private static ApiAddress parseHttps(String text) {
        String problem = "\"" + text + "\" is not a host and a port; write it as https://rr1.example.net:8179";
        try {
            var url = new URI(text);
            boolean more = url.getUserInfo() != null || url.getQuery() != null || url.getFragment() != null;
            if (url.getHost() == null
                    || url.getPort() > 0xFFFF
                    || more
                    || !url.getPath().matches("/?")) {
                throw new IllegalArgumentException(problem);
            }
            String host = url.getHost().replace("[", "").replace("]", "");
            return new ApiAddress(host, url.getPort() < 0 ? HTTPS_PORT : url.getPort(), true);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(problem, e);
        }
    }

    /** Tells whether what is sent here could be read on a network. */
    public boolean isExposed() {
        if (tls) {
            return false;
        }
        InetAddress address = Addresses.parse(host);
        return !address.isLoopbackAddress() && !address.isAnyLocalAddress();
    }

    /** Looks the host up, if it is a name. */
    InetSocketAddress resolve() throws UnknownHostException {
        return new InetSocketAddress(tls ? InetAddress.getByName(host) : Addresses.parse(host), port);
    }

    /** Returns the host and the port, as in a Host header. */
    String authority() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    @Override
    public String toString() {
        return (tls ? HTTPS : "") + authority();
    }
}
