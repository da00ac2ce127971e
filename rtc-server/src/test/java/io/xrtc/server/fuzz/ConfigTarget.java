package io.xrtc.server.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.server.config.Config;
import io.xrtc.server.config.ConfigException;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.config.ConfigSummary;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A config is refused with its file's name and a line that it has, or can be summed up. It is never served. */
final class ConfigTarget implements Target {
    private static final Pattern REFUSAL = Pattern.compile("(?s)fuzz\\.toml(?::(\\d+))?: \\S.*");
    private static final String LEAST = "asn = 65000\nrouter-id = '192.0.2.254'\n";
    private static final String NEIGHBOR = LEAST + "[[neighbor]]\naddress = '192.0.2.1'\nasn = 64496\n";

    @Override
    public Stream<byte[]> seeds() throws IOException {
        Stream<String> others = Stream.of(
                LEAST + "cluster-id = 7\nlisten = '[::]:179'\nmax-sessions = 5\napi.listen = 'localhost:0'",
                LEAST + "[confederation]\nid = '1.10'\nmembers = [65001]\n[rtc]\nexternal-paths = 2",
                LEAST + "[code-points]\nextra-rtc-afi = 2\nextra-rtc-safi = 242\nxxc-attribute = 254",
                NEIGHBOR + "password = 'x'\nhold-time = 3\nport = 1790\nlocal-address = '192.0.2.2'\nxxc-mode = 'pass'",
                NEIGHBOR + "static-membership = ['65000:1', 'vpnv4 xtarget:as:65000:*']\nadvertise = ['target:1:*']",
                NEIGHBOR + "memberships-out = [{origins = 1, forms = 'rtc', min-length = 32, action = 'reject'}]",
                NEIGHBOR + "policy-in = [{match = 'xtarget:*', set-transitivity = 'one-time', add = 'large:1:2:3'}]");
        return Stream.concat(others, Target.inManual("configuration.md", "(?s)```toml\n(.*?)```"))
                .map(text -> text.getBytes(UTF_8));
    }

    @Override
    public Stream<String> words() throws IOException {
        return Stream.concat(
                Stream.of(
                        "true", "-1", "1.5", "0x10", "9223372036854775807", "1979-05-27", "'''", "\\u0000", "[]", "{}"),
                Target.inManual("configuration.md", "\n\\| `([a-z-]+)` \\|").map(key -> "\n" + key + " = 1\n"));
    }

    @Override
    public void check(byte[] input) {
        String text = new String(input, UTF_8);
        try {
            Config config = ConfigFile.parse("fuzz.toml", text);
            assertThat(ConfigSummary.of(config).neighbors()).hasSameSizeAs(config.neighbors());
        } catch (ConfigException refusal) {
            Matcher place = REFUSAL.matcher(refusal.getMessage());
            assertThat(place.matches()).as(refusal.getMessage()).isTrue();
            if (place.group(1) != null) {
                assertThat(Long.parseLong(place.group(1)))
                        .isBetween(1L, Math.max(1, text.lines().count()));
            }
        }
    }
}
