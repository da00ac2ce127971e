package io.xrtc.server.inspect;

/** What was asked about is not there. The message names it, and the nearest thing that is. */
public final class Missing extends RuntimeException {
    private static final long serialVersionUID = 1;

    Missing(String message) {
        super(message, null, false, false);
    }
}
