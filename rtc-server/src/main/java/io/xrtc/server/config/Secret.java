package io.xrtc.server.config;

import static java.nio.charset.StandardCharsets.UTF_8;

/** A password or a token. It does not print itself, so neither does a record that holds it. */
public record Secret(String text) {
    public byte[] octets() {
        return text.getBytes(UTF_8);
    }

    @Override
    public String toString() {
        return "(hidden)";
    }
}
