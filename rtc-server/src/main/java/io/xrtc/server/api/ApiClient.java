package io.xrtc.server.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Secret;
import io.xrtc.server.query.EntryView;
import io.xrtc.server.query.Pager;
import io.xrtc.server.query.PeerView;
import io.xrtc.server.query.TruncatedList;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * A client of the API. Input that the server rejects is an {@link IllegalArgumentException}, and any other failure an
 * {@link IOException}; each has one line for the user. An empty parameter is left out.
 */
public final class ApiClient {
    private static final int CONNECT_MILLIS = 3000;
    private static final int READ_MILLIS = 60_000;
    private static final int UNPROCESSABLE = 422;
    private static final String OWN_USER_ADVICE = "; or run this on the server's host, as its user, with no token";

    private final ApiAddress address;
    private final List<X509Certificate> authorities;
    private final boolean prefersUnixSocket;
    private final Optional<Secret> token;

    @FunctionalInterface
    private interface BodyReader<T> {
        T read(InputStream body) throws IOException;
    }

    public ApiClient(InetSocketAddress server) {
        this(server, Optional.empty());
    }

    public ApiClient(InetSocketAddress server, Optional<Secret> token) {
        this(ApiAddress.of(server), token, List.of(), false);
    }

    private ApiClient(
            ApiAddress address, Optional<Secret> token, List<X509Certificate> authorities, boolean prefersUnixSocket) {
        this.address = address;
        this.token = token;
        this.authorities = authorities;
        this.prefersUnixSocket = prefersUnixSocket;
    }

