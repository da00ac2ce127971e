package io.xrtc.server.query;

/** The peer, route or entry that a query names does not exist. The message names it, and the most similar one. */
public final class NotFoundException extends RuntimeException {
    private static final long serialVersionUID = 1;

    NotFoundException(String message) {
        super(message, null, false, false);
    }
}
