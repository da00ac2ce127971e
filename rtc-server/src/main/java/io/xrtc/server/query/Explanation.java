package io.xrtc.server.query;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.xrtc.core.Family;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.text.MembershipText;
import java.util.List;
import java.util.Objects;

/**
 * Why a route is advertised to a peer, or is not.
 *
 * @param sent whether it is in the peer's Adj-RIB-Out
 * @param pending whether that may be about to change, as the route is queued or the peer's socket is full
 * @param paths the best first
 * @param looped the paths that loop detection dropped on receipt
 * @param rejected the paths that {@code policy-in} rejected
 * @param overLimit the paths that a target's route limit refused
 * @param matches how many routes the text names; 1 in each of the others
 * @param others the further routes that it names, or the first of them
 */
public record Explanation(
        String peer,
        String route,
        String family,
        boolean sent,
        boolean pending,
        List<PathVerdict> paths,
        List<LoopedPath> looped,
        List<RejectedPath> rejected,
        List<OverLimitPath> overLimit,
        int matches,
        List<Explanation> others) {
    /** A command may ask a server of an earlier release, whose answer lacks two of the lists. */
    public Explanation {
        rejected = Objects.requireNonNullElse(rejected, List.of());
        others = Objects.requireNonNullElse(others, List.of());
    }

    Explanation withOthers(int all, List<Explanation> further) {
        return new Explanation(peer, route, family, sent, pending, paths, looped, rejected, overLimit, all, further);
    }

    /**
     * Whether one path would be advertised, and why.
     *
     * @param reason a {@link Reason}
     * @param entries the filter entries that match the path
     * @param nearest if none matches, the entries that come nearest
     */
    public record PathVerdict(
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

    /** A path of the route that the limit of one of its targets refused. */
    public record OverLimitPath(String from, String target) {
        String sentence() {
            return from + " sent it, and the route limit of " + target + " refused it";
        }

        static List<OverLimitPath> find(Routing routing, Family family, String route) {
            return routing.ask(reflector -> reflector.overLimit().entrySet().stream()
                    .flatMap(peer -> peer.getValue().causesAgainst(family, route).stream()
                            .map(full -> new OverLimitPath(
                                    Addresses.text(peer.getKey()), full.target().toString())))
                    .toList());
        }
    }

    /** A path of the route that a rule of its sender's {@code policy-in} rejected. */
    public record RejectedPath(String from, String rule) {
        String sentence() {
            return from + " sent it, and its policy-in rejected it, by " + rule;
        }

        static List<RejectedPath> find(Routing routing, Family family, String route) {
            return routing.ask(reflector -> reflector.rejected().entrySet().stream()
                    .flatMap(peer -> peer.getValue().rulesAgainst(family, route).stream()
                            .map(rule -> new RejectedPath(Addresses.text(peer.getKey()), rule)))
                    .toList());
        }
    }

    /** A path of the route that loop detection dropped. */
    public record LoopedPath(String from, String check, String cause) {
        String sentence() {
            return from + " sent it, and a loop check dropped it, as " + cause;
        }

        static List<LoopedPath> find(Routing routing, Family family, String route) {
            return routing.ask(reflector -> reflector.looped().entrySet().stream()
                    .flatMap(peer -> peer.getValue().causesAgainst(family, route).stream()
                            .map(loop -> new LoopedPath(Addresses.text(peer.getKey()), loop.toString(), loop.cause())))
                    .toList());
        }
    }
}
