package io.xrtc.server.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JavaType;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Secret;
import io.xrtc.server.control.ManualRefresh;
import io.xrtc.server.control.ReloadPlan;
import io.xrtc.server.control.ReloadPreview;
import io.xrtc.server.query.Audit;
import io.xrtc.server.query.EntryView;
import io.xrtc.server.query.Explanation;
import io.xrtc.server.query.FilterChanges;
import io.xrtc.server.query.InterestedPeer;
import io.xrtc.server.query.Pager;
import io.xrtc.server.query.PathView;
import io.xrtc.server.query.PeerView;
import io.xrtc.server.query.RouteDelta;
import io.xrtc.server.query.TruncatedList;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * Asks a running server. What the server finds wrong with the input is an {@link IllegalArgumentException}, and all else
 * that goes wrong an {@link IOException}; each has one line for the user. A parameter that is empty is left out.
 */
public final class ApiClient {
    private static final int CONNECT_MILLIS = 3000;
    private static final int READ_MILLIS = 60_000;
    private static final int UNPROCESSABLE = 422;

    private final String address;
    private final Optional<Secret> token;

    public ApiClient(InetSocketAddress server) {
        this(server, Optional.empty());
    }

    public ApiClient(InetSocketAddress server, Optional<Secret> token) {
        this.address = Addresses.text(server);
        this.token = token;
    }

    public List<PeerView> peers() throws IOException {
        return peers("");
    }

    public List<PeerView> peers(String search) throws IOException {
        return list("/v1/peers", Map.of("search", search), PeerView.class).items();
    }

    public PeerView peer(InetAddress peer) throws IOException {
        return peer(Addresses.text(peer));
    }

    public PeerView peer(String peer) throws IOException {
        return get(pathOf(peer), Map.of(), PeerView.class);
    }

    public List<EntryView> filter(PeerView peer) throws IOException {
        return entries(peer.address(), "");
    }

    /** Returns the filter entries of a peer, or of all if it is empty. */
    public List<EntryView> entries(String peer, String search) throws IOException {
        String path = peer.isEmpty() ? "/v1/filters" : pathOf(peer) + "/filter";
        return list(path, Map.of("search", search), EntryView.class).items();
    }

    public List<InterestedPeer> askers(String community) throws IOException {
        return list("/v1/askers", Map.of("community", community), InterestedPeer.class)
                .items();
    }

    public TruncatedList<PathView> routes(Map<String, String> conditions) throws IOException {
        return list("/v1/routes", conditions, PathView.class);
    }

    public Explanation explain(String peer, String route, String family) throws IOException {
        return get(pathOf(peer) + "/explain", Map.of("route", route, "family", family), Explanation.class);
    }

    public RouteDelta preview(String peer, List<String> gain, List<String> lose) throws IOException {
        var change = Map.of("gain", String.join(",", gain), "lose", String.join(",", lose));
        return get(pathOf(peer) + "/preview", change, RouteDelta.class);
    }

    /** Previews a config, or else the server's own file. */
    public ReloadPreview preview(Optional<String> toml) throws IOException {
        return toml.isPresent()
                ? post("/v1/preview", Map.of(), toml.get(), ReloadPreview.class)
                : get("/v1/preview", Map.of(), ReloadPreview.class);
    }

    public Audit audit(int limit) throws IOException {
        return get("/v1/audit", Map.of("limit", Integer.toString(limit)), Audit.class);
    }

    /** Returns the changes after a number; without one, only the number to start from. */
    public FilterChanges changes(Optional<Long> after, String peer) throws IOException {
        var query = Map.of("after", after.map(String::valueOf).orElse(""), "peer", peer);
        return get("/v1/changes", query, FilterChanges.class);
    }

    public ReloadPlan reload() throws IOException {
        return post("/v1/reload", Map.of(), "", ReloadPlan.class);
    }

    public ResetResult reset(String peer, String message) throws IOException {
        return post(pathOf(peer) + "/reset", Map.of("message", message), "", ResetResult.class);
    }

    public ManualRefresh refresh(String peer, String direction) throws IOException {
        return post(pathOf(peer) + "/refresh", Map.of("direction", direction), "", ManualRefresh.class);
    }

