package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.CONTINUE;
import static io.netty.handler.codec.http.HttpResponseStatus.INTERNAL_SERVER_ERROR;
import static io.netty.handler.codec.http.HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE;
import static io.netty.handler.codec.http.HttpResponseStatus.REQUEST_HEADER_FIELDS_TOO_LARGE;
import static io.netty.handler.codec.http.HttpResponseStatus.REQUEST_TIMEOUT;
import static io.netty.handler.codec.http.HttpResponseStatus.REQUEST_URI_TOO_LONG;
import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.netty.handler.ssl.SslHandler;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection, which carries one request and its answer. Each stage has a deadline. All of it runs on the client's
 * event loop, but for the answer itself.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A client that has gone needs no answer.
final class RequestHandler extends SimpleChannelInboundHandler<HttpObject> {
    /** A header by which a client recognizes this API. */
    static final String SIGNATURE = "xrtc-api";

    static final Duration REQUEST_DEADLINE = Duration.ofSeconds(10);
    static final Duration ANSWER_DEADLINE = Duration.ofSeconds(60);
    static final Duration RESPONSE_DEADLINE = Duration.ofSeconds(30);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(1);

    /**
     * What a client may buffer outside the shared memory budget, so that probes and error responses always get through.
     */
    private static final int UNSHARED_OCTETS = 64 << 10;

    private static final Logger LOG = LoggerFactory.getLogger(RequestHandler.class);

    private enum RequestStage {
        READING,
        PROCESSING,
        RESPONDED
    }

    private final ApiAcceptor acceptor;
    private final Channel client;
    private final boolean fromLoopback;
    /** Whether the client came through the Unix socket, whose mode admits only the server's own user. */
    private final boolean fromOwnUser;

    private final CompletableFuture<ApiResponse> response = new CompletableFuture<>();
    private RequestStage stage = RequestStage.READING;
    private ByteArrayOutputStream body = new ByteArrayOutputStream();
    private int sharedOctets;
    private @Nullable ApiRequest request;
    private @Nullable Future<?> deadline;

    RequestHandler(ApiAcceptor acceptor, Channel client, boolean fromLoopback, boolean fromOwnUser) {
        this.acceptor = acceptor;
        this.client = client;
        this.fromLoopback = fromLoopback;
        this.fromOwnUser = fromOwnUser;
    }

    void begin(boolean admitted) {
        client.closeFuture().addListener(closed -> end());
        if (admitted) {
            String problem = "the request did not arrive whole within " + REQUEST_DEADLINE.toSeconds() + " s";
            setDeadline(REQUEST_DEADLINE, () -> sendError(new ApiException(REQUEST_TIMEOUT, problem)));
        } else {
            sendError(busy("the API has " + ApiAcceptor.MAX_CLIENTS + " clients"));
        }
    }

    /** Answers with an error, unless there is an answer already. */
    void refuse(ApiException error) {
        if (stage == RequestStage.READING) {
            sendError(error);
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
        if (stage != RequestStage.READING) {
            return;
        }
        try {
            if (part.decoderResult().isFailure()) {
                throw malformed(part.decoderResult().cause());
            }
            if (part instanceof HttpRequest head) {
                request = accept(head);
            }
            if (part instanceof HttpContent content && request != null && request.takesBody()) {
                reserveBody((long) body.size() + content.content().readableBytes());
                body.writeBytes(ByteBufUtil.getBytes(content.content()));
            }
            if (part instanceof LastHttpContent && request != null) {
                dispatch(request);
            }
        } catch (RuntimeException failure) {
            sendError(failure);
        }
    }

    /** A client may shut down its output after the request, and still gets the response. */
    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent
                && (stage == RequestStage.READING || ((DuplexChannel) client).isOutputShutdown())) {
            context.close();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LOG.debug("dropped an API client: {}", cause.toString());
        context.close();
    }

