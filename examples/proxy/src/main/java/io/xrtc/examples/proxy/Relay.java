package io.xrtc.examples.proxy;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;

/** Writes each message of one connection to the other. Both are on one event loop, and they end together. */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes its channel.
final class Relay extends ChannelInboundHandlerAdapter {
    private final String name;
    private final Channel other;

    Relay(String name, Channel other) {
        this.name = name;
        this.other = other;
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
        other.write(message);
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext ctx) {
        other.flush();
    }

    /** A slow receiver slows its sender, as it would without us. */
    @Override
    public void channelWritabilityChanged(ChannelHandlerContext ctx) {
        other.config().setAutoRead(ctx.channel().isWritable());
    }

    /** We add no NOTIFICATION, so a crash of either side is a graceful restart to the other. */
    @Override
    public void channelInactive(ChannelHandlerContext ctx) {
        other.flush().close();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        RtcProxy.log(name + ": " + cause.getMessage());
        ctx.close();
    }
}
