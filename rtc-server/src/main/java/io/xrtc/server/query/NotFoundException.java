package io.xrtc.server.query;

/** What was asked about is not there. The message names it, and the nearest thing that is. */
public final class NotFoundException extends RuntimeException {
    private static final long serialVersionUID = 1;

    NotFoundException(String message) {
        super(message, null, false, false);
    }
}
