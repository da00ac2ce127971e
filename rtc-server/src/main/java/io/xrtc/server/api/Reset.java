package io.xrtc.server.api;

/** The peer whose session an operator has reset. */
public record Reset(String peer) {}
