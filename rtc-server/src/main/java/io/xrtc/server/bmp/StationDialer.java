package io.xrtc.server.bmp;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPromise;
import io.netty.channel.EventLoop;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.Promise;
import io.xrtc.core.path.Speaker;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.BmpConfig;
import io.xrtc.server.session.Transport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a connection to one station (RFC 7854 3.2). All but {@link #start} and {@link #stop} runs on one event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // Every failure ends in the channel's close.
final class StationDialer {
    /** How long a station gets to read up to the Termination. */
    static final long LINGER_MILLIS = 1000;

    private static final Logger LOG = LoggerFactory.getLogger(StationDialer.class);
    private static final WriteBufferWaterMark WATER_MARKS = new WriteBufferWaterMark(128 << 10, 256 << 10);

    /** A station has nothing to say, so one that floods us is read this seldom, and costs the event loop little. */
    private static final long READ_PAUSE_MILLIS = 50;

    private final BmpConfig config;
    private final Speaker speaker;
    private final Consumer<Consumer<BmpMonitor>> routing;
    private final EventLoop loop;
    private final String name;

    private @Nullable Channel channel;
    private @Nullable Future<?> retry;
    private boolean failureLogged;
    private boolean stopped;

    StationDialer(BmpConfig config, Speaker speaker, Transport transport, Consumer<Consumer<BmpMonitor>> routing) {
        this.config = config;
        this.speaker = speaker;
        this.routing = routing;
        this.loop = transport.eventLoops().next();
        this.name = "BMP station " + Addresses.text(config.address());
    }

    void start() {
        loop.execute(this::dial);
    }

    /** Sends a Termination if the station is connected. The future is done when the connection is closed. */
    Future<?> stop(int reason) {
        Promise<Boolean> closed = loop.newPromise();
        loop.execute(() -> {
            terminate(reason);
            if (channel == null) {
                closed.setSuccess(true);
            } else {
                channel.closeFuture().addListener(done -> closed.setSuccess(true));
            }
        });
        return closed;
    }

    private void dial() {
        ChannelFuture connecting = new Bootstrap()
                .group(loop)
                .channelFactory(
                        () -> Transport.newClientChannel(config.address().getAddress()))
                .disableResolver()
                .option(ChannelOption.SO_KEEPALIVE, true)
                .option(ChannelOption.WRITE_BUFFER_WATER_MARK, WATER_MARKS)
                .handler(new StationHandler())
                .connect(config.address());
        // Without a descriptor to spare there is no channel, only a failed future.
        channel = connecting.isDone() && !connecting.isSuccess() ? null : connecting.channel();
        connecting.addListener(done -> loop.execute(() -> dialed(done)));
    }

    private void dialed(Future<?> attempt) {
        if (!attempt.isSuccess() && !stopped) {
            if (!failureLogged) {
                LOG.warn(
                        "{}: {}; trying every {} s",
                        name,
                        attempt.cause().getMessage(),
                        config.connectRetry().toSeconds());
            }
            failureLogged = true;
            dialLater();
        }
    }

    private void dialLater() {
        channel = null;
        retry = loop.schedule(this::dial, config.connectRetry().toMillis(), MILLISECONDS);
    }

    private void terminate(int reason) {
        Channel open = channel;
        if (open != null && open.isActive()) {
            ByteBuf out = open.alloc().ioBuffer();
            BmpMessages.termination(out, reason);
            open.writeAndFlush(out).addListener(ChannelFutureListener.CLOSE);
            loop.schedule(() -> open.close(), LINGER_MILLIS, MILLISECONDS);
        } else if (open != null) {
            open.close();
        }
        if (retry != null) {
            retry.cancel(false);
        }
        stopped = true;
    }

    private final class StationHandler extends ChannelDuplexHandler {
        @Override
        public void channelActive(ChannelHandlerContext context) {
            LOG.info("{}: connected", name);
            failureLogged = false;
            ByteBuf out = context.alloc().ioBuffer();
            BmpMessages.initiation(out, speaker);
            context.writeAndFlush(out);
            routing.accept(monitor -> monitor.connected(config, context.channel()));
        }

        /** RFC 7854 4.5: nothing follows a Termination. */
        @Override
        public void write(ChannelHandlerContext context, Object messages, ChannelPromise promise) {
            if (stopped) {
                ReferenceCountUtil.release(messages);
                promise.trySuccess();
            } else {
                context.write(messages, promise);
            }
        }

        /** RFC 7854 3.2: what a station sends is discarded. */
        @Override
        public void channelRead(ChannelHandlerContext context, Object octets) {
            ReferenceCountUtil.release(octets);
            if (context.channel().config().isAutoRead()) {
                context.channel().config().setAutoRead(false);
                loop.schedule(() -> context.channel().config().setAutoRead(true), READ_PAUSE_MILLIS, MILLISECONDS);
            }
        }

        @Override
        public void channelWritabilityChanged(ChannelHandlerContext context) {
            if (context.channel().isWritable()) {
                // Any task wakes the routing thread, and its round gives every station a turn.
                routing.accept(monitor -> {});
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            LOG.debug("{}: {}", name, cause.toString());
            context.close();
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            routing.accept(monitor -> monitor.disconnected(context.channel()));
            if (!stopped) {
                LOG.warn(
                        "{}: disconnected; trying again in {} s",
                        name,
                        config.connectRetry().toSeconds());
                dialLater();
            }
        }
    }
}
