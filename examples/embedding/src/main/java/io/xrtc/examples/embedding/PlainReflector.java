package io.xrtc.examples.embedding;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Stands for your speaker: it reflects every VPNv4 route to every other client, and uses nothing of xrtc. */
@SuppressWarnings({"deprecation", "FutureReturnValueIgnored"}) // NioEventLoopGroup is what Netty 4.1 and 4.2 share.
final class PlainReflector implements AutoCloseable {
    static final int AS = 65000;

    /** 192.0.2.254. */
    static final int ROUTER_ID = 0xC00002FE;

    private final EventLoopGroup loops = new NioEventLoopGroup(2);
    private final Table table = new Table();
    private final Channel listener;

    /** Starts to listen. Each connection's pipeline is shown to {@code extension} before its first message. */
    PlainReflector(InetSocketAddress address, Consumer<ChannelPipeline> extension) {
        var bound = new ServerBootstrap()
                .group(loops)
                .channel(NioServerSocketChannel.class)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline().addLast("frames", new LengthFieldBasedFrameDecoder(4096, 16, 2, -18, 0));
                        channel.pipeline().addLast("session", new Session());
                        extension.accept(channel.pipeline());
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            close();
            throw new IllegalStateException("cannot listen on " + address, bound.cause());
        }
        listener = bound.channel();
    }

    InetSocketAddress address() {
        return (InetSocketAddress) listener.localAddress();
    }

    @Override
    public void close() {
        loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
    }

    private final class Session extends SimpleChannelInboundHandler<ByteBuf> {
        private int routerId;

        @Override
        public void channelActive(ChannelHandlerContext ctx) {
            ctx.writeAndFlush(Wire.open(AS, ROUTER_ID));
        }

        @Override
        protected void channelRead0(ChannelHandlerContext ctx, ByteBuf message) {
            switch (message.skipBytes(18).readByte()) {
                case Wire.OPEN -> {
                    routerId = message.skipBytes(5).readInt();
                    ctx.writeAndFlush(Wire.keepalive());
                }
                case Wire.KEEPALIVE -> table.join(ctx.channel());
                case Wire.UPDATE -> table.update(ctx.channel(), Wire.reflect(message, routerId, ROUTER_ID));
                case Wire.ROUTE_REFRESH -> table.sendAll(ctx.channel());
                default -> ctx.close();
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext ctx) {
            table.leave(ctx.channel());
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
            System.err.println(ctx.channel().remoteAddress() + ": " + cause.getMessage());
            ctx.close();
        }
    }
}
