package io.xrtc.server.inspect;

/** How many routes a peer would gain and lose. Those that it would keep with other attributes are not counted. */
public record Move(String peer, long announced, long withdrawn) {}
