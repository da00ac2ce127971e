package io.xrtc.server.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Holds docs/configuration.md to the reader. */
class ReferenceTest {
    private static final String EVERY_SECTION = """
            asn = 1
            router-id = 1
            confederation.id = 2
            bmp = [{address = "[::1]:1"}]
            [[target-limit]]
            targets = "target:*"
            max-routes = 1
            [[group]]
            name = "pe"
            [[neighbor]]
            address = "::1"
            asn = 1
            memberships-in = [{action = "accept"}]
            memberships-out = [{action = "accept"}]
            policy-in = [{action = "accept"}]
            policy-out = [{action = "accept"}]
            """;

    private static String reference() throws IOException {
        return Files.readString(Path.of("../docs/configuration.md"));
    }

    private static List<String> found(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @Test
    void everyKeyHasARowUnderItsSectionAndEveryRowIsAKey() throws IOException {
        Map<String, Set<String>> documented = new TreeMap<>();
        for (String part : reference().split("\n## ")) {
            String heading = part.lines().findFirst().orElseThrow();
            for (String section : heading.equals("Top level") ? List.of("") : found("`(\\[.*?)`", heading)) {
                documented.put(section, new TreeSet<>(found("(?m)^\\| `([a-z0-9-]+)` \\|", part)));
            }
        }
        // A section's own name is a key of the section above it.
        for (String section : documented.keySet()) {
            found("([a-z-]+)]", section)
                    .forEach(name -> documented
                            .get(section.contains(".") ? "[[neighbor]]" : "")
                            .add(name));
        }
        var document = new ConfigDocument("test", EVERY_SECTION, new ParseAllowance("test", Long.MAX_VALUE));
        ConfigParser.read(document.root());

        assertThat(documented).isEqualTo(document.keysBySection());
    }

    @Test
    void everyExampleIsAValidConfig() throws IOException {
        assertThat(found("(?s)```toml\n(.*?)```", reference()))
                .isNotEmpty()
                .allSatisfy(example -> assertThat(
                                ConfigFile.parse("example", example).neighbors())
                        .isNotEmpty());
    }
}
