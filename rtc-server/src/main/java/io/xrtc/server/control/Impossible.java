package io.xrtc.server.control;

/** An order that cannot be carried out as things stand. Nothing has changed. */
public final class Impossible extends RuntimeException {
    private static final long serialVersionUID = 1;

    Impossible(String message) {
        super(message, null, false, false);
    }
}
