package io.xrtc.server.fuzz;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.xrtc.server.config.ConfigException;
import io.xrtc.server.config.ConfigFile;
import org.junit.jupiter.api.Test;

/** Inputs that once broke a law, cut down to their cause. */
class FindsTest {
    @Test
    void anInlineTableOnWhichTheTomlParserThrowsIsRefusedWithALine() {
        String text = "asn = 1\nneighbor = {'',$\n[[neighbor]]\nasn = 1";

        assertThatThrownBy(() -> ConfigFile.parse("rtc.toml", text))
                .isInstanceOf(ConfigException.class)
                .hasMessageMatching("rtc.toml:[23]: not valid TOML.*");
    }
}
