package io.xrtc.server.session;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.history.PeerHistory;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Optional;

/** An established session. Any thread may call it; once it has ended, calls do nothing. */
public interface Session {
    /** Returns the neighbor's settings as they were when the connection began. */
    NeighborConfig config();

    InetAddress remoteAddress();

    InetAddress localAddress();

    NegotiatedCapabilities negotiated();

    SessionTranscript transcript();

    /** Returns the history of its peer, which outlives it. */
    PeerHistory history();

    ByteBufAllocator alloc();

    /**
     * Turns false as soon as 64 KiB are queued for the socket. At 32 KiB it turns true again, and {@link
     * MessageReceiver#writable} is called.
     */
    boolean isWritable();

    /** Writes and flushes whole messages, and releases the buffer. */
    void send(ByteBuf wholeMessages);

    /** Sends the notification and ends the session. The reason goes to the log and the peer's status. */
    void close(Notification notification, String reason);

    /**
     * Ends the session, and holds the peer in Idle for a time.
     *
     * @param until how long; if empty, until an operator resets the peer
     */
    void closeAndHold(Notification notification, String reason, Optional<Duration> until);

    /**
     * Stops reading, and the hold timer with it. Called from the {@link MessageReceiver}, it holds back the very next
     * message.
     */
    void pauseReading();

    /** Goes on reading where {@link #pauseReading} stopped. */
    void resumeReading();
}
