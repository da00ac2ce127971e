package io.xrtc.server.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.xrtc.server.mrt.TableDump;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** An HTTP response, ready to be sent once. */
final class ApiResponse {
    private static final String JSON = "application/json";

    /** The page runs its own scripts and asks this server. It can do no more, nor turn any text into markup. */
    private static final String CONTENT_POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; "
            + "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
            + "require-trusted-types-for 'script'; trusted-types 'none'";

    private final FullHttpResponse response;
    private @Nullable TableDump dump;

    /** Makes a response whose body is written as the client reads it. */
    ApiResponse(TableDump dump) {
        this("application/octet-stream", new byte[0]);
        this.dump = dump;
    }

    ApiResponse(String type, byte[] body) {
        response =
                new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK, Unpooled.wrappedBuffer(body));
        response.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, type)
                .setInt(HttpHeaderNames.CONTENT_LENGTH, body.length)
                .set(HttpHeaderNames.CACHE_CONTROL, HttpHeaderValues.NO_STORE)
                .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, CONTENT_POLICY)
                .set("x-content-type-options", "nosniff")
                .set("cross-origin-resource-policy", "same-origin")
                .set(RequestHandler.SIGNATURE, "v1")
                .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
    }

    /** Returns the result of an endpoint as a response: itself if it is one, or else its JSON. */
    static ApiResponse of(Object answer) {
        return answer instanceof ApiResponse reply
                ? reply
                : new ApiResponse(JSON, (RecordWriter.json(answer) + "\n").getBytes(UTF_8));
    }

    /** Needs no JSON library, which would take too long to load on the event loop. */
    static ApiResponse error(ApiException failure) {
        ApiException.ErrorBody body = failure.body();
        String json = "{\n  \"status\": " + body.status() + ",\n  \"error\": " + quoted(body.error()) + "\n}\n";
        var reply = new ApiResponse(JSON, json.getBytes(UTF_8));
        reply.response
                .setStatus(HttpResponseStatus.valueOf(body.status()))
                .headers()
                .add(failure.headers());
        return reply;
    }

    /** Writes all of it. A streamed body calls back each time that the client has taken some. */
    ChannelFuture sendTo(Channel client, Runnable onProgress) {
        return dump == null
                ? client.writeAndFlush(response)
                : new StreamedBody(dump, client, onProgress).sendAfter(response);
    }

    FullHttpResponse response() {
        return response;
    }

    private static String quoted(String text) {
        var json = new StringBuilder("\"");
        text.chars().forEach(each -> {
            if (each < ' ' || each > '~') {
                json.append("\\u").append(HexFormat.of().toHexDigits((char) each));
            } else {
                json.append(each == '"' || each == '\\' ? "\\" : "").append((char) each);
            }
        });
        return json.append('"').toString();
    }
}
