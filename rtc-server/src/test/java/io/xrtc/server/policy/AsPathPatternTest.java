package io.xrtc.server.policy;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.xrtc.core.path.AsPath;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AsPathPatternTest {
    private final Random random = new Random(Long.getLong("seed", 1));

    private String oneOf(String... texts) {
        return texts[random.nextInt(texts.length)];
    }

    /** With AS numbers of one digit, a pattern without its spaces is a regular expression for the path's digits. */
    @Test
    void itMatchesWhatARegularExpressionDoesAndPrintsAsItself() {
        int matched = 0;
        for (int round = 0; round < 20_000; round++) {
            String text = Stream.generate(() -> oneOf("1", "2", ".", "[1-2]", "[1 3]", "[^2]", "[^1-2 4]")
                            + oneOf("", "", "*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}"))
                    .limit(random.nextInt(5))
                    .collect(joining(" "));
            long[] path = random.longs(random.nextInt(7), 1, 5).toArray();
            String digits = LongStream.of(path).mapToObj(Long::toString).collect(joining());
            AsPathPattern pattern = AsPathPattern.parse(text);
            boolean expected = digits.matches(text.replace(" ", ""));
            matched += expected ? 1 : 0;

            assertThat(pattern.matches(AsPath.of(path)))
                    .as("%s on %s", text, digits)
                    .isEqualTo(expected);
            assertThat(AsPathPattern.parse(pattern.toString())).isEqualTo(pattern);
        }
        assertThat(matched).isBetween(1000, 19_000);
    }

    @Test
    void aSetIsOneHopAndConfederationSegmentsAreNone() {
        var path = new AsPath(List.of(
                new AsPath.Segment(AsPath.Type.CONFED_SEQUENCE, List.of(65_001L)),
                new AsPath.Segment(AsPath.Type.SEQUENCE, List.of(65_546L)),
                new AsPath.Segment(AsPath.Type.SET, List.of(7L, 8L))));

        assertThat(Stream.of("1.10 7", "65546 8", ". .", "65546 7 8", "65001 .*", "65546 9")
                        .filter(text -> AsPathPattern.parse(text).matches(path)))
                .containsExactly("1.10 7", "65546 8", ". .");
    }

    @Test
    @Timeout(30)
    void theLongestPathCannotStallThePatternWithTheMostWaysToMatch() {
        var segment = new AsPath.Segment(AsPath.Type.SEQUENCE, Collections.nCopies(255, 1L));
        var path = new AsPath(Collections.nCopies(64, segment));

        assertThat(AsPathPattern.parse(".* ".repeat(62) + "2").matches(path)).isFalse();
        assertThat(AsPathPattern.parse(".* ".repeat(62) + "1").matches(path)).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            _64500_     | ".* 64500 .*" for anywhere
            ^$          | "" for an empty path
            64500.*     | with spaces between its terms
            (1 2)+      | cannot read "(1 2)+"
            [ ]         | cannot read
            9-1         | write 1-9
            4294967296  | at most 4294967295
            1{3,2}      | no lower than it starts
            .{64}       | more than 63 terms
            """)
    void badTextIsRefusedWithTheMend(String text, String mend) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> AsPathPattern.parse(text))
                .withMessageContaining(mend);
    }
}
