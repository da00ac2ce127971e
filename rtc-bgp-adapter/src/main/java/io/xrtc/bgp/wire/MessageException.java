package io.xrtc.bgp.wire;

/** A message that ends its session. The text gives the cause for the log; the NOTIFICATION tells the peer. */
public final class MessageException extends Exception {
    private static final long serialVersionUID = 1;

    private final transient Notification notification;
    private final String reason;

    public MessageException(Notification notification, String reason) {
        super(reason, null, false, false);
        this.notification = notification;
        this.reason = reason;
    }

    public Notification notification() {
        return notification;
    }

    @Override
    public String getMessage() {
        return reason;
    }
}
