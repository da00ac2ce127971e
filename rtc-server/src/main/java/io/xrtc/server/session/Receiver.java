package io.xrtc.server.session;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.wire.RouteRefresh;

/** Hears one session, on its event loop. An exception from here ends that session alone. */
public interface Receiver {
    /**
     * Takes an UPDATE.
     *
     * @param body its readable octets are those after the header. It is the read buffer itself, so its reader index is
     *     not 0, and it is valid only during the call.
     */
    void update(ByteBuf body);

    /** Takes a ROUTE-REFRESH in a negotiated family. */
    void refresh(RouteRefresh refresh);

    /** Says that no more messages are at hand, so that a batch can be passed on. */
    void readComplete();

    /** Says that {@link Session#isWritable} has turned true. */
    void writable();

    /**
     * Says that the session is over: once, last, and before the next session with that address is established.
     *
     * @param byNotification whether either side sent a NOTIFICATION. If not, the peer may be restarting (RFC 4724 4.2).
     */
    void closed(boolean byNotification, String reason);
}
