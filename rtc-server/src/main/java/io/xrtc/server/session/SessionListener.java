package io.xrtc.server.session;

/** Where sessions go once they are up. */
@FunctionalInterface
public interface SessionListener {
    /** Returns what is to hear the session's messages. Called on the session's event loop. */
    Receiver established(Session session);
}