    /** The server gives the better hint for a name that is no address, but only a plain one fits in a path. */
    private static String pathOf(String peer) {
        return "/v1/peers/" + (peer.matches("[\\w:][\\w.:-]*") ? peer : Addresses.text(Addresses.parse(peer)));
    }

    private <T> TruncatedList<T> list(String path, Map<String, String> conditions, Class<T> item) throws IOException {
        JavaType type = Json.MAPPER.getTypeFactory().constructParametricType(Pager.Page.class, item);
        var query = new HashMap<>(conditions);
        query.put("limit", Integer.toString(Arguments.MAX_LIMIT));
        List<T> all = new ArrayList<>();
        while (true) {
            Pager.Page<T> page = exchange(path, query, Optional.empty(), type);
            all.addAll(page.items());
            if (page.next() == null) {
                return new TruncatedList<>(page.total(), all);
            }
            query.put("cursor", page.next());
        }
    }

    private <T> T get(String path, Map<String, String> query, Class<T> type) throws IOException {
        return exchange(path, query, Optional.empty(), Json.MAPPER.constructType(type));
    }

    private <T> T post(String path, Map<String, String> query, String body, Class<T> type) throws IOException {
        return exchange(path, query, Optional.of(body), Json.MAPPER.constructType(type));
    }

    @SuppressWarnings("TypeParameterUnusedInFormals") // The JavaType says what T is.
    private <T> T exchange(String path, Map<String, String> query, Optional<String> posted, JavaType type)
            throws IOException {
        HttpURLConnection http = connection(path, query);
        try {
            int status = status(http, posted);
            InputStream body = status == HttpURLConnection.HTTP_OK ? http.getInputStream() : http.getErrorStream();
            if (body == null || http.getHeaderField(RequestHandler.SIGNATURE) == null) {
                throw notOurs();
            }
            if (status == HttpURLConnection.HTTP_OK) {
                return Json.MAPPER.readValue(body, type);
            }
            String error = Json.MAPPER.readValue(body, ApiException.Body.class).error();
            if (status == HttpURLConnection.HTTP_BAD_REQUEST || status == UNPROCESSABLE) {
                throw new IllegalArgumentException(error);
            }
            throw new IOException(status == HttpURLConnection.HTTP_UNAUTHORIZED ? tokenAdvice() : error);
        } catch (JacksonException e) {
            throw new IOException("the answer from " + address + " is cut off, or from another version of xrtc", e);
        } finally {
            http.disconnect();
        }
    }

    private HttpURLConnection connection(String path, Map<String, String> query) throws IOException {
        var parameters = new StringJoiner("&", "?", "").setEmptyValue("");
        query.forEach((name, value) -> {
            if (!value.isEmpty()) {
                parameters.add(name + "=" + URLEncoder.encode(value, UTF_8));
            }
        });
        var http = (HttpURLConnection)
                URI.create("http://" + address + path + parameters).toURL().openConnection(Proxy.NO_PROXY);
        http.setConnectTimeout(CONNECT_MILLIS);
        http.setReadTimeout(READ_MILLIS);
        http.setInstanceFollowRedirects(false);
        token.ifPresent(secret -> http.setRequestProperty("Authorization", "Bearer " + secret.text()));
        return http;
    }

    private int status(HttpURLConnection http, Optional<String> posted) throws IOException {
        http.setDoOutput(posted.isPresent());
        try {
            http.connect();
        } catch (IOException e) {
            throw new IOException(
                    "no server answers at " + address
                            + "; start one with \"rtc serve CONFIG\", or name its API with --api",
                    e);
        }
        try {
            if (posted.isPresent()) {
                try (OutputStream body = http.getOutputStream()) {
                    body.write(posted.get().getBytes(UTF_8));
                }
            }
            return http.getResponseCode();
        } catch (SocketTimeoutException e) {
            throw new IOException("no answer from " + address + " within " + READ_MILLIS / 1000 + " seconds", e);
        } catch (IOException e) {
            throw (IOException) notOurs().initCause(e);
        }
    }

    private String tokenAdvice() {
        return (token.isPresent() ? "the server has another token" : "this needs the server's token")
                + "; put the token of its [api] in RTC_TOKEN, or in a file named by --token-file";
    }

    private IOException notOurs() {
        return new IOException(
                "what listens at " + address + " does not answer as the API does; give --api the listen of [api]");
    }
}
