package io.xrtc.server.session;

import static io.netty.handler.codec.ByteToMessageDecoder.MERGE_CUMULATOR;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.socket.DuplexChannel;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.Future;
import io.xrtc.bgp.wire.MessageException;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.Notification;
import java.io.IOException;
import java.util.function.Consumer;

/** The I/O of one connection: it cuts the stream into messages, holds them back during a pause, and says goodbye. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends in channelInactive.
final class Link extends ChannelDuplexHandler {
    private static final int LINGER_SECONDS = 3;

    private final Channel channel;
    private final Connection connection;
    private final int maxLength;
    private final ChannelFutureListener noteSent;

    private ByteBuf unread = Unpooled.EMPTY_BUFFER;
    private boolean finished;
    private volatile boolean paused;
    private volatile boolean deaf;

    Link(Channel channel, Connection connection, int maxLength) {
        this.channel = channel;
        this.connection = connection;
        this.maxLength = maxLength;
        this.noteSent = written -> connection.sent();
    }

    void start() {
        channel.pipeline().addLast(this);
        channel.config().setAutoRead(true);
    }

    Channel channel() {
        return channel;
    }

    void send(Consumer<ByteBuf> message) {
        ByteBuf out = channel.alloc().ioBuffer();
        message.accept(out);
        channel.writeAndFlush(out);
    }

    /** Any thread: no further message is delivered. */
    void stopDelivery() {
        deaf = true;
    }

    /** Any thread. The socket is left alone until it brings more. */
    void pause() {
        paused = true;
    }

    /** Any thread; {@link #catchUp} must follow on the event loop. */
    void unpause() {
        paused = false;
    }

    boolean isPaused() {
        return paused;
    }

    void catchUp() {
        channel.config().setAutoRead(true);
        deliver();
        connection.readComplete();
    }

    /**
     * Sends a last message, and gives the peer a moment to close. Closing first, with input unread, would send a reset
     * that could overtake the message.
     */
    void finish(Notification notification) {
        ByteBuf out = channel.alloc().ioBuffer();
        notification.encode(out);
        channel.writeAndFlush(out).addListener(written -> closeOutput());
        finished = true;
        deaf = true;
        channel.config().setAutoRead(true);
        Future<?> linger = channel.eventLoop().schedule(this::abort, LINGER_SECONDS, SECONDS);
        channel.closeFuture().addListener(closed -> linger.cancel(false));
    }

    void abort() {
        finished = true;
        deaf = true;
        channel.close();
    }

    private void closeOutput() {
        if (channel instanceof DuplexChannel socket) {
            socket.shutdownOutput();
        } else {
            channel.close();
        }
    }

    @Override
    public void write(ChannelHandlerContext context, Object messages, ChannelPromise promise) {
        if (finished) {
            ReferenceCountUtil.release(messages);
            promise.trySuccess();
        } else {
            context.write(messages, promise.addListener(noteSent));
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object octets) {
        unread = MERGE_CUMULATOR.cumulate(context.alloc(), unread, (ByteBuf) octets);
        deliver();
    }

    private void deliver() {
        // Ours alone from here: the connection may end, and drop what is unread, during any delivery.
        ByteBuf in = unread;
        unread = Unpooled.EMPTY_BUFFER;
        try {
            deliverFrom(in);
        } catch (MessageException e) {
            connection.close(e.notification(), e.getMessage());
        } catch (RuntimeException e) {
            connection.failed(e);
        } finally {
            keepRest(in);
        }
        if (paused && !deaf) {
            channel.config().setAutoRead(false);
        }
    }

    /** The hot path. Each body is shown by moving the two indexes of the read buffer, so nothing is allocated. */
    private void deliverFrom(ByteBuf in) throws MessageException {
        int first = in.readerIndex();
        int end = in.writerIndex();
        while (!paused && !deaf) {
            int length = frame(in);
            if (length == 0) {
                break;
            }
            int start = in.readerIndex();
            int type = MessageHeader.type(in);
            connection.received(type, in.setIndex(start + MessageHeader.HEADER_LENGTH, start + length));
            in.setIndex(start + length, end);
        }
        if (in.readerIndex() != first) {
            connection.heard();
        }
    }

    /** No message of a handshake is long (RFC 8654 4), so thousands of unfinished ones hold little memory. */
    private int frame(ByteBuf in) throws MessageException {
        return MessageHeader.frame(in, connection.state() == State.ESTABLISHED ? maxLength : MessageHeader.MAX_LENGTH);
    }

    private void keepRest(ByteBuf in) {
        if (deaf || !in.isReadable()) {
            in.release();
        } else {
            unread = in.discardSomeReadBytes();
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        connection.readComplete();
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (channel.isWritable()) {
            connection.writable();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException) {
            end("the connection failed: " + Transport.describe(cause));
        } else {
            connection.failed(cause);
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        end("the peer closed the connection");
    }

    /** A pause may have held back the peer's last word, and that decides whether its routes are kept. */
    private void end(String reason) {
        ByteBuf in = unread;
        unread = Unpooled.EMPTY_BUFFER;
        try {
            for (int length = frame(in); length > 0; length = frame(in)) {
                int type = MessageHeader.type(in);
                ByteBuf body = in.readSlice(length).skipBytes(MessageHeader.HEADER_LENGTH);
                if (type == MessageHeader.NOTIFICATION) {
                    connection.received(type, body);
                }
            }
            connection.lost(reason);
        } catch (MessageException e) {
            connection.close(e.notification(), e.getMessage());
        } finally {
            in.release();
        }
    }
}
