package io.xrtc.examples.embedding;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import java.net.InetSocketAddress;
import java.util.function.Consumer;

/** Stands for your speaker: it reflects every VPNv4 route to every other client, and uses nothing of xrtc. */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the channel.
final class PlainReflector implements AutoCloseable {
    static final int AS = 65000;

    /** 192.0.2.254. */
    static final int ROUTER_ID = 0xC00002FE;

    private final Table table = new Table();
    private final BgpListener listener;

    /** Starts to listen. Each connection's pipeline is shown to {@code extension} before its first message. */
    PlainReflector(InetSocketAddress address, Consumer<ChannelPipeline> extension) {
        listener =
                new BgpListener(address, 2, pipeline -> extension.accept(pipeline.addLast("session", new Session())));
    }

    InetSocketAddress address() {
        return listener.address();
    }

    @Override
    public void close() {
        listener.close();
    }

    private final class Session extends SimpleChannelInboundHandler<ByteBuf> {
        private int routerId;

        @Override
        public void channelActive(ChannelHandlerContext ctx) {
            ctx.writeAndFlush(Wire.open(AS, ROUTER_ID, ""));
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
