package io.xrtc.server.api;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes what {@link Json#of} does, without the time that its mapper takes to start. Any value that is not plain is
 * left to that mapper.
 */
public final class RecordWriter {
    static final JsonFactory FACTORY =
            new JsonFactoryBuilder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

    private RecordWriter() {}

    public static String json(Object value) {
        var text = new StringWriter();
        try (JsonGenerator json = FACTORY.createGenerator(text).setPrettyPrinter(indentation())) {
            write(json, value);
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException(value.getClass() + " has no JSON form", e);
        }
        return text.toString();
    }

    static DefaultPrettyPrinter indentation() {
        return new DefaultPrettyPrinter(Separators.createDefaultInstance()
                        .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                        .withArrayEmptySeparator(""))
                .withArrayIndenter(DefaultIndenter.SYSTEM_LINEFEED_INSTANCE);
    }

    private static void write(JsonGenerator json, @Nullable Object value)
            throws IOException, ReflectiveOperationException {
        if (value == null) {
            json.writeNull();
        } else if (value instanceof String text) {
            json.writeString(text);
        } else if (value instanceof Long || value instanceof Integer) {
            json.writeNumber(((Number) value).longValue());
        } else if (value instanceof Boolean flag) {
            json.writeBoolean(flag);
        } else if (value instanceof List<?> list) {
            json.writeStartArray();
            for (Object element : list) {
                write(json, element);
            }
            json.writeEndArray();
        } else if (value instanceof Record plain
                && RecordShape.of(plain.getClass()).writesPlainly()) {
            writeRecord(json, plain);
        } else {
            Json.write(json, value);
        }
    }

    private static void writeRecord(JsonGenerator json, Record value) throws IOException, ReflectiveOperationException {
        RecordShape shape = RecordShape.of(value.getClass());
        json.writeStartObject();
        for (int i = 0; i < shape.names().size(); i++) {
            json.writeFieldName(shape.names().get(i));
            write(json, shape.get(value, i));
        }
        json.writeEndObject();
    }
}
