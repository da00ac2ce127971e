package io.xrtc.server.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.xrtc.bgp.wire.Notification;
import org.jspecify.annotations.Nullable;

/**
 * The peer whose session an operator has reset or shut down.
 *
 * @param unsent the end of the operator's message, if the Cease had no room for it
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ResetResult(String peer, @Nullable String unsent) {
    static ResetResult of(String peer, String message) {
        String unsent = Notification.unsentPart(message);
        return new ResetResult(peer, unsent.isEmpty() ? null : unsent);
    }
}
