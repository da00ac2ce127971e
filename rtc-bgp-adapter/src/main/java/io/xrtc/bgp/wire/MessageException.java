package io.xrtc.bgp.wire;

/** A message that ends its session. The text is the cause, for the log; the NOTIFICATION goes to the peer. */
public final class MessageException extends Exception {
    private static final long serialVersionUID = 1;

    private final transient Notification notification;
    private final String reason;

    public MessageException(Notification notification, String reason) {
        super(reason, null, false, false);
        this.notification = notification;
        this.reason = reason;
    }

    static MessageException malformedOpen(String why) {
        return new MessageException(Notification.MALFORMED_OPEN, "malformed OPEN: " + why);
    }

    static MessageException malformedAttributeList(String reason) {
        return new MessageException(Notification.MALFORMED_ATTRIBUTE_LIST, reason);
    }

    public Notification notification() {
        return notification;
    }

    @Override
    public String getMessage() {
        return reason;
    }
}
