package io.xrtc.server.decode;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One thing that was found, as named fields in order. A value is plain, a record, an item, or a list of those. */
final class Item {
    private final Map<String, Object> fields = new LinkedHashMap<>();
    private final Map<String, List<Object>> lists = new LinkedHashMap<>();

    static Item ofType(String type) {
        return new Item().put("type", type);
    }

    Item put(String name, Object value) {
        fields.put(name, value);
        return this;
    }

    Item putAll(Item other) {
        fields.putAll(other.fields);
        return this;
    }

    /** Appends to a field that is a list. */
    Item add(String name, Object value) {
        List<Object> list = lists.computeIfAbsent(name, absent -> new ArrayList<>());
        list.add(value);
        return put(name, list);
    }

    Item error(String message) {
        return add("errors", message);
    }

    /** Runs a step that fills in fields. If its octets are bad, what it has read stays, and an error is added. */
    Item attempt(Runnable step) {
        try {
            step.run();
        } catch (IllegalArgumentException e) {
            error(String.valueOf(e.getMessage()));
        }
        return this;
    }

    boolean isDamaged() {
        return fields.containsKey("errors") || fields.values().stream().anyMatch(Item::holdsDamage);
    }

    @JsonValue
    Map<String, Object> fields() {
        return fields;
    }

    private static boolean holdsDamage(Object value) {
        return value instanceof List<?> list
                ? list.stream().anyMatch(Item::holdsDamage)
                : value instanceof Item item && item.isDamaged();
    }
}
