package io.xrtc.bgp.netty;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.util.ReferenceCountUtil;
import io.xrtc.bgp.wire.MessageException;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.bgp.wire.Open;
import io.xrtc.bgp.wire.RouteRefresh;
import java.lang.System.Logger.Level;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One connection's end of the pipeline. It watches the handshake, and then hands each message to the session. */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the channel, which the speaker sees.
final class RtcHandler extends ChannelDuplexHandler {
    static final System.Logger LOG = System.getLogger(NettyRtc.class.getName());

    /** A neighbor must not be able to flood the log. */
    private static final int MAX_WARNINGS = 10;

    private static final int MAX_EARLY_OCTETS = 1 << 20;

    private static final String WRONG_PLACE =
            "the RTC handler takes ByteBufs of whole BGP messages; put it between the frame decoder and the codec";

    private final SharedModule shared;
    private final CapabilityOffer offer;
    private final AtomicBoolean awake = new AtomicBoolean();

    /** A write may lead another handler to flush; that flush's messages must go behind the rest of this one's. */
    private final Queue<byte[]> packed = new ArrayDeque<>();

    /** What the neighbor has sent behind its KEEPALIVE without waiting for the speaker's. It may have memberships. */
    private final Queue<byte[]> early = new ArrayDeque<>();

    private int earlyOctets;
    private @Nullable Open ours;
    private @Nullable Open theirs;
    private boolean keepaliveSent;
    private boolean keepaliveReceived;
    private @Nullable InboundMessages inbound;
    private @Nullable OutboundMessages outbound;
    private NegotiatedRestart restart = NegotiatedRestart.NONE;

    /** False once the session has seen something that no graceful restart survives. */
    private boolean mayRestart = true;

    private boolean ended;
    private int warnings;

