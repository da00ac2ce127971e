package io.xrtc.examples.embedding;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Accepts connections, and cuts what they send into BGP messages. */
@SuppressWarnings({"deprecation", "FutureReturnValueIgnored"}) // NioEventLoopGroup is what Netty 4.1 and 4.2 share.
final class BgpListener implements AutoCloseable {
    private final EventLoopGroup loops;
    private final Channel channel;

    /** Starts to listen. Each connection's pipeline is shown to {@code speaker} before its first message. */
    BgpListener(InetSocketAddress address, int threads, Consumer<ChannelPipeline> speaker) {
        loops = new NioEventLoopGroup(threads);
        var bound = new ServerBootstrap()
                .group(loops)
                .channel(NioServerSocketChannel.class)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel connection) {
                        connection.pipeline().addLast("frames", new LengthFieldBasedFrameDecoder(4096, 16, 2, -18, 0));
                        speaker.accept(connection.pipeline());
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            close();
            throw new IllegalStateException("cannot listen on " + address, bound.cause());
        }
        channel = bound.channel();
    }

    InetSocketAddress address() {
        return (InetSocketAddress) channel.localAddress();
    }

    @Override
    public void close() {
        loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
    }
}
