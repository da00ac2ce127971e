package io.xrtc.server.session;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.server.config.NeighborConfig;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;

/** Carries calls from any thread to a connection's event loop, always as a task, so that no receiver is re-entered. */
final class EstablishedSession implements Session {
    private final Peer peer;
    private final Connection connection;
    private final Link link;
    private final Channel channel;
    private final Negotiated negotiated;
    private final InetAddress localAddress;

    EstablishedSession(Peer peer, Connection connection) {
        this.peer = peer;
        this.connection = connection;
        this.link = connection.link();
        this.channel = link.channel();
        this.negotiated = connection.negotiated();
        this.localAddress = ((InetSocketAddress) channel.localAddress()).getAddress();
    }

    @Override
    public NeighborConfig config() {
        return connection.handshake().neighbor();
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
    public Negotiated negotiated() {
        return negotiated;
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
    @SuppressWarnings("FutureReturnValueIgnored") // A failed write ends the connection, which the receiver hears.
    public void send(ByteBuf wholeMessages) {
        if (channel.isActive()) {
            channel.writeAndFlush(wholeMessages);
        } else {
            wholeMessages.release();
        }
    }

    @Override
    public void close(Notification notification, String reason) {
        link.stopDelivery();
        whileUp(() -> connection.close(notification, reason));
    }

    @Override
    public void closeAndHold(Notification notification, String reason, Optional<Duration> until) {
        link.stopDelivery();
        whileUp(() -> peer.hold(notification, reason, until));
    }

    @Override
    public void pauseReading() {
        link.pause();
    }

    @Override
    public void resumeReading() {
        link.unpause();
        whileUp(link::catchUp);
    }

    private void whileUp(Runnable task) {
        try {
            channel.eventLoop().execute(() -> runIfUp(task));
        } catch (RejectedExecutionException stopped) {
            // The server has stopped, and closed this session before that.
            link.stopDelivery();
        }
    }

    private void runIfUp(Runnable task) {
        try {
            if (connection.state() == State.ESTABLISHED) {
                task.run();
            }
        } catch (RuntimeException e) {
            connection.failed(e);
        }
    }

    @Override
    public String toString() {
        return peer.toString();
    }
}
