package io.xrtc.server.session;

/** Is given each session that reaches Established. */
@FunctionalInterface
public interface SessionListener {
    /** Returns the receiver for the session's messages. Called on the session's event loop. */
    MessageReceiver established(Session session);
}
