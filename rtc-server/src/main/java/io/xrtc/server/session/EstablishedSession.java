package io.xrtc.server.session;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.history.PeerHistory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** Passes calls from any thread to a connection's event loop, always as a task, so that no receiver is re-entered. */
final class EstablishedSession implements Session {
    private final PeerFsm peer;
    private final ConnectionFsm connection;
    private final ConnectionHandler handler;
    private final Channel channel;
    private final NegotiatedCapabilities negotiated;
    private final InetAddress localAddress;

    EstablishedSession(PeerFsm peer, ConnectionFsm connection) {
        this.peer = peer;
        this.connection = connection;
        this.handler = connection.handler();
        this.channel = handler.channel();
        this.negotiated = connection.negotiated();
        this.localAddress = ((InetSocketAddress) channel.localAddress()).getAddress();
        connection.transcript().established(port(channel.localAddress()), port(channel.remoteAddress()));
    }

    @Override
    public NeighborConfig config() {
        return connection.negotiation().neighbor();
    }

    @Override
    public InetAddress remoteAddress() {
        return peer.address();
    }

    @Override
    public InetAddress localAddress() {
        return localAddress;
    }

    @Override
    public NegotiatedCapabilities negotiated() {
        return negotiated;
    }

    @Override
    public SessionTranscript transcript() {
        return connection.transcript();
    }

    @Override
    public PeerHistory history() {
        return peer.history();
    }

    @Override
    public ByteBufAllocator alloc() {
        return channel.alloc();
    }

    @Override
    public boolean isWritable() {
        return channel.isWritable();
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A failed write ends in the receiver's closed().
    public void send(ByteBuf wholeMessages) {
        if (channel.isActive() && !connection.isSilenced()) {
            channel.writeAndFlush(wholeMessages);
        } else {
            wholeMessages.release();
        }
    }

    @Override
    public void close(Notification notification, String reason) {
        transcript().ended(Optional.of(notification), true);
        handler.stopDelivery();
        executeIfEstablished(() -> connection.close(notification, reason));
    }

    @Override
    public void closeAndHold(Notification notification, String reason, Optional<Duration> until) {
        transcript().ended(Optional.of(notification), true);
        handler.stopDelivery();
        executeIfEstablished(() -> peer.holdDown(notification, reason, until));
    }

    @Override
    public void pauseReading() {
        handler.pause();
    }

    @Override
    public void resumeReading() {
        handler.unpause();
        executeIfEstablished(handler::resumeDelivery);
    }

    private static int port(@Nullable SocketAddress end) {
        return end instanceof InetSocketAddress socket ? socket.getPort() : 0;
    }

    private void executeIfEstablished(Runnable task) {
        try {
            channel.eventLoop().execute(() -> runIfEstablished(task));
        } catch (RejectedExecutionException stopped) {
            // The server has stopped, and closed this session before that.
            handler.stopDelivery();
        }
    }

    private void runIfEstablished(Runnable task) {
        try {
            if (connection.state() == FsmState.ESTABLISHED) {
                task.run();
            }
        } catch (RuntimeException e) {
            connection.internalError(e);
        }
    }

    @Override
    public String toString() {
        return peer.toString();
    }
}
