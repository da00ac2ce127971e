package io.xrtc.server.api;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JavaType;
import io.xrtc.server.config.Addresses;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;

/** Asks a running server. Whatever goes wrong is an {@link IOException} with one line for the user. */
public final class ApiClient {
    private static final int CONNECT_MILLIS = 3000;
    private static final int READ_MILLIS = 30_000;

    private final String address;

    public ApiClient(InetSocketAddress server) {
        this.address = Addresses.text(server);
    }

    public List<PeerView> peers() throws IOException {
        return list("/v1/peers", PeerView.class);
    }

    public PeerView peer(InetAddress peer) throws IOException {
        return get("/v1/peers/" + Addresses.text(peer), Json.MAPPER.constructType(PeerView.class));
    }

    public List<EntryView> filter(PeerView peer) throws IOException {
        return list("/v1/peers/" + peer.address() + "/filter", EntryView.class);
    }

    private <T> List<T> list(String path, Class<T> item) throws IOException {
        JavaType type = Json.MAPPER.getTypeFactory().constructParametricType(Page.class, item);
        String first = path + "?limit=" + Listings.MAX_LIMIT;
        Page<T> page = get(first, type);
        var all = new ArrayList<>(page.items());
        while (page.next() != null) {
            page = get(first + "&cursor=" + page.next(), type);
            all.addAll(page.items());
        }
        return all;
    }

    @SuppressWarnings("TypeParameterUnusedInFormals") // The JavaType says what T is.
    private <T> T get(String path, JavaType type) throws IOException {
        var http = (HttpURLConnection)
                URI.create("http://" + address + path).toURL().openConnection(Proxy.NO_PROXY);
        http.setConnectTimeout(CONNECT_MILLIS);
        http.setReadTimeout(READ_MILLIS);
        http.setInstanceFollowRedirects(false);
        try {
            boolean done = status(http) == HttpURLConnection.HTTP_OK;
            InputStream body = done ? http.getInputStream() : http.getErrorStream();
            if (body == null || http.getHeaderField(Exchange.SIGNATURE) == null) {
                throw notOurs();
            }
            if (!done) {
                throw new IOException(
                        Json.MAPPER.readValue(body, Refusal.Body.class).error());
            }
            return Json.MAPPER.readValue(body, type);
        } catch (JacksonException e) {
            throw new IOException("the answer from " + address + " is cut off, or from another version of xrtc", e);
        } finally {
            http.disconnect();
        }
    }

    private int status(HttpURLConnection http) throws IOException {
        try {
            return http.getResponseCode();
        } catch (ConnectException e) {
            throw new IOException(
                    "no server answers at " + address
                            + "; start one with \"rtc serve CONFIG\", or name its API with --api",
                    e);
        } catch (IOException e) {
            throw (IOException) notOurs().initCause(e);
        }
    }

    private IOException notOurs() {
        return new IOException(
                "what listens at " + address + " does not answer as the API does; give --api the listen of [api]");
    }
}
