package io.xrtc.bgp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The example's own tests compile and run its code; this holds the guide to that code. */
class GuideTest {
    private static final Path EXAMPLE = Path.of("../examples/embedding");
    private static final Pattern BLOCK = Pattern.compile("```\\w*\\R(.*?)```", Pattern.DOTALL);

    @Test
    void everyBlockOfTheGuideIsPartOfTheExample() throws IOException {
        var example = new StringBuilder(Files.readString(EXAMPLE.resolve("pom.xml")));
        try (Stream<Path> files = Files.walk(EXAMPLE.resolve("src"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                example.append(Files.readString(file));
            }
        }
        List<String> blocks = BLOCK.matcher(Files.readString(Path.of("../docs/embedding.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
        String code = withoutLayout(example.toString());
        assertThat(blocks).isNotEmpty();
        assertThat(blocks.stream().filter(block -> !code.contains(withoutLayout(block))))
                .as("blocks that the example lacks")
                .isEmpty();
    }

    private static String withoutLayout(String text) {
        return text.replaceAll("\\s", "");
    }
}