    /**
     * Returns a command's client. With neither a token nor TLS, it uses the Unix socket if this user runs that server
     * on this host.
     *
     * @param authorities the certificates to trust under TLS; if there are none, those that Java trusts
     */
    public static ApiClient of(ApiAddress address, Optional<Secret> token, List<X509Certificate> authorities) {
        return new ApiClient(address, token, authorities, token.isEmpty() && !address.tls());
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

    /**
     * Returns a peer's path. The server has the better hint for a name that is no address, if the name fits in a path.
     */
    public static String pathOf(String peer) {
        return "/v1/peers/" + (peer.matches("[\\w:][\\w.:-]*") ? peer : Addresses.text(Addresses.parse(peer)));
    }

    /** Reads all pages of a list. */
    public <T> TruncatedList<T> list(String path, Map<String, String> conditions, Class<T> item) throws IOException {
        var query = new HashMap<>(conditions);
        query.put("limit", Integer.toString(ApiRequest.MAX_LIMIT));
        List<T> all = new ArrayList<>();
        while (true) {
            Pager.Page<?> page =
                    exchange(path, query, Optional.empty(), body -> RecordReader.read(body, Pager.Page.class, item));
            for (Object each : page.items()) {
                all.add(item.cast(each));
            }
            if (page.next() == null) {
                return new TruncatedList<>(page.total(), all);
            }
            query.put("cursor", page.next());
        }
    }

    public <T> T get(String path, Map<String, String> query, Class<T> type) throws IOException {
        return exchange(path, query, Optional.empty(), body -> RecordReader.read(body, type));
    }

    public <T> T post(String path, Map<String, String> query, String body, Class<T> type) throws IOException {
        return exchange(path, query, Optional.of(body), answer -> RecordReader.read(answer, type));
    }

    /** Copies a body that is no JSON as it comes, and returns its length. It throws unless the body was whole. */
    public long download(String path, OutputStream to) throws IOException {
        return exchange(path, Map.of(), Optional.empty(), body -> {
            try {
                return body.transferTo(to);
            } catch (IOException e) {
                throw new IOException("the transfer from " + address + " broke off: " + e.getMessage(), e);
            }
        });
    }

    private <T> T exchange(String path, Map<String, String> query, Optional<String> posted, BodyReader<T> reader)
            throws IOException {
        byte[] request = request(target(path, query), posted);
        Optional<UnixClient> local =
                prefersUnixSocket ? UnixClient.connect(address.resolve(), READ_MILLIS) : Optional.empty();
        if (local.isPresent()) {
            try (UnixClient client = local.get()) {
                return read(client.exchange(request), reader);
            }
        }
        try (Socket connection = new Socket(Proxy.NO_PROXY)) {
            connect(connection);
            return read(
                    send(address.tls() ? TlsClient.secure(connection, address, authorities) : connection, request),
                    reader);
        }
    }

    private <T> T read(HttpAnswer answer, BodyReader<T> reader) throws IOException {
        int status = answer.status();
        try {
            if (status == HttpURLConnection.HTTP_OK) {
                return reader.read(answer.content());
            }
            String error = RecordReader.read(answer.content(), ApiException.ErrorBody.class)
                    .error();
            if (status == HttpURLConnection.HTTP_BAD_REQUEST || status == UNPROCESSABLE) {
                throw new IllegalArgumentException(error);
            }
            boolean unauthorized = status == HttpURLConnection.HTTP_UNAUTHORIZED;
            boolean denied = unauthorized || status == HttpURLConnection.HTTP_FORBIDDEN;
            throw new IOException((unauthorized ? tokenAdvice() : error) + (denied ? OWN_USER_ADVICE : ""));
        } catch (JacksonException e) {
            throw new IOException("the answer from " + address + " is cut off, or from another version of xrtc", e);
        }
    }

    private static String target(String path, Map<String, String> query) {
        var parameters = new StringJoiner("&", "?", "").setEmptyValue("");
        query.forEach((name, value) -> {
            if (!value.isEmpty()) {
                parameters.add(name + "=" + URLEncoder.encode(value, UTF_8));
            }
        });
        return path + parameters;
    }

    private byte[] request(String target, Optional<String> posted) {
        String body = posted.orElse("");
        String head = (posted.isPresent() ? "POST " : "GET ") + target + " HTTP/1.1\r\n"
                + "Host: " + address.authority() + "\r\n"
                + (token.isPresent() ? "Authorization: Bearer " + token.get().text() + "\r\n" : "")
                + (posted.isPresent() ? "Content-Length: " + body.getBytes(UTF_8).length + "\r\n" : "")
                + "Connection: close\r\n\r\n";
        return (head + body).getBytes(UTF_8);
    }

    private void connect(Socket connection) throws IOException {
        try {
            connection.connect(address.resolve(), CONNECT_MILLIS);
        } catch (UnknownHostException e) {
            throw new IOException("cannot find the address of " + address.host() + "; check the name in --api", e);
        } catch (IOException e) {
            throw new IOException(
                    "no server answers at " + address
                            + "; start one with \"rtc serve CONFIG\", or name its API with --api",
                    e);
        }
        connection.setSoTimeout(READ_MILLIS);
        connection.setTcpNoDelay(true);
    }

    private HttpAnswer send(Socket connection, byte[] request) throws IOException {
        HttpAnswer answer;
        try {
            connection.getOutputStream().write(request);
            answer = HttpAnswer.read(connection.getInputStream());
        } catch (SocketTimeoutException e) {
            throw new IOException("no answer from " + address + " within " + READ_MILLIS / 1000 + " seconds", e);
        } catch (IOException e) {
            throw (IOException) notTheApi().initCause(e);
        }
        if (!answer.headers().containsKey(RequestHandler.SIGNATURE)) {
            throw notTheApi();
        }
        return answer;
    }

    private String tokenAdvice() {
        return (token.isPresent() ? "the server has another token" : "this needs the server's token")
                + "; put the token of its [api] in RTC_TOKEN, or in a file named by --token-file";
    }

    private IOException notTheApi() {
        return new IOException(
                "what listens at " + address + " does not answer as the API does; give --api the listen of [api]");
    }
}
