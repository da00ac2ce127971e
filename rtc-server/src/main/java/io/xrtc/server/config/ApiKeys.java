package io.xrtc.server.config;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The keys of {@code [api]}. */
final class ApiKeys {
    private static final int MIN_TOKEN = 16;
    private static final int MAX_TOKEN = 512;

    private ApiKeys() {}

    static ApiConfig read(Table api, InetSocketAddress listen, InetSocketAddress bgp) {
        Optional<Secret> token = api.get("token").map(ApiKeys::token);
        List<String> hosts =
                api.get("hosts").map(value -> value.list(ApiKeys::host)).orElse(List.of());
        if (token.isEmpty() && !listen.getAddress().isLoopbackAddress()) {
            // A mistyped "token" is to be named as that, and not as a missing one.
            api.refuseUnknownKeys();
            throw api.error(
                    "listen",
                    "other hosts could reach the API, so it needs a token; set token in [api], or use \"127.0.0.1:"
                            + listen.getPort() + "\"");
        }
        if (token.isEmpty() && !hosts.isEmpty()) {
            throw api.error("hosts", "a request to one of these names needs a token; set token in [api]");
        }
        if (listen.equals(bgp) && listen.getPort() != 0) {
            throw api.error("listen", "BGP listens on " + Addresses.text(bgp) + " already; give the API another port");
        }
        return new ApiConfig(listen, token, hosts);
    }

    private static Secret token(Value value) {
        String text = value.text().strip();
        if (text.length() < MIN_TOKEN || text.length() > MAX_TOKEN || !text.matches("\\p{Graph}+")) {
            throw value.error("a token has " + MIN_TOKEN + " to " + MAX_TOKEN
                    + " ASCII characters and no space; \"openssl rand -hex 16\" makes one");
        }
        return new Secret(text);
    }

    private static String host(String text) {
        String name = text.strip().toLowerCase(Locale.ROOT);
        if (!name.matches("[a-z0-9_.-]+")) {
            throw new IllegalArgumentException(
                    "\"" + text + "\" is no host name; write one such as rr1.example.net, with no scheme or port");
        }
        return name;
    }
}
