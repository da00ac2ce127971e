package io.xrtc.server.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JacksonException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.DayOfWeek;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The quick reader and writer agree with Jackson's mapper. */
class RecordJsonTest {
    record Renamed(@JsonProperty("path-id") long pathId) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Sparse(String absent) {}

    record WithGetter(int count) {
        public boolean isEmpty() {
            return count == 0;
        }
    }

    record Derived(int count) {
        @JsonProperty
        public int twice() {
            return 2 * count;
        }
    }

    record Sample(
            String text,
            long number,
            Integer boxed,
            boolean flag,
            double share,
            DayOfWeek day,
            List<Sample> children,
            Map<String, List<Long>> lists,
            Set<String> set,
            Renamed renamed,
            Sparse sparse,
            WithGetter getter,
            Derived derived) {}

    private static final Sample EMPTY =
            new Sample(null, 0, null, false, 0, null, List.of(), Map.of(), Set.of(), null, null, null, null);
    private static final Sample FULL = new Sample(
            "\"é\u001b\n",
            1L << 40,
            -1,
            true,
            0.5,
            DayOfWeek.MONDAY,
            List.of(EMPTY, EMPTY),
            Map.of("a", List.of(1L, 2L)),
            Set.of("b"),
            new Renamed(7),
            new Sparse(null),
            new WithGetter(0),
            new Derived(2));

    private static Sample read(String json) throws IOException {
        return RecordReader.read(new ByteArrayInputStream(json.getBytes(UTF_8)), Sample.class);
    }

    @Test
    void whatIsWrittenIsTheMappersTextAndReadsBack() throws IOException {
        assertThat(RecordWriter.json(List.of(FULL, EMPTY))).isEqualTo(Json.of(List.of(FULL, EMPTY)));
        assertThat(read(RecordWriter.json(FULL))).isEqualTo(FULL);
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "{\"later\": {\"text\": [1]}, \"number\": 3}", "{\"number\": null, \"text\": 5}"})
    void anotherVersionsFieldsAreReadAsTheMapperDoes(String json) throws IOException {
        assertThat(read(json)).isEqualTo(Json.MAPPER.readValue(json, Sample.class));
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "[]", "{\"number\": \"x\"}", "{\"boxed\": 4294967296}", "{\"day\": \"NONE\"}"})
    void aValueOfAnotherTypeIsAnError(String json) {
        assertThatThrownBy(() -> read(json)).isInstanceOf(JacksonException.class);
    }

    @Test
    void textThatIsCutOffAnywhereIsAnError() {
        String whole = Json.line(FULL);
        for (int length = 0; length < whole.length(); length++) {
            String cut = whole.substring(0, length);
            assertThatThrownBy(() -> read(cut)).as(cut).isInstanceOf(JacksonException.class);
        }
    }
}
