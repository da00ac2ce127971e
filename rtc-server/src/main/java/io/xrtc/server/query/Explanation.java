package io.xrtc.server.query;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.xrtc.server.text.MembershipText;
import java.util.List;

/**
 * Why a peer has a route, or has not.
 *
 * @param sent whether the peer holds it from us
 * @param pending whether that may be about to change, as the route waits for its turn or for the peer to read
 * @param paths the best first
 * @param looped the further paths that loop checks drop
 */
public record Explanation(
        String peer,
        String route,
        String family,
        boolean sent,
        boolean pending,
        List<Verdict> paths,
        List<LoopCheck.Path> looped) {
    /**
     * What becomes of one path.
     *
     * @param reason a {@link Reason}
     * @param entries those that ask for the path
     * @param nearest if none does, those that come nearest
     */
    public record Verdict(
            PathView path, boolean passes, String reason, String detail, List<String> entries, List<String> nearest) {
        /** Returns the entries as text for people. */
        @JsonProperty(access = JsonProperty.Access.READ_ONLY)
        public List<String> entryRanges() {
            return entries.stream().map(MembershipText::of).toList();
        }

        /** Returns the nearest entries as text for people. */
        @JsonProperty(access = JsonProperty.Access.READ_ONLY)
        public List<String> nearestRanges() {
            return nearest.stream().map(MembershipText::of).toList();
        }
    }
}
