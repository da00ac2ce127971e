package io.xrtc.server.session;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.wire.RouteRefresh;

/**
 * Receives the messages and events of one session, on its event loop. An exception from here ends that session alone.
 */
public interface MessageReceiver {
    /**
     * Handles an UPDATE.
     *
     * @param body its readable octets are those after the header. It is the read buffer itself, so its reader index is
     *     not 0, and it is valid only during the call.
     */
    void update(ByteBuf body);

    /** Handles a ROUTE-REFRESH in a negotiated family. */
    void refresh(RouteRefresh refresh);

    /** Called when no more messages are buffered, so that a batch can be passed on. */
    void readComplete();

    /** Called when {@link Session#isWritable} has turned true. */
    void writable();

    /**
     * Called when the session has ended: once, last, and before the next session with that address is established.
     *
     * @param byNotification whether either side sent a NOTIFICATION, other than a graceful one (RFC 8538). If not, the
     *     peer may be restarting (RFC 4724 4.2).
     */
    void closed(boolean byNotification, String reason);
}
