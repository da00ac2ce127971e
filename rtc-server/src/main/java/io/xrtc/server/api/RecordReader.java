package io.xrtc.server.api;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON into records as {@link Json#MAPPER} does, without the time that it takes to start. Any value that is not
 * plain is left to that mapper.
 */
final class RecordReader {
    private final JsonParser json;
    private final Class<?> item;

    private RecordReader(JsonParser json, Class<?> item) {
        this.json = json;
        this.item = item;
    }

    static <T> T read(InputStream body, Class<T> type) throws IOException {
        return read(body, type, Object.class);
    }

    /** Reads a record that has one type parameter, such as a page, whose argument is the item. */
    static <T> T read(InputStream body, Class<T> type, Class<?> item) throws IOException {
        try (JsonParser json = RecordWriter.FACTORY.createParser(body)) {
            json.nextToken();
            Object value = new RecordReader(json, item).value(type);
            if (value == null) {
                throw new JsonParseException(json, "there is no " + type.getSimpleName());
            }
            return type.cast(value);
        }
    }

    private @Nullable Object value(Type declared) throws IOException {
        Type type = declared instanceof TypeVariable ? item : declared;
        JsonToken token = json.currentToken();
        if (token == JsonToken.VALUE_NULL) {
            return null;
        }
        Object plain = null;
        if (type instanceof Class<?> simple) {
            plain = token == JsonToken.START_OBJECT ? record(simple) : scalar(simple);
        } else if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            if (generic.getRawType() == List.class && token == JsonToken.START_ARRAY) {
                plain = list(arguments[0]);
            } else if (generic.getRawType() == Map.class
                    && arguments[0] == String.class
                    && token == JsonToken.START_OBJECT) {
                plain = map(arguments[1]);
            }
        }
        return plain != null ? plain : Json.read(json, type);
    }

    private @Nullable Object scalar(Class<?> type) throws IOException {
        JsonToken token = json.currentToken();
        if (token == JsonToken.VALUE_STRING) {
            return type == String.class ? json.getText() : constant(type, json.getText());
        }
        if (token == JsonToken.VALUE_NUMBER_INT && (type == long.class || type == Long.class)) {
            return json.getLongValue();
        }
        if (token == JsonToken.VALUE_NUMBER_INT && (type == int.class || type == Integer.class)) {
            return json.getIntValue();
        }
        if (token != null && token.isBoolean() && (type == boolean.class || type == Boolean.class)) {
            return json.getBooleanValue();
        }
        return null;
    }

    private static @Nullable Object constant(Class<?> type, String name) {
        if (type.isEnum()) {
            for (Object constant : type.getEnumConstants()) {
                if (((Enum<?>) constant).name().equals(name)) {
                    return constant;
                }
            }
        }
        return null;
    }

    private List<@Nullable Object> list(Type element) throws IOException {
        List<@Nullable Object> list = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
            list.add(value(element));
        }
        return list;
    }

    private Map<String, @Nullable Object> map(Type element) throws IOException {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            map.put(name, value(element));
        }
        return map;
    }

    /** A field that we do not know is from a later version, and one that is missing from an earlier one. */
    private @Nullable Object record(Class<?> type) throws IOException {
        RecordShape shape = type.isRecord() ? RecordShape.of(type) : null;
        if (shape == null || !shape.readsPlainly()) {
            return null;
        }
        @Nullable Object[] components = shape.defaults();
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            int index = shape.names().indexOf(name);
            if (index < 0) {
                json.skipChildren();
            } else if (json.currentToken() != JsonToken.VALUE_NULL) {
                components[index] = value(shape.typeOf(index));
            }
        }
        try {
            return shape.construct(components);
        } catch (ReflectiveOperationException e) {
            throw new JsonParseException(json, "this is no " + type.getSimpleName(), e);
        }
    }
}
