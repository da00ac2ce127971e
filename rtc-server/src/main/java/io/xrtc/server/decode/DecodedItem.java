package io.xrtc.server.decode;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One thing that was found, as named fields in order. A value is plain, a record, an item, or a list of those. */
final class DecodedItem {
    private final Map<String, Object> fields = new LinkedHashMap<>();
    private final Map<String, List<Object>> lists = new LinkedHashMap<>();

    static DecodedItem ofType(String type) {
        return new DecodedItem().put("type", type);
    }

    DecodedItem put(String name, Object value) {
        fields.put(name, value);
        return this;
    }

    DecodedItem putAll(DecodedItem other) {
        fields.putAll(other.fields);
        return this;
    }

    /** Appends to a field that is a list. */
    DecodedItem add(String name, Object value) {
        List<Object> list = lists.computeIfAbsent(name, absent -> new ArrayList<>());
        list.add(value);
        return put(name, list);
    }

    DecodedItem error(String message) {
        return add("errors", message);
    }

    /** Runs a step that fills in fields. If its octets are bad, what it has read stays, and an error is added. */
    DecodedItem attempt(Runnable step) {
        try {
            step.run();
        } catch (IllegalArgumentException e) {
            error(String.valueOf(e.getMessage()));
        }
        return this;
    }

    boolean isDamaged() {
        return fields.containsKey("errors") || fields.values().stream().anyMatch(DecodedItem::holdsDamage);
    }

    @JsonValue
    Map<String, Object> fields() {
        return fields;
    }

    private static boolean holdsDamage(Object value) {
        return value instanceof List<?> list
                ? list.stream().anyMatch(DecodedItem::holdsDamage)
                : value instanceof DecodedItem item && item.isDamaged();
    }
}
