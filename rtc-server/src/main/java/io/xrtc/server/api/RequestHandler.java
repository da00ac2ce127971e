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
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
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
    /** A header by which a client knows that it has reached us. */
    static final String SIGNATURE = "xrtc-api";

    static final Duration TO_ASK = Duration.ofSeconds(10);
    static final Duration TO_ANSWER = Duration.ofSeconds(60);
    static final Duration TO_READ = Duration.ofSeconds(30);
    private static final Duration TO_LEAVE = Duration.ofSeconds(1);

    /** What a client may hold without drawing on what all share, so that probes and refusals always get through. */
    private static final int OWN_OCTETS = 64 << 10;

    private static final Logger LOG = LoggerFactory.getLogger(RequestHandler.class);

    private enum Stage {
        ASKING,
        ANSWERING,
        ANSWERED
    }

    private final ApiAcceptor reception;
    private final Channel client;
    private final boolean fromLoopback;
    private final CompletableFuture<ApiResponse> reply = new CompletableFuture<>();
    private Stage stage = Stage.ASKING;
    private ByteArrayOutputStream body = new ByteArrayOutputStream();
    private int sharedOctets;
    private @Nullable ApiRequest call;
    private @Nullable Future<?> deadline;

    RequestHandler(ApiAcceptor reception, Channel client, boolean fromLoopback) {
        this.reception = reception;
        this.client = client;
        this.fromLoopback = fromLoopback;
    }

    void begin(boolean hasPlace) {
        client.closeFuture().addListener(closed -> end());
        if (hasPlace) {
            String problem = "the request did not arrive whole within " + TO_ASK.toSeconds() + " s";
            within(TO_ASK, () -> refuse(new ApiException(REQUEST_TIMEOUT, problem)));
        } else {
            refuse(busy("the API has " + ApiAcceptor.MAX_CLIENTS + " clients"));
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
        if (stage != Stage.ASKING) {
            return;
        }
        try {
            if (part.decoderResult().isFailure()) {
                throw malformed(part.decoderResult().cause());
            }
            if (part instanceof HttpRequest head) {
                call = accept(head);
            }
            if (part instanceof HttpContent content && call != null && call.takesBody()) {
                holdBody((long) body.size() + content.content().readableBytes());
                body.writeBytes(ByteBufUtil.getBytes(content.content()));
            }
            if (part instanceof LastHttpContent && call != null) {
                dispatch(call);
            }
        } catch (RuntimeException failure) {
            refuse(failure);
        }
    }

    /** A client may close its half once it has asked, and is still owed the answer. */
    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent
                && (stage == Stage.ASKING || ((DuplexChannel) client).isOutputShutdown())) {
            context.close();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LOG.debug("dropped an API client: {}", cause.toString());
        context.close();
    }

    /** Makes every check that the head allows, so that no body is taken in for nothing. */
    private ApiRequest accept(HttpRequest head) {
        AccessControl guard = reception.guard();
        guard.allowReading(head, fromLoopback);
        ApiRequest asked = ApiRequest.of(head, reception.endpoints);
        if (asked.endpoint().kind() == Endpoint.Kind.CHANGES) {
            guard.allowChanging(head);
        }
        holdBody(HttpUtil.getContentLength(head, 0L));
        if (HttpUtil.is100ContinueExpected(head)) {
            client.writeAndFlush(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, CONTINUE));
        }
        return asked;
    }

    private void dispatch(ApiRequest asked) {
        stage = Stage.ANSWERING;
        within(TO_ANSWER, () -> refuse(busy("there was no answer within " + TO_ANSWER.toSeconds() + " s")));
        reply.whenCompleteAsync(this::answered, client.eventLoop());
        ByteArrayOutputStream whole = body;
        Runnable work = () -> answer(asked, whole);
        if (asked.endpoint().kind() == Endpoint.Kind.PROBE) {
            work.run();
        } else {
            ThreadPoolExecutor worker = reception.workerFor(asked.endpoint());
            worker.execute(work);
            // Work that nobody waits for must not pile up.
            client.closeFuture().addListener(closed -> worker.remove(work));
        }
    }

    private void answer(ApiRequest asked, ByteArrayOutputStream whole) {
        try {
            Object answer = asked.answer(whole.toString(UTF_8));
            if (answer instanceof CompletableFuture<?> later) {
                later.whenComplete((value, failure) -> {
                    if (failure == null) {
                        reply.complete(ApiResponse.of(value));
                    } else {
                        reply.completeExceptionally(failure);
                    }
                });
            } else {
                reply.complete(ApiResponse.of(answer));
            }
        } catch (RuntimeException failure) {
            reply.completeExceptionally(failure);
        }
    }

    private void answered(@Nullable ApiResponse answer, @Nullable Throwable failure) {
        if (stage == Stage.ANSWERED) {
            return;
        }
        if (answer != null && hold(answer.response().content().readableBytes())) {
            send(answer);
        } else {
            refuse(failure == null ? busy("other clients have large answers unread") : failure);
        }
    }

    private void refuse(Throwable failure) {
        send(ApiResponse.refusing(explain(failure)));
    }

    private ApiException explain(Throwable failure) {
        if (failure instanceof ApiException refusal) {
            return refusal;
        } else if (failure instanceof CompletionException && failure.getCause() != null) {
            return explain(failure.getCause());
        } else if (failure instanceof IllegalArgumentException) {
            return new ApiException(BAD_REQUEST, String.valueOf(failure.getMessage()));
        }
        LOG.error(
                "the API failed on {}",
                call == null ? "a request" : call.endpoint().path(),
                failure);
        return new ApiException(INTERNAL_SERVER_ERROR, "internal error; see the server's log");
    }

    private void send(ApiResponse answer) {
        stage = Stage.ANSWERED;
        body = new ByteArrayOutputStream();
        within(TO_READ, client::close);
        client.writeAndFlush(answer.response()).addListener(written -> {
            hold(0);
            // RFC 9112 9.6: to close while the client still sends would reset the connection, and lose the answer.
            if (written.isSuccess() && client instanceof DuplexChannel socket && !socket.isInputShutdown()) {
                socket.shutdownOutput();
                within(TO_LEAVE, client::close);
            } else {
                client.close();
            }
        });
    }

    private void end() {
        stage = Stage.ANSWERED;
        hold(0);
        if (deadline != null) {
            deadline.cancel(false);
        }
    }

    private void within(Duration time, Runnable otherwise) {
        if (deadline != null) {
            deadline.cancel(false);
        }
        deadline = client.eventLoop().schedule(otherwise, time.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void holdBody(long octets) {
        int max = reception.maxBodyOctets;
        if (octets > max) {
            String limit = max == ApiAcceptor.MAX_BODY_OCTETS
                    ? (max >> 20) + " MiB"
                    : (max >> 10) + " KiB on this heap; a larger -Xmx allows more";
            throw new ApiException(REQUEST_ENTITY_TOO_LARGE, "a body has at most " + limit);
        }
        if (octets > sharedOctets && !hold((int) octets)) {
            throw busy("other clients are sending large bodies");
        }
    }

    /** Makes this much the client's share of memory, and tells whether it was to be had. */
    private boolean hold(int octets) {
        int wanted = octets <= OWN_OCTETS ? 0 : Math.min(octets, ApiAcceptor.MAX_HELD_OCTETS);
        if (wanted < sharedOctets) {
            reception.octets.release(sharedOctets - wanted);
        } else if (!reception.octets.tryAcquire(wanted - sharedOctets)) {
            return false;
        }
        sharedOctets = wanted;
        return true;
    }

    private static ApiException busy(String cause) {
        return new ApiException(SERVICE_UNAVAILABLE, cause + "; try again").with(HttpHeaderNames.RETRY_AFTER, 1);
    }

    /** The decoder's own words are left out, since they may quote the token. */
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
