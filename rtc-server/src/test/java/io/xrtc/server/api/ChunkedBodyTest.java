package io.xrtc.server.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class ChunkedBodyTest {
    private static final String CHUNKS = "2\r\n\r\n\r\na\r\n0123456789\r\n0\r\n";

    private static String read(String coded) throws IOException {
        return new String(new ChunkedBody(new ByteArrayInputStream(coded.getBytes(UTF_8))).readAllBytes(), UTF_8);
    }

    @Test
    void theBodyIsItsChunksJoined() throws IOException {
        assertThat(read(CHUNKS + "\r\n")).isEqualTo("\r\n0123456789");
    }

    @Test
    void aBodyThatEndsAnywhereBeforeItsLastChunkIsAnError() {
        for (int length = 0; length < CHUNKS.length(); length++) {
            String cut = CHUNKS.substring(0, length);
            assertThatThrownBy(() -> read(cut)).isInstanceOf(EOFException.class);
        }
    }
}
