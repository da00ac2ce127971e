package io.xrtc.server.control;

/** A reload or a refresh that is not possible in the present state. Nothing has changed. */
public final class RefusedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    RefusedException(String message) {
        super(message, null, false, false);
    }
}
