package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpHeaderNames.AUTHORIZATION;
import static io.netty.handler.codec.http.HttpHeaderNames.HOST;
import static io.netty.handler.codec.http.HttpHeaderNames.ORIGIN;
import static io.netty.handler.codec.http.HttpHeaderNames.WWW_AUTHENTICATE;
import static io.netty.handler.codec.http.HttpResponseStatus.FORBIDDEN;
import static io.netty.handler.codec.http.HttpResponseStatus.UNAUTHORIZED;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.util.NetUtil;
import io.xrtc.server.config.ApiConfig;
import java.net.InetAddress;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Authorizes requests. A client on this host may read; all else needs the token. Each check throws an {@link
 * ApiException}.
 */
record AccessControl(ApiConfig config) {
    private static final List<String> PROXY_HEADERS = List.of("forwarded", "x-forwarded-for", "x-real-ip");

    /** Checks a request before its path is looked up, so that a stranger cannot learn which paths exist. */
    void allowReading(HttpRequest request, boolean fromLoopback) {
        HttpHeaders headers = request.headers();
        boolean toLoopback = checkHost(headers);
        String origin = headers.get(ORIGIN);
        if (origin != null && request.method().equals(HttpMethod.POST) && !origin.endsWith("://" + headers.get(HOST))) {
            throw new ApiException(FORBIDDEN, "a page of another site may not post here");
        }
        // A proxy on this host may be forwarding for a remote client.
        boolean local = fromLoopback && toLoopback && PROXY_HEADERS.stream().noneMatch(headers::contains);
        if (!local && !isToken(credentials(headers, "Bearer").or(() -> password(headers)))) {
            // The Basic challenge makes a browser prompt for the token.
            throw lacksToken("a request from another host, or under another name,", headers)
                    .with(WWW_AUTHENTICATE, "Basic realm=\"xrtc: any name, and the token as the password\"");
        }
    }

    /** A password does not do here: a browser sends that by itself, whichever site made the request. */
    void allowChanging(HttpRequest request) {
        if (!isToken(credentials(request.headers(), "Bearer"))) {
            throw lacksToken("a change", request.headers());
        }
    }

    /** Returns whether the Host header names loopback. Refusing unknown names defeats DNS rebinding by a web page. */
    private boolean checkHost(HttpHeaders headers) {
        List<String> hosts = headers.getAll(HOST);
        String name = hosts.size() == 1 ? hosts.get(0).toLowerCase(Locale.ROOT).replaceFirst(":\\d+$", "") : "";
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(name);
        // Under TLS the certificate defeats it, as it is not for the page's name.
        boolean anyName = config.tls().isPresent() && config.hosts().isEmpty() && !name.isEmpty();
        if (address == null
                && !name.equals("localhost")
                && !anyName
                && !config.hosts().contains(name)) {
            throw new ApiException(
                    FORBIDDEN, "the Host header must be localhost, an address, or one of hosts in [api]");
        }
        return address == null ? name.equals("localhost") : address.isLoopbackAddress();
    }

    /** Compares in constant time, so that timing reveals nothing of the token. */
    private boolean isToken(Optional<String> shown) {
        return shown.isPresent()
                && config.token().isPresent()
                && MessageDigest.isEqual(
                        shown.get().getBytes(UTF_8), config.token().get().octets());
    }

    private ApiException lacksToken(String what, HttpHeaders headers) {
        if (config.token().isEmpty()) {
            return new ApiException(FORBIDDEN, what + " needs a token, and the server has none; set token in [api]");
        }
        String problem = credentials(headers, "Bearer").isPresent()
                ? "this is not the token; give the one in the server's [api]"
                : what + " needs the token; send \"Authorization: Bearer TOKEN\"";
        return new ApiException(UNAUTHORIZED, problem).with(WWW_AUTHENTICATE, "Bearer realm=\"xrtc\"");
    }

    private static Optional<String> credentials(HttpHeaders headers, String scheme) {
        List<String> words = List.of(headers.get(AUTHORIZATION, "").split(" +", 2));
        return words.size() == 2 && words.get(0).equalsIgnoreCase(scheme)
                ? Optional.of(words.get(1))
                : Optional.empty();
    }

    /** RFC 7617: the name and the password, with a colon between them, in Base64. */
    private static Optional<String> password(HttpHeaders headers) {
        try {
            return credentials(headers, "Basic")
                    .map(encoded -> new String(Base64.getDecoder().decode(encoded), UTF_8))
                    .map(pair -> pair.substring(pair.indexOf(':') + 1));
        } catch (IllegalArgumentException notBase64) {
            return Optional.empty();
        }
    }
}
