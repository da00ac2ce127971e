package io.xrtc.bgp.wire;

import java.util.Arrays;

/** An UPDATE that must end its session. It never leaves this package: the decoder turns it into an outcome. */
final class UpdateError extends Exception {
    static final int MALFORMED_ATTRIBUTE_LIST = 1;
    static final int UNRECOGNIZED_WELL_KNOWN = 2;
    static final int ATTRIBUTE_FLAGS = 4;
    static final int OPTIONAL_ATTRIBUTE = 9;
    static final int INVALID_NETWORK_FIELD = 10;

    private static final long serialVersionUID = 1;

    /** What fits in a NOTIFICATION of the usual length. */
    private static final int MAX_DATA = 4096 - 21;

    private final int subcode;
    private final byte[] data;
    private final String reason;

    UpdateError(int subcode, String reason) {
        this(subcode, new byte[0], reason);
    }

    /** RFC 4271 6.3: for an error in an attribute, the data is that attribute. */
    UpdateError(int subcode, byte[] attribute, String reason) {
        super(reason, null, false, false);
        this.subcode = subcode;
        this.data = Arrays.copyOf(attribute, Math.min(attribute.length, MAX_DATA));
        this.reason = reason;
    }

    UpdateDecoder.SessionReset outcome() {
        return new UpdateDecoder.SessionReset(new Notification(Notification.UPDATE_ERROR, subcode, data), reason);
    }
}
