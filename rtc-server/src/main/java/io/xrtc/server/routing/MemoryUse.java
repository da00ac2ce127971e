package io.xrtc.server.routing;

/** The bytes that all neighbors take, and the memory budget that they share. */
public record MemoryUse(long used, long budget) {}
