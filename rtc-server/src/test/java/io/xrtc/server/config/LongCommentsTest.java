package io.xrtc.server.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The parser alone would take hours over these comments. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LongCommentsTest {
    private static final String COMMENTS = "# no longer in use\n\n".repeat(50_000);
    private static final String NEIGHBOR = "[[neighbor]]\naddress = '192.0.2.1'\nasn = 1\n";
    private static final String HEAD = "asn = 1\nrouter-id = 1\n";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hold-time = 1       | hold-time
            hold-tim = 9        | unknown key
            families = ["vpn4"] | unknown family
            passive = yes       | write true or false
            asn = 2             | defined at line 100005
            """)
    void anErrorAfterThemHasTheLineOfTheFile(String line, String problem) {
        assertThatThrownBy(() -> ConfigFile.parse("f", HEAD + COMMENTS + NEIGHBOR + line + "\n" + COMMENTS))
                .hasMessageStartingWith("f:100006: ")
                .hasMessageContaining(problem);
    }

    @Test
    void aStringOfSeveralLinesKeepsThem() {
        String text = "a\n" + "# b\n".repeat(20) + "c";

        Config config = ConfigFile.parse("f", HEAD + COMMENTS + NEIGHBOR + "description = '''" + text + "'''");

        assertThat(config.neighbors().get(0).description()).isEqualTo(text);
    }
}
