package io.xrtc.server.query;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer to {@code show vpn}: the routes that carry a target, and the peers on both sides of them.
 *
 * @param routes the destinations with a path that carries it
 * @param paths those paths
 * @param maxRoutes the limit of its paths, if it is one target that has one
 * @param senders the one with the most routes first
 * @param receivers those that ask for it first
 */
public record VpnView(
        String target,
        long routes,
        long paths,
        @Nullable Long maxRoutes,
        TruncatedList<VpnSender> senders,
        TruncatedList<VpnReceiver> receivers,
        TruncatedList<Finding> findings) {

    /**
     * A peer that exports the target.
     *
     * @param routes the paths that we hold from it
     * @param best those that are the best of their destination
     * @param refused those that it announces beside, and that the target's limit refuses
     */
    public record VpnSender(
            String peer, String description, List<String> families, long routes, long best, long refused) {}

    /**
     * A peer that asks for the target, or gets its routes all the same.
     *
     * @param how {@code entry} for one that names or covers the target, {@code default} for one that matches every
     *     target, {@code unfiltered}, or {@code other-target} if only another community of the routes matches
     * @param entry the most specific one, with {@code LOW-HIGH} in place of a length
     * @param routes the routes of other peers that its filter and its settings let through
     * @param hidden the routes that it lacks because their best path is outside its filter
     * @param withheld the routes that it asks for, and that its session or its settings keep back
     */
    public record VpnReceiver(
            String peer,
            String description,
            String how,
            @Nullable String entry,
            long routes,
            long hidden,
            long withheld) {
        /** Tells whether it wants this VPN in particular. */
        boolean asks() {
            return how.equals("entry");
        }
    }
}
