package io.xrtc.server.routing;

import io.xrtc.bgp.RtcSession;
import io.xrtc.core.Membership;
import java.util.List;
import java.util.Optional;

/** Why a neighbor may lack routes while another has {@code advertise = "targets"}, and what to do about it. */
public record UnmetDemand(String reason, String mend) {
    static Optional<UnmetDemand> of(RtcSession<?, ?> session) {
        List<Membership> undrawn = session.undrawn();
        if (undrawn.isEmpty()) {
            return Optional.empty();
        }
        String more = undrawn.size() == 1 ? "" : " and " + (undrawn.size() - 1) + " more";
        String wants = session.terms().profile().forms().isEmpty()
                ? "it is unfiltered"
                : "it wants \"" + undrawn.get(0) + "\"" + more;
        return Optional.of(new UnmetDemand(
                wants + ", and advertise = \"targets\" does not ask a PE for a target that is only exported",
                "list the whole targets that it needs in its static-membership"));
    }
}
