package io.xrtc.server.api;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.ssl.SslHandler;

/** Looks at a client's first octet, to tell it in plain HTTP if it lacks the TLS that the port has, or the reverse. */
final class TlsDetector extends ChannelInboundHandlerAdapter {
    /** The content type of a ClientHello's record (RFC 8446 5.1). No HTTP method starts with it. */
    private static final byte HANDSHAKE = 22;

    private final boolean expectsTls;
    private final RequestHandler handler;
    private boolean refused;

    TlsDetector(boolean expectsTls, RequestHandler handler) {
        this.expectsTls = expectsTls;
        this.handler = handler;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf octets = (ByteBuf) message;
        if (refused || !octets.isReadable()) {
            octets.release();
        } else if ((octets.getByte(octets.readerIndex()) == HANDSHAKE) == expectsTls) {
            context.fireChannelRead(octets);
            context.pipeline().remove(this);
        } else {
            octets.release();
            refuse(context);
        }
    }

    private void refuse(ChannelHandlerContext context) {
        refused = true;
        if (expectsTls) {
            context.pipeline().remove(SslHandler.class);
        }
        String problem = expectsTls
                ? "this API speaks TLS only; put https:// before its address"
                : "this API has no TLS; use http://, or set tls-certificate and tls-key in [api]";
        handler.refuse(new ApiException(HttpResponseStatus.BAD_REQUEST, problem));
    }
}
