package io.xrtc.server.query;

/** How many routes a peer would gain and lose. Those that it would keep with other attributes are not counted. */
public record RouteDelta(String peer, long announced, long withdrawn) {}
