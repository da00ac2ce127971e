package io.xrtc.server.routing;

import io.xrtc.core.Family;

/**
 * One family of routes in a neighbor's session.
 *
 * @param received the paths in its Adj-RIB-In
 * @param sent the paths in its Adj-RIB-Out
 */
public record FamilyCounters(Family family, long received, long sent) {}
