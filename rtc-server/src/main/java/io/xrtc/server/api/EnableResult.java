package io.xrtc.server.api;

/** The peer that an operator has enabled, and whether it was shut down until then. */
public record EnableResult(String peer, boolean wasShutDown) {}
