package io.xrtc.server.routing;

import io.xrtc.core.Form;
import java.net.InetAddress;
import java.util.Set;

/**
 * The counters of one neighbor. Those of refusals and errors cover its latest session.
 *
 * @param restarting whether its session is down, and we keep what it sent
 * @param forms the forms that filter it, negotiated or static; with none it gets everything
 * @param entries the size of its filter table
 * @param received the paths in its Adj-RIB-In
 * @param sent the paths in its Adj-RIB-Out
 * @param spared other neighbors' best paths, in its families, that its filter denies
 * @param bytes what it takes of the memory budget
 */
public record NeighborCounters(
        InetAddress address,
        boolean restarting,
        Set<Form> forms,
        int entries,
        long received,
        long sent,
        long spared,
        long refusedRoutes,
        long refusedMemberships,
        long malformedUpdates,
        long bytes) {}
