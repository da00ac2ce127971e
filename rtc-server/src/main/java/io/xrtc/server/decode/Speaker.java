package io.xrtc.server.decode;

import io.xrtc.bgp.wire.Capability;
import io.xrtc.bgp.wire.Open;
import io.xrtc.server.decode.Dialect.AsSize;
import org.jspecify.annotations.Nullable;

/** One end of a session, as far as its OPEN has shown it. */
final class Speaker {
    private @Nullable Open open;

    void sent(Open message) {
        open = message;
    }

    /** Returns what the two OPENs agreed for messages to the receiver; the assumed dialect where one is missing. */
    Dialect dialectToward(Speaker receiver, Dialect assumed) {
        Open ours = open;
        Open theirs = receiver.open;
        AsSize negotiated = lacksFourOctetAs() || receiver.lacksFourOctetAs() ? AsSize.TWO_OCTETS : AsSize.FOUR_OCTETS;
        if (ours == null || theirs == null) {
            return negotiated == AsSize.TWO_OCTETS ? assumed.with(negotiated) : assumed;
        }
        return new Dialect(
                assumed.codePoints(),
                negotiated,
                family -> ours.all(Capability.AddPath.class)
                                .anyMatch(paths -> paths.send().contains(family))
                        && theirs.all(Capability.AddPath.class)
                                .anyMatch(paths -> paths.receive().contains(family)));
    }

    private boolean lacksFourOctetAs() {
        return open != null
                && open.all(Capability.FourOctetAsNumber.class).findAny().isEmpty();
    }
}