    RtcHandler(SharedModule shared, CapabilityOffer offer) {
        this.shared = shared;
        this.offer = offer;
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object frame) {
        byte[] message;
        try {
            message = unframe(frame);
        } catch (RuntimeException misuse) {
            abort(ctx, misuse);
            return;
        } finally {
            ReferenceCountUtil.release(frame);
        }
        boolean mustWait = (keepaliveReceived && inbound == null) || !early.isEmpty();
        if (mustWait && !ended && type(message) != MessageHeader.NOTIFICATION) {
            keepForLater(ctx, message);
        } else {
            receive(ctx, message);
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext ctx) {
        if (inbound != null && inbound.gaveModuleWork()) {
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
            shared.workIfDue(ctx.executor());
        }
        if (outbound != null && !ended && ctx.channel().isWritable()) {
            packed.addAll(split(outbound.nextBatch()));
            // A withdrawal may have taken the last route of a target.
            shared.workIfDue(ctx.executor());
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
        mayRestart &= !ctx.channel().isActive();
        end(ctx);
    }

    private void receive(ChannelHandlerContext ctx, byte[] message) {
        List<byte[]> messages;
        try {
            messages = ended ? List.of() : read(ctx, message);
        } catch (MessageException fault) {
            reset(ctx, fault);
            return;
        } catch (RuntimeException misuse) {
            abort(ctx, misuse);
            return;
        }
        messages.forEach(rest -> ctx.fireChannelRead(Unpooled.wrappedBuffer(rest)));
    }

    private void keepForLater(ChannelHandlerContext ctx, byte[] message) {
        early.add(message);
        earlyOctets += message.length;
        if (inbound == null && earlyOctets > MAX_EARLY_OCTETS) {
            var error = Notification.of(Notification.STATE_MACHINE_ERROR, 0);
            reset(ctx, new MessageException(error, "it sent more than 1 MiB before the speaker's KEEPALIVE"));
        }
    }

    private void receiveEarly(ChannelHandlerContext ctx) {
        while (!early.isEmpty()) {
            receive(ctx, early.remove());
        }
        channelReadComplete(ctx);
    }

    private List<byte[]> read(ChannelHandlerContext ctx, byte[] message) throws MessageException {
        if (type(message) == MessageHeader.NOTIFICATION) {
            noteNotification(message);
        }
        if (inbound != null) {
            return inbound.take(message);
        }
        if (type(message) == MessageHeader.OPEN && theirs == null) {
            try {
                theirs = Open.decodeUnchecked(body(message));
            } catch (MessageException malformed) {
                // The speaker gets it, and answers with the NOTIFICATION.
                warn(ctx, malformed.getMessage());
            }
        } else if (type(message) == MessageHeader.KEEPALIVE) {
            keepaliveReceived = true;
            establish(ctx);
        }
        return List.of(message);
    }

    private List<byte[]> write(ChannelHandlerContext ctx, byte[] message) {
        int type = type(message);
        if (type == MessageHeader.NOTIFICATION) {
            noteNotification(message);
            end(ctx);
        } else if (outbound != null) {
            return ended ? List.of() : outbound.take(message);
        } else if (type == MessageHeader.OPEN) {
            try {
                byte[] sent = offer.addTo(Open.decodeUnchecked(body(message)), message);
                ours = Open.decodeUnchecked(body(sent));
                return List.of(sent);
            } catch (MessageException malformed) {
                throw new IllegalArgumentException("the speaker wrote a malformed OPEN", malformed);
            }
        } else if (type == MessageHeader.KEEPALIVE) {
            keepaliveSent = true;
            establish(ctx);
        } else {
            throw new IllegalStateException("the RTC handler has not seen this session established; add it before the"
                    + " first OPEN, and write routes only after the neighbor's KEEPALIVE");
        }
        return List.of(message);
    }

    /** RFC 4271 8.2.2: a session is established once each side has sent an OPEN and a KEEPALIVE. */
    private void establish(ChannelHandlerContext ctx) {
        if (ours == null || theirs == null || !keepaliveSent || !keepaliveReceived) {
            return;
        }
        NegotiatedSession negotiated = offer.negotiate(ours, theirs, ctx.channel());
        synchronized (shared) {
            outbound = new OutboundMessages(
                    shared,
                    negotiated,
                    () -> wake(ctx),
                    () -> later(ctx, ctx.channel()::close),
                    what -> warn(ctx, what));
        }
        restart = negotiated.restart();
        inbound = new InboundMessages(negotiated, outbound, what -> warn(ctx, what));
        work(ctx);
        if (!early.isEmpty()) {
            later(ctx, () -> receiveEarly(ctx));
        }
    }

    private void noteNotification(byte[] message) {
        mayRestart &= body(message).isReadable(2) && restart.survives(Notification.decode(body(message)));
    }

    /** Ends the session for a fault of the neighbor's. */
    private void reset(ChannelHandlerContext ctx, MessageException fault) {
        LOG.log(
                Level.WARNING,
                "{0}: the session is closed, as {1}",
                ctx.channel().remoteAddress(),
                fault.getMessage());
        Notification notification =
                restart.notification() ? fault.notification().underGracefulNotification() : fault.notification();
        byte[] message = MessageHeader.toBytes(notification::encode);
        noteNotification(message);
        end(ctx);
        ctx.writeAndFlush(Unpooled.wrappedBuffer(message));
        if (restart.enabled()) {
            // The speaker would take a bare close for a restart, and keep the neighbor's routes.
            ctx.fireChannelRead(Unpooled.copiedBuffer(message));
            ctx.fireChannelReadComplete();
        }
        ctx.channel().close();
    }

    private void end(ChannelHandlerContext ctx) {
        if (!ended && outbound != null) {
            outbound.close(mayRestart);
            work(ctx);
        }
        ended = true;
    }

    private void abort(ChannelHandlerContext ctx, RuntimeException misuse) {
        mayRestart = false;
        end(ctx);
        ctx.fireExceptionCaught(misuse);
        ctx.channel().close();
    }

    private void work(ChannelHandlerContext ctx) {
        shared.work(ctx.executor());
    }

    /** Any thread may call this, and under the lock. */
    private void wake(ChannelHandlerContext ctx) {
        if (awake.compareAndSet(false, true)) {
            later(ctx, () -> {
                awake.set(false);
                flush(ctx);
            });
        }
    }

    private static void later(ChannelHandlerContext ctx, Runnable task) {
        try {
            ctx.executor().execute(task);
        } catch (RejectedExecutionException stopped) {
            LOG.log(
                    Level.DEBUG,
                    "{0}: its event loop has stopped",
                    ctx.channel().remoteAddress());
        }
    }

    private void warn(ChannelHandlerContext ctx, String what) {
        Level level = warnings < MAX_WARNINGS ? Level.WARNING : Level.DEBUG;
        warnings = Math.min(MAX_WARNINGS, warnings + 1);
        LOG.log(level, "{0}: {1}", ctx.channel().remoteAddress(), what);
    }

    /** Returns the type of a whole message, or 0 if its marker is wrong. */
    static int type(byte[] message) {
        ByteBuf in = Unpooled.wrappedBuffer(message);
        return in.isReadable(MessageHeader.HEADER_LENGTH) && MessageHeader.hasMarker(in) ? MessageHeader.type(in) : 0;
    }

    static ByteBuf body(byte[] message) {
        return Unpooled.wrappedBuffer(message).skipBytes(MessageHeader.HEADER_LENGTH);
    }

    static byte[] copyOfBody(byte[] message) {
        return ByteBufUtil.getBytes(body(message));
    }

    /** Returns nothing for any other message, or for one with a wrong length, which is the speaker's to refuse. */
    static Optional<RouteRefresh> routeRefresh(byte[] message, boolean enhanced) {
        try {
            return type(message) == MessageHeader.ROUTE_REFRESH
                    ? RouteRefresh.decode(body(message), enhanced)
                    : Optional.empty();
        } catch (MessageException wrongLength) {
            return Optional.empty();
        }
    }

    private static byte[] unframe(Object frame) {
        List<byte[]> messages = split(frame);
        if (messages.size() != 1) {
            throw new IllegalArgumentException(WRONG_PLACE);
        }
        return messages.get(0);
    }

    /** A speaker may write several messages at once. */
    private static List<byte[]> split(Object written) {
        if (!(written instanceof ByteBuf buffer)) {
            throw new IllegalArgumentException(WRONG_PLACE);
        }
        List<byte[]> messages = new ArrayList<>();
        for (ByteBuf in = buffer.slice(); in.isReadable(); ) {
            int length = MessageHeader.frameUnchecked(in);
            if (length == 0) {
                throw new IllegalArgumentException(WRONG_PLACE);
            }
            messages.add(ByteBufUtil.getBytes(in.readSlice(length)));
        }
        return messages;
    }
}
