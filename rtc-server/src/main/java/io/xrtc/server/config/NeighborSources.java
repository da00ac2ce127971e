package io.xrtc.server.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Where the values of a neighbor in a group come from. It is no part of {@link NeighborConfig}, since a value that moves
 * to another line changes nothing for a reload.
 *
 * @param byKey one source for each key that is given, or one for each rule under it
 * @param flagsAndNumbers the values of those keys that have such a value
 */
public record NeighborSources(String group, Map<String, List<ValueSource>> byKey, Map<String, Object> flagsAndNumbers) {
    /** Returns nothing for a neighbor without a group. */
    static Optional<NeighborSources> of(ConfigTable neighbor) {
        return neighbor.groupName().map(group -> {
            var byKey = new LinkedHashMap<String, List<ValueSource>>();
            var flagsAndNumbers = new LinkedHashMap<String, Object>();
            for (String key : neighbor.keys()) {
                byKey.put(key, neighbor.sources(key));
                neighbor.get(key)
                        .map(ConfigValue::raw)
                        .filter(value -> value instanceof Boolean || value instanceof Long)
                        .ifPresent(value -> flagsAndNumbers.put(key, value));
            }
            return new NeighborSources(group, byKey, flagsAndNumbers);
        });
    }

    /** Adds the sources to a summary, and the keys that it shows only through another, as {@code relation} does. */
    void addTo(Map<String, Object> summary) {
        summary.put("group", group);
        flagsAndNumbers.forEach(summary::putIfAbsent);
        summary.put(ConfigSummary.SOURCES, byKey);
    }
}
