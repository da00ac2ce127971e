package io.xrtc.server.api;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** JSON as the API and the commands write it: indented, and in ASCII, so that no peer's text can steer a terminal. */
public final class Json {
    static final JsonMapper MAPPER = JsonMapper.builder(RecordWriter.FACTORY.copy())
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .defaultPrettyPrinter(RecordWriter.indentation())
            .build();

    private Json() {}

    public static String of(Object value) {
        try {
            return MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(value.getClass() + " has no JSON form", e);
        }
    }

    /** Returns the JSON on one line, for a stream of records. */
    public static String line(Object value) {
        return MAPPER.valueToTree(value).toString();
    }

    static void write(JsonGenerator json, Object value) throws IOException {
        MAPPER.writeValue(json, value);
    }

    static @Nullable Object read(JsonParser json, Type type) throws IOException {
        return MAPPER.readValue(json, MAPPER.constructType(type));
    }
}
