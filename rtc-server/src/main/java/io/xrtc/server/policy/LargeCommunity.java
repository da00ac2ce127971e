package io.xrtc.server.policy;

/** A Large Community (RFC 8092): three unsigned 32-bit numbers. It prints as {@code large:65000:1:2}. */
public record LargeCommunity(int global, int first, int second) {
    @Override
    public String toString() {
        return "large:" + Integer.toUnsignedString(global) + ":" + Integer.toUnsignedString(first) + ":"
                + Integer.toUnsignedString(second);
    }
}