    /** Makes every check that the headers allow, so that no body is read for a request that will be refused. */
    private ApiRequest accept(HttpRequest head) {
        AccessControl access = acceptor.accessControl();
        if (!fromOwnUser) {
            access.allowReading(head, fromLoopback);
        }
        ApiRequest matched = ApiRequest.of(head, acceptor.endpoints);
        if (!fromOwnUser && matched.endpoint().kind() == Endpoint.EndpointKind.CHANGES) {
            access.allowChanging(head);
        }
        reserveBody(HttpUtil.getContentLength(head, 0L));
        if (HttpUtil.is100ContinueExpected(head)) {
            client.writeAndFlush(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, CONTINUE));
        }
        return matched;
    }

    private void dispatch(ApiRequest matched) {
        stage = RequestStage.PROCESSING;
        setDeadline(
                ANSWER_DEADLINE,
                () -> sendError(busy("there was no answer within " + ANSWER_DEADLINE.toSeconds() + " s")));
        response.whenCompleteAsync(this::answered, client.eventLoop());
        ByteArrayOutputStream whole = body;
        Runnable work = () -> answer(matched, whole);
        if (matched.endpoint().kind() == Endpoint.EndpointKind.PROBE) {
            work.run();
        } else {
            ThreadPoolExecutor worker = acceptor.workerFor(matched.endpoint());
            worker.execute(work);
            // Work that nobody waits for must not pile up.
            client.closeFuture().addListener(closed -> worker.remove(work));
        }
    }

    private void answer(ApiRequest matched, ByteArrayOutputStream whole) {
        try {
            Object answer = matched.answer(whole.toString(UTF_8));
            if (answer instanceof CompletableFuture<?> later) {
                later.whenComplete((value, failure) -> {
                    if (failure == null) {
                        response.complete(ApiResponse.of(value));
                    } else {
                        response.completeExceptionally(failure);
                    }
                });
            } else {
                response.complete(ApiResponse.of(answer));
            }
        } catch (RuntimeException failure) {
            response.completeExceptionally(failure);
        }
    }

    private void answered(@Nullable ApiResponse answer, @Nullable Throwable failure) {
        if (stage == RequestStage.RESPONDED) {
            return;
        }
        if (answer != null && reserve(answer.response().content().readableBytes())) {
            send(answer);
        } else {
            sendError(failure == null ? busy("other clients have large answers unread") : failure);
        }
    }

    private void sendError(Throwable failure) {
        ApiException error = ApiException.of(failure);
        if (error == null) {
            LOG.error(
                    "the API failed on {}",
                    request == null ? "a request" : request.endpoint().path(),
                    failure);
            error = new ApiException(INTERNAL_SERVER_ERROR, "internal error; see the server's log");
        }
        send(ApiResponse.error(error));
    }

    private void send(ApiResponse answer) {
        stage = RequestStage.RESPONDED;
        body = new ByteArrayOutputStream();
        setDeadline(RESPONSE_DEADLINE, client::close);
        answer.sendTo(client, () -> setDeadline(RESPONSE_DEADLINE, client::close))
                .addListener(written -> {
                    reserve(0);
                    // RFC 9112 9.6: to close while the client still sends would reset the connection, and lose the
                    // answer.
                    if (written.isSuccess() && client instanceof DuplexChannel socket && !socket.isInputShutdown()) {
                        endOutput(socket);
                        setDeadline(CLOSE_TIMEOUT, client::close);
                    } else {
                        client.close();
                    }
                });
    }

    /** RFC 8446 6.1: under TLS, close_notify comes first. */
    private static void endOutput(DuplexChannel socket) {
        SslHandler tls = socket.pipeline().get(SslHandler.class);
        if (tls == null) {
            socket.shutdownOutput();
        } else {
            tls.closeOutbound().addListener(notified -> socket.shutdownOutput());
        }
    }

    private void end() {
        stage = RequestStage.RESPONDED;
        reserve(0);
        if (deadline != null) {
            deadline.cancel(false);
        }
    }

    private void setDeadline(Duration time, Runnable otherwise) {
        if (deadline != null) {
            deadline.cancel(false);
        }
        deadline = client.eventLoop().schedule(otherwise, time.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void reserveBody(long octets) {
        int max = acceptor.maxBodyOctets;
        if (octets > max) {
            String limit = max == ApiAcceptor.MAX_BODY_OCTETS
                    ? (max >> 20) + " MiB"
                    : (max >> 10) + " KiB on this heap; a larger -Xmx allows more";
            throw new ApiException(REQUEST_ENTITY_TOO_LARGE, "a body has at most " + limit);
        }
        if (octets > sharedOctets && !reserve((int) octets)) {
            throw busy("other clients are sending large bodies");
        }
    }

    /** Sets the client's share of the memory budget, and tells whether that much was available. */
    private boolean reserve(int octets) {
        int wanted = octets <= UNSHARED_OCTETS ? 0 : Math.min(octets, ApiAcceptor.MAX_HELD_OCTETS);
        if (wanted < sharedOctets) {
            acceptor.octets.release(sharedOctets - wanted);
        } else if (!acceptor.octets.tryAcquire(wanted - sharedOctets)) {
            return false;
        }
        sharedOctets = wanted;
        return true;
    }

    private static ApiException busy(String cause) {
        return new ApiException(SERVICE_UNAVAILABLE, cause + "; try again").with(HttpHeaderNames.RETRY_AFTER, 1);
    }

    /** The decoder's message is left out, since it may quote the token. */
    private static ApiException malformed(Throwable cause) {
        String limit = " at most " + (ApiAcceptor.MAX_HEAD_OCTETS >> 10) + " KiB";
        if (cause instanceof TooLongHttpLineException) {
            return new ApiException(REQUEST_URI_TOO_LONG, "the request line has" + limit);
        } else if (cause instanceof TooLongHttpHeaderException) {
            return new ApiException(REQUEST_HEADER_FIELDS_TOO_LARGE, "the headers have" + limit);
        }
        return new ApiException(BAD_REQUEST, "this is not an HTTP request");
    }
}
