package io.xrtc.bgp.netty;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.util.ReferenceCountUtil;
import java.lang.System.Logger.Level;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One connection's end of the pipeline. It watches the handshake, and then hands each message to the session. */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the channel, which the speaker hears of.
final class RtcHandler extends ChannelDuplexHandler {
    static final System.Logger LOG = System.getLogger(NettyRtc.class.getName());

    /** A neighbor must not be able to flood the log. */
    private static final int MOST_WARNINGS = 10;

    private static final String PLACE =
            "the RTC handler takes ByteBufs of whole BGP messages; put it between the frame decoder and the codec";

    private final Hub hub;
    private final Offer offer;
    private final AtomicBoolean awake = new AtomicBoolean();

    /** A write may lead another handler to flush; that turn's messages must go behind the rest of this one's. */
    private final Queue<byte[]> packed = new ArrayDeque<>();

    private @Nullable Open ours;
    private @Nullable Open theirs;
    private boolean weConfirmed;
    private boolean theyConfirmed;
    private @Nullable Inbound inbound;
    private @Nullable Outbound outbound;
    private boolean ended;
    private int warnings;

    RtcHandler(Hub hub, Offer offer) {
        this.hub = hub;
        this.offer = offer;
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object frame) {
        List<byte[]> messages;
        try {
            messages = ended ? List.of() : read(ctx, unframe(frame));
        } catch (Inbound.Reset reset) {
            LOG.log(
                    Level.WARNING,
                    "{0}: the session is closed, as {1}",
                    ctx.channel().remoteAddress(),
                    reset.getMessage());
            end(ctx);
            ctx.writeAndFlush(Unpooled.wrappedBuffer(Messages.notification(reset.code, reset.subcode)));
            ctx.channel().close();
            return;
        } catch (RuntimeException misuse) {
            abort(ctx, misuse);
            return;
        } finally {
            ReferenceCountUtil.release(frame);
        }
        messages.forEach(message -> ctx.fireChannelRead(Unpooled.wrappedBuffer(message)));
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext ctx) {
        if (inbound != null && inbound.hasReported()) {
            work(ctx);
        }
        ctx.fireChannelReadComplete();
    }

    @Override
    public void write(ChannelHandlerContext ctx, Object buffer, ChannelPromise promise) {
        List<byte[]> now = new ArrayList<>();
        try {
            List<byte[]> messages = split(buffer);
            if (ended && !messages.isEmpty()) {
                promise.tryFailure(new ClosedChannelException());
                return;
            }
            messages.forEach(message -> now.addAll(write(ctx, message)));
            if (messages.isEmpty()) {
                // The way to learn when all before it is written.
                now.add(new byte[0]);
            }
        } catch (RuntimeException misuse) {
            promise.tryFailure(misuse);
            abort(ctx, misuse);
            return;
        } finally {
            ReferenceCountUtil.release(buffer);
        }
        for (int i = 0; i < now.size(); i++) {
            ctx.write(Unpooled.wrappedBuffer(now.get(i)), i == now.size() - 1 ? promise : ctx.newPromise());
        }
        if (now.isEmpty()) {
            promise.trySuccess();
        }
    }

    @Override
    public void flush(ChannelHandlerContext ctx) {
        if (outbound != null && !ended) {
            hub.workIfDue(ctx.executor());
        }
        if (outbound != null && !ended && ctx.channel().isWritable()) {
            packed.addAll(outbound.turn());
        }
        while (!packed.isEmpty()) {
            ctx.write(Unpooled.wrappedBuffer(packed.remove()));
        }
        ctx.flush();
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext ctx) {
        if (ctx.channel().isWritable()) {
            wake(ctx);
        }
        ctx.fireChannelWritabilityChanged();
    }

    @Override
    public void channelInactive(ChannelHandlerContext ctx) {
        end(ctx);
        ctx.fireChannelInactive();
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext ctx) {
        end(ctx);
    }

