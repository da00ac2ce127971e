package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.FORBIDDEN;
import static io.netty.handler.codec.http.HttpResponseStatus.INTERNAL_SERVER_ERROR;
import static io.netty.handler.codec.http.HttpResponseStatus.METHOD_NOT_ALLOWED;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.xrtc.server.config.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.Executor;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One request and its answer. */
@SuppressWarnings("FutureReturnValueIgnored") // A client that has gone needs no answer.
final class Exchange extends SimpleChannelInboundHandler<HttpRequest> {
    /** A header by which a client knows that it has reached us. */
    static final String SIGNATURE = "xrtc-api";

    private static final Logger LOG = LoggerFactory.getLogger(Exchange.class);
    private static final Pattern LOOPBACK = Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

    private final List<Endpoint> endpoints;
    private final Executor worker;
    private final boolean admitted;
    private boolean asked;

    Exchange(List<Endpoint> endpoints, Executor worker, boolean admitted) {
        this.endpoints = endpoints;
        this.worker = worker;
        this.admitted = admitted;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpRequest request) {
        if (asked) {
            return;
        }
        asked = true;
        // A client holds its place until it is answered, so that leaving early cannot pile up work.
        context.channel().config().setAutoRead(false);
        worker.execute(() -> {
            if (context.channel().isActive()) {
                context.writeAndFlush(respond(request)).addListener(ChannelFutureListener.CLOSE);
            }
        });
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LOG.debug("dropped an API client: {}", cause.toString());
        context.close();
    }

    private FullHttpResponse respond(HttpRequest request) {
        try {
            check(request);
            return response(HttpResponseStatus.OK, answer(request));
        } catch (Refusal refusal) {
            return response(refusal);
        } catch (IllegalArgumentException badInput) {
            return response(new Refusal(BAD_REQUEST, String.valueOf(badInput.getMessage())));
        } catch (RuntimeException fault) {
            LOG.error("the API failed on {}", request.uri(), fault);
            return response(new Refusal(INTERNAL_SERVER_ERROR, "internal error; see the server's log"));
        }
    }

    private void check(HttpRequest request) {
        if (!admitted) {
            throw new Refusal(SERVICE_UNAVAILABLE, "the API has " + ApiServer.MAX_CLIENTS + " clients; try again");
        }
        if (request.decoderResult().isFailure()) {
            throw new Refusal(BAD_REQUEST, "this is not an HTTP request, or its head is too long");
        }
        // A web page can point a name of its own at loopback; the name gives it away.
        if (!LOOPBACK.matcher(request.headers().get(HttpHeaderNames.HOST, "")).matches()) {
            throw new Refusal(FORBIDDEN, "the Host header must be localhost or a loopback address");
        }
    }

    private Object answer(HttpRequest request) {
        var uri = new QueryStringDecoder(request.uri());
        List<Endpoint> here = endpoints.stream()
                .filter(endpoint -> endpoint.match(uri.path()).isPresent())
                .toList();
        if (here.isEmpty()) {
            List<String> paths =
                    endpoints.stream().map(Endpoint::path).distinct().toList();
            throw new Refusal(NOT_FOUND, "there is nothing at " + uri.path() + "; " + Spelling.hint(uri.path(), paths));
        }
        Endpoint endpoint = here.stream()
                .filter(each -> each.method().equals(request.method()))
                .findFirst()
                .orElseThrow(() ->
                        new Refusal(METHOD_NOT_ALLOWED, "use " + here.get(0).method() + " here"));
        return endpoint.answer().apply(arguments(endpoint, uri));
    }

    private static Map<String, String> arguments(Endpoint endpoint, QueryStringDecoder uri) {
        var arguments = new HashMap<>(endpoint.match(uri.path()).orElseThrow());
        uri.parameters().forEach((name, values) -> {
            if (!endpoint.query().contains(name)) {
                String mend =
                        endpoint.query().isEmpty() ? "remove it" : Spelling.hint(name, new TreeSet<>(endpoint.query()));
                throw new Refusal(BAD_REQUEST, "unknown parameter \"" + name + "\"; " + mend);
            }
            if (values.size() > 1) {
                throw new Refusal(BAD_REQUEST, "give " + name + " once");
            }
            arguments.put(name, values.get(0));
        });
        return arguments;
    }

    private static FullHttpResponse response(Refusal refusal) {
        return response(HttpResponseStatus.valueOf(refusal.body().status()), refusal.body());
    }

    private static FullHttpResponse response(HttpResponseStatus status, Object body) {
        byte[] json = (Json.of(body) + "\n").getBytes(UTF_8);
        var response = new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(json));
        response.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, HttpHeaderValues.APPLICATION_JSON)
                .setInt(HttpHeaderNames.CONTENT_LENGTH, json.length)
                .set(HttpHeaderNames.CACHE_CONTROL, HttpHeaderValues.NO_STORE)
                .set(SIGNATURE, "v1")
                .set("x-content-type-options", "nosniff")
                .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
        return response;
    }
}
