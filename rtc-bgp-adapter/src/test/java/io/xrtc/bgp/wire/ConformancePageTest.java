package io.xrtc.bgp.wire;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.CodePoints;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds docs/conformance.md to the tests and the tables that it speaks of. */
class ConformancePageTest {
    private static final String CITATION = "`(\\w+(?:Test|IT)\\.\\w+)`";

    /** An annotation that makes a test, any others, and the method. */
    private static final String TEST_METHOD = "(?s)@(?:Test|ParameterizedTest|Property|Example)\\b.*?\\bvoid (\\w+)\\(";

    private final String page = Files.readString(Path.of("../docs/conformance.md"));

    ConformancePageTest() throws IOException {}

    @Test
    void everyTestThatItNamesExists() throws IOException {
        Set<String> missing = new HashSet<>(found(CITATION, page));
        assertThat(missing).isNotEmpty();
        for (String module : List.of("rtc-core", "rtc-bgp-adapter", "rtc-server")) {
            try (Stream<Path> files = Files.walk(Path.of("..", module, "src/test/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    String type = file.getFileName().toString().replace(".java", "");
                    found(TEST_METHOD, Files.readString(file)).forEach(method -> missing.remove(type + "." + method));
                }
            }
        }
        assertThat(missing).isEmpty();
    }

    @Test
    void everyRowOfATableWithTestsNamesOne() {
        assertThat(found("\\| test \\|\n[-|]+\n((?:\\|.*\n)+)", page).stream().flatMap(String::lines))
                .isNotEmpty()
                .allSatisfy(row -> assertThat(row).containsPattern(CITATION + " \\|$"));
    }

    @Test
    void itsAttributesAndTheirReactionsAreTheDecoders() {
        Stream<String> documented = found("(?m)^(\\| \\d+ \\| [A-Z0-9_]+ \\|.*)", page).stream()
                .map(row -> row.split(" ?\\| "))
                .map(cells -> cells[1] + " " + cells[2] + " " + cells[4].toUpperCase(Locale.ROOT));
        assertThat(documented)
                .containsExactlyElementsOf(Stream.of(Attribute.values())
                        .map(each -> typeOf(each) + " " + each + " " + each.onError)
                        .toList());
    }

    @Test
    void itsFamiliesAndTheirNextHopsAreTheDecoders() {
        assertThat(NlriLayout.families()).allSatisfy(family -> {
            String lengths = IntStream.range(0, 256)
                    .filter(length -> NlriLayout.of(family).nextHops().read(new byte[length], 0, length) != null)
                    .mapToObj(Integer::toString)
                    .collect(joining(", "));
            assertThat(found("(?m)^\\| `" + family + "` \\| (.*?) \\|", page)).containsExactly(lengths);
        });
    }

    private static int typeOf(Attribute attribute) {
        return attribute.type < 0 ? CodePoints.DEFAULT.xxcAttribute() : attribute.type;
    }

    private static List<String> found(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