    private List<byte[]> read(ChannelHandlerContext ctx, byte[] message) throws Inbound.Reset {
        if (inbound != null) {
            return inbound.take(message);
        }
        if (Messages.type(message) == Messages.OPEN && theirs == null) {
            theirs = Open.parse(message).orElse(null);
        } else if (Messages.type(message) == Messages.KEEPALIVE) {
            theyConfirmed = true;
            establish(ctx);
        }
        return List.of(message);
    }

    private List<byte[]> write(ChannelHandlerContext ctx, byte[] message) {
        int type = Messages.type(message);
        if (type == Messages.NOTIFICATION) {
            end(ctx);
        } else if (outbound != null) {
            return ended ? List.of() : outbound.take(message);
        } else if (type == Messages.OPEN) {
            ours = Open.parse(message)
                    .orElseThrow(() -> new IllegalArgumentException("the speaker wrote a malformed OPEN"));
            return List.of(offer.addTo(ours, message));
        } else if (type == Messages.KEEPALIVE) {
            weConfirmed = true;
            establish(ctx);
        } else {
            throw new IllegalStateException("the RTC handler has not seen this session established; add it before the"
                    + " first OPEN, and write routes only after the neighbor's KEEPALIVE");
        }
        return List.of(message);
    }

    /** RFC 4271 8.2.2: a session is established once each side has sent an OPEN and a KEEPALIVE. */
    private void establish(ChannelHandlerContext ctx) {
        if (ours == null || theirs == null || !weConfirmed || !theyConfirmed) {
            return;
        }
        Dialect dialect = offer.agree(ours, theirs, ctx.channel());
        synchronized (hub) {
            outbound = new Outbound(hub, dialect, () -> wake(ctx), what -> complain(ctx, what));
        }
        inbound = new Inbound(hub, dialect, outbound, what -> complain(ctx, what));
        work(ctx);
    }

    private void end(ChannelHandlerContext ctx) {
        if (!ended && outbound != null) {
            outbound.close();
            work(ctx);
        }
        ended = true;
    }

    private void abort(ChannelHandlerContext ctx, RuntimeException misuse) {
        end(ctx);
        ctx.fireExceptionCaught(misuse);
        ctx.channel().close();
    }

    private void work(ChannelHandlerContext ctx) {
        hub.work(ctx.executor());
    }

    /** Any thread may call this, and under the lock. */
    private void wake(ChannelHandlerContext ctx) {
        if (awake.compareAndSet(false, true)) {
            try {
                ctx.executor().execute(() -> {
                    awake.set(false);
                    flush(ctx);
                });
            } catch (RejectedExecutionException stopped) {
                LOG.log(
                        Level.DEBUG,
                        "{0}: its event loop has stopped",
                        ctx.channel().remoteAddress());
            }
        }
    }

    private void complain(ChannelHandlerContext ctx, String what) {
        Level level = warnings < MOST_WARNINGS ? Level.WARNING : Level.DEBUG;
        warnings = Math.min(MOST_WARNINGS, warnings + 1);
        LOG.log(level, "{0}: {1}", ctx.channel().remoteAddress(), what);
    }

    private static byte[] unframe(Object frame) {
        if (frame instanceof ByteBuf buffer && length(buffer, buffer.readerIndex()) == buffer.readableBytes()) {
            return ByteBufUtil.getBytes(buffer);
        }
        throw new IllegalArgumentException(PLACE);
    }

    /** A speaker may write several messages at once. */
    private static List<byte[]> split(Object written) {
        if (!(written instanceof ByteBuf buffer)) {
            throw new IllegalArgumentException(PLACE);
        }
        List<byte[]> messages = new ArrayList<>();
        for (int at = buffer.readerIndex(), length; at < buffer.writerIndex(); at += length) {
            length = length(buffer, at);
            if (length < Messages.HEADER || length > buffer.writerIndex() - at) {
                throw new IllegalArgumentException(PLACE);
            }
            messages.add(ByteBufUtil.getBytes(buffer, at, length));
        }
        return messages;
    }

    /** Returns the length that the message at an index states, or -1 if it ends before that. */
    private static int length(ByteBuf buffer, int at) {
        return buffer.writerIndex() - at < Messages.MARKER + 2 ? -1 : buffer.getUnsignedShort(at + Messages.MARKER);
    }
}
