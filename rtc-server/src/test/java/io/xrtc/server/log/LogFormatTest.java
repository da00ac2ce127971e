package io.xrtc.server.log;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

class LogFormatTest {
    private static final String FROM_A_PEER = "a\nb\r\u001b[2J\u009b\u202e \"é\" \\n";

    @Test
    void textFromAPeerCannotStartALineOrSteerTheTerminal() {
        assertThat(LogFormat.TEXT.line(Instant.EPOCH, Level.WARN, "Peer", FROM_A_PEER))
                .isEqualTo("1970-01-01T00:00:00.000Z WARN  a\\nb\\u000d\\u001b[2J\\u009b\\u202e \"é\" \\n");
    }

    @Test
    void aJsonLineReadsBackToTheMessage() throws Exception {
        String line = LogFormat.JSON.line(Instant.EPOCH, Level.INFO, "Peer", FROM_A_PEER);

        assertThat(line).doesNotContainPattern("\\p{C}");
        assertThat(new ObjectMapper().readTree(line).get("message").asText()).isEqualTo(FROM_A_PEER);
    }

    @Test
    void librariesAreHeardOnlyFromWarningsUp() {
        assertThat(LoggerFactory.getLogger(getClass()).isInfoEnabled()).isTrue();
        assertThat(LoggerFactory.getLogger("io.netty.channel").isInfoEnabled()).isFalse();
        assertThat(LoggerFactory.getLogger("io.netty.channel").isWarnEnabled()).isTrue();
    }
}
