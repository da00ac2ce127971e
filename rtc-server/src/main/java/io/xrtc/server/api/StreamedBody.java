package io.xrtc.server.api;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.xrtc.server.mrt.TableDump;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends a dump in chunks, each made only when the socket has taken the one before. After a failure the last chunk is
 * missing, by which a client knows that the body is not whole (RFC 9112 section 8).
 */
@SuppressWarnings("FutureReturnValueIgnored") // Every outcome ends in the promise.
final class StreamedBody {
    private static final Logger LOG = LoggerFactory.getLogger(StreamedBody.class);

    private final TableDump dump;
    private final Channel client;
    private final Runnable onProgress;
    private final ChannelPromise sent;

    StreamedBody(TableDump dump, Channel client, Runnable onProgress) {
        this.dump = dump;
        this.client = client;
        this.onProgress = onProgress;
        this.sent = client.newPromise();
    }

    /** Sends the status and the headers of a response, and then the dump. */
    ChannelFuture sendAfter(HttpResponse response) {
        var head = new DefaultHttpResponse(response.protocolVersion(), response.status(), response.headers());
        HttpUtil.setTransferEncodingChunked(head, true);
        write(head);
        return sent;
    }

    private void write(Object part) {
        client.writeAndFlush(part).addListener(written -> {
            if (written.isSuccess()) {
                onProgress.run();
                writeNext();
            } else {
                sent.setFailure(written.cause());
            }
        });
    }

    private void writeNext() {
        if (dump.isDone()) {
            client.writeAndFlush(LastHttpContent.EMPTY_LAST_CONTENT, sent);
            return;
        }
        dump.next(client.eventLoop()).whenComplete((ByteBuf piece, Throwable failure) -> {
            if (failure == null) {
                write(new DefaultHttpContent(piece));
            } else {
                LOG.error("a dump of the table failed", failure);
                sent.setFailure(failure);
            }
        });
    }
}
