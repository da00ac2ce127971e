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

/** The socket I/O of one {@link ConnectionFsm}: it delivers whole messages, pauses reading, and closes. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends in channelInactive.
final class ConnectionHandler extends ChannelDuplexHandler {
    private static final int LINGER_SECONDS = 3;

    private final Channel channel;
    private final ConnectionFsm fsm;
    private final int maxLength;
    private final ChannelFutureListener onWritten;

    private ByteBuf unread = Unpooled.EMPTY_BUFFER;
    private boolean outputClosed;
    private volatile boolean paused;
    private volatile boolean deliveryStopped;

    ConnectionHandler(Channel channel, ConnectionFsm fsm, int maxLength) {
        this.channel = channel;
        this.fsm = fsm;
        this.maxLength = maxLength;
        this.onWritten = written -> fsm.restartSendHoldTimer();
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
        deliveryStopped = true;
    }

    /** Any thread. Delivery stops at once, and reading stops when more data arrives. */
    void pause() {
        paused = true;
    }

    /** Any thread; {@link #resumeDelivery} must follow on the event loop. */
    void unpause() {
        paused = false;
    }

    boolean isPaused() {
        return paused;
    }

    void resumeDelivery() {
        channel.config().setAutoRead(true);
        deliver();
        fsm.readComplete();
    }

    /**
     * Sends the NOTIFICATION, and gives the peer a moment to close. Closing first, with input unread, would send a TCP
     * reset that could overtake it.
     */
    void sendAndClose(Notification notification) {
        ByteBuf out = channel.alloc().ioBuffer();
        notification.encode(out);
        channel.writeAndFlush(out).addListener(written -> closeOutput());
        outputClosed = true;
        deliveryStopped = true;
        channel.config().setAutoRead(true);
        Future<?> linger = channel.eventLoop().schedule(this::abort, LINGER_SECONDS, SECONDS);
        channel.closeFuture().addListener(closed -> linger.cancel(false));
    }

    void abort() {
        outputClosed = true;
        deliveryStopped = true;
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
        if (outputClosed) {
            ReferenceCountUtil.release(messages);
            promise.trySuccess();
        } else {
            context.write(messages, promise.addListener(onWritten));
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object octets) {
        unread = MERGE_CUMULATOR.cumulate(context.alloc(), unread, (ByteBuf) octets);
        deliver();
    }

    private void deliver() {
        // Detach the buffer first: any delivery may close the connection, which releases what is unread.
        ByteBuf in = unread;
        unread = Unpooled.EMPTY_BUFFER;
        try {
            deliverFrom(in);
        } catch (MessageException e) {
            fsm.close(e.notification(), e.getMessage());
        } catch (RuntimeException e) {
            fsm.internalError(e);
        } finally {
            keepRest(in);
        }
        if (paused && !deliveryStopped) {
            channel.config().setAutoRead(false);
        }
    }

    /** The hot path. Each body is exposed by moving the two indexes of the read buffer, so nothing is allocated. */
    private void deliverFrom(ByteBuf in) throws MessageException {
        int first = in.readerIndex();
        int end = in.writerIndex();
        while (!paused && !deliveryStopped) {
            int length = frame(in);
            if (length == 0) {
                break;
            }
            int start = in.readerIndex();
            int type = MessageHeader.type(in);
            fsm.messageReceived(type, in.setIndex(start + MessageHeader.HEADER_LENGTH, start + length));
            in.setIndex(start + length, end);
        }
        if (in.readerIndex() != first) {
            fsm.restartHoldTimer();
        }
    }

    /** No message of a handshake is long (RFC 8654 4), so thousands of unfinished ones hold little memory. */
    private int frame(ByteBuf in) throws MessageException {
        return MessageHeader.frame(in, fsm.state() == FsmState.ESTABLISHED ? maxLength : MessageHeader.MAX_LENGTH);
    }

    private void keepRest(ByteBuf in) {
        if (deliveryStopped || !in.isReadable()) {
            in.release();
        } else {
            unread = in.discardSomeReadBytes();
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        fsm.readComplete();
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (channel.isWritable()) {
            fsm.writable();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException) {
            disconnected("the connection failed: " + SocketErrors.describe(cause));
        } else {
            fsm.internalError(cause);
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        disconnected("the peer closed the connection");
    }

    /** A NOTIFICATION may be unread because of a pause, and it decides whether the peer's routes are kept. */
    private void disconnected(String reason) {
        ByteBuf in = unread;
        unread = Unpooled.EMPTY_BUFFER;
        try {
            for (int length = frame(in); length > 0; length = frame(in)) {
                int type = MessageHeader.type(in);
                ByteBuf body = in.readSlice(length).skipBytes(MessageHeader.HEADER_LENGTH);
                if (type == MessageHeader.NOTIFICATION) {
                    fsm.messageReceived(type, body);
                }
            }
            fsm.tcpConnectionFails(reason);
        } catch (MessageException e) {
            fsm.close(e.notification(), e.getMessage());
        } finally {
            in.release();
        }
    }
}
