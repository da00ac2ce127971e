package io.xrtc.server.routing;

import io.xrtc.core.Form;
import java.net.InetAddress;
import java.util.Set;

/**
 * What routing holds of one neighbor. The counts of refusals and faults are those of its latest session.
 *
 * @param restarting whether its session is down, and we keep what it sent
 * @param forms the forms that filter it, negotiated or static; with none it gets everything
 * @param entries the size of its filter table
 * @param received the paths that we hold from it
 * @param sent the routes that it holds from us
 * @param spared the routes of others, in its families, that its filter keeps from it
 */
public record NeighborState(
        InetAddress address,
        boolean restarting,
        Set<Form> forms,
        int entries,
        long received,
        long sent,
        long spared,
        long refusedRoutes,
        long refusedMemberships,
        long malformedUpdates) {}
