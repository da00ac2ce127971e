package io.xrtc.server.session;

import io.xrtc.bgp.wire.Notification;
import java.util.Optional;

/**
 * How a connection ends.
 *
 * @param notification the one that either side sends, if any
 * @param byUs whether we send it
 */
record Ending(Optional<Notification> notification, boolean byUs, String reason) {
    static Ending sent(Notification notification, String cause) {
        return new Ending(Optional.of(notification), true, cause + "; sent " + notification);
    }

    static Ending received(Notification notification) {
        // RFC 9003 4.
        String fault = notification.hasMalformedText() ? ", whose message is cut short or not UTF-8" : "";
        return new Ending(Optional.of(notification), false, "received " + notification + fault);
    }

    static Ending silent(String reason) {
        return new Ending(Optional.empty(), false, reason);
    }

    Optional<Notification> toSend() {
        return byUs ? notification : Optional.empty();
    }

    boolean byNotification() {
        return notification.isPresent();
    }

    /** Tells whether this only settles which of two connections stays, and so is no error. */
    boolean isCollision() {
        return notification.filter(Notification.COLLISION::equals).isPresent();
    }
}
