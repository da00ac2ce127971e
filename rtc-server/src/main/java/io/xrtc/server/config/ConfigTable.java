package io.xrtc.server.config;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** One table of the file. That of a neighbor may fall back on that of a group for the keys that it lacks. */
final class ConfigTable {
    private static final String NAME = "name";
    private static final int NO_LINE = 0;

    private final ConfigDocument document;
    private final String section;
    private final TomlTable values;
    private final int line;
    private final Set<String> known;
    private final @Nullable ConfigTable fallback;

    ConfigTable(ConfigDocument document, String section, TomlTable values, int line, Set<String> known) {
        this(document, section, values, line, known, null);
    }

    private ConfigTable(
            ConfigDocument document,
            String section,
            TomlTable values,
            int line,
            Set<String> known,
            @Nullable ConfigTable fallback) {
        this.document = document;
        this.section = section;
        this.values = values;
        this.line = line;
        this.known = known;
        this.fallback = fallback;
    }

    /** Returns this neighbor's table with a group's beneath it. */
    ConfigTable inGroup(ConfigTable group) {
        return new ConfigTable(document, section, values, line, known, group);
    }

    /** Returns this group's table as that of a neighbor, with values that are not in the file beneath it. */
    ConfigTable asNeighbor(TomlTable placeholders) {
        Set<String> keys = document.keysOf(ConfigDocument.NEIGHBOR);
        var beneath = new ConfigTable(document, section, placeholders, NO_LINE, keys);
        return new ConfigTable(document, section, values, line, keys, beneath);
    }

    Optional<String> groupName() {
        return Optional.ofNullable(fallback).flatMap(group -> group.own(NAME)).map(ConfigValue::text);
    }

    /** Returns the keys that are given, here or in the group. */
    Set<String> keys() {
        var keys = new LinkedHashSet<>(values.keySet());
        if (fallback != null) {
            fallback.values.keySet().stream().filter(key -> !key.equals(NAME)).forEach(keys::add);
        }
        return keys;
    }

    /** Returns where a key's value stands, or each of its {@code [[table]]}s. */
    List<ValueSource> sources(String key) {
        var sources = new ArrayList<ValueSource>();
        for (ConfigTable owner : ownersOfTables(key)) {
            ConfigValue value = owner.own(key).orElseThrow();
            String group = owner.equals(this) ? null : groupName().orElse(null);
            if (value.items().stream().noneMatch(item -> item.raw() instanceof TomlTable)) {
                sources.add(new ValueSource(value.line(), group));
                break;
            }
            value.items().forEach(item -> sources.add(new ValueSource(item.line(), group)));
        }
        return sources;
    }

    /** Tells whether this table itself has a key, which does not make the key known. */
    boolean has(String key) {
        return values.contains(List.of(key));
    }

    int line() {
        return line;
    }

    Optional<ConfigValue> get(String key) {
        known.add(key);
        return ownerOf(key).own(key);
    }

    private ConfigTable ownerOf(String key) {
        return fallback != null && !has(key) && fallback.has(key) ? fallback : this;
    }

    private Optional<ConfigValue> own(String key) {
        Object value = values.get(List.of(key));
        TomlPosition position = values.inputPositionOf(List.of(key));
        if (value == null || position == null) {
            return Optional.empty();
        }
        // To TOML the AS 1.10 is a fraction, and the same as 1.1.
        Object typed = value instanceof Double ? document.bareValue(position).orElse(value.toString()) : value;
        return Optional.of(new ConfigValue(document, key, typed, document.lineOf(position)));
    }

    /** Returns the value of a key that has no default. The example shows how to give it. */
    ConfigValue require(String key, String example) {
        return get(key).orElseThrow(() -> values.keySet().stream()
                .filter(other -> !known.contains(other))
                .filter(other -> Spelling.nearest(other, List.of(key)).isPresent())
                .findFirst()
                .map(this::unknown)
                .orElseGet(() -> document.error(
                        line,
                        (section.isEmpty() ? "the top of the file" : section) + " needs a line such as " + key + " = "
                                + example)));
    }

    boolean flag(String key, boolean defaultValue) {
        return get(key).map(ConfigValue::flag).orElse(defaultValue);
    }

    int number(String key, int min, int max, int defaultValue) {
        return get(key).map(value -> (int) value.number(min, max)).orElse(defaultValue);
    }

    /** Returns a {@code [table]}, which is empty if the file has none. */
    ConfigTable table(String key) {
        String name = "[" + ownerOf(key).path(key) + "]";
        Optional<ConfigValue> value = get(key);
        if (value.isEmpty()) {
            return document.open(name, Toml.parse(""), line);
        }
        if (value.get().raw() instanceof TomlTable table) {
            return document.open(name, table, value.get().line());
        }
        throw value.get().error(key + " is one table; start it with " + name);
    }

    /** Returns each {@code [[table]]} of a name: this table's own, and then its group's. */
    List<ConfigTable> tables(String key) {
        known.add(key);
        return ownersOfTables(key).stream()
                .flatMap(owner -> owner.ownTables(key).stream())
                .toList();
    }

    /** An empty list is how a neighbor declines its group's tables. */
    private List<ConfigTable> ownersOfTables(String key) {
        boolean declines = values.get(List.of(key)) instanceof TomlArray list && list.isEmpty();
        return Stream.concat(Stream.of(this), Stream.ofNullable(declines ? null : fallback))
                .filter(table -> table.has(key))
                .toList();
    }

    private List<ConfigTable> ownTables(String key) {
        String name = "[[" + path(key) + "]]";
        var tables = new ArrayList<ConfigTable>();
        own(key).ifPresent(value -> {
            for (ConfigValue item : value.items()) {
                if (!(value.raw() instanceof TomlArray && item.raw() instanceof TomlTable table)) {
                    throw item.error("start each " + key + " with " + name + ", in double brackets");
                }
                tables.add(document.open(name, table, item.line()));
            }
        });
        return tables;
    }

    boolean isEmpty() {
        return values.isEmpty();
    }

    /** Returns an error at the key's line, or at the table's if the key is not there. */
    ConfigException error(String key, String problem) {
        ConfigTable owner = ownerOf(key);
        TomlPosition position = owner.values.inputPositionOf(List.of(key));
        if (position == null || owner.line == NO_LINE) {
            return document.error(line, problem);
        }
        return document.error(
                document.lineOf(position),
                owner.equals(this) ? problem : problem + " (for the neighbor at line " + line + ")");
    }

    /** Returns the warnings of the whole file so far. */
    List<String> warnings() {
        return document.warnings();
    }

    /** Builds a value whose constructor has checks of its own, and reports their failure at the key's line. */
    <T> T build(String key, Supplier<T> constructor) {
        try {
            return constructor.get();
        } catch (IllegalArgumentException e) {
            throw error(key, String.valueOf(e.getMessage()));
        }
    }

    void rejectUnknownKeys() {
        Set<String> allowed = allowedKeys();
        for (String key : values.keySet()) {
            if (!allowed.contains(key)) {
                throw unknown(key);
            }
        }
    }

    /** A group takes the keys of a neighbor beside its own. */
    private Set<String> allowedKeys() {
        if (!section.equals(ConfigDocument.GROUP)) {
            return known;
        }
        var keys = new TreeSet<>(known);
        keys.addAll(document.keysOf(ConfigDocument.NEIGHBOR));
        return keys;
    }

    private ConfigException unknown(String key) {
        String hint = document.sectionWith(key)
                .map(home -> home.isEmpty() ? "it belongs at the top, above the first table" : "it belongs in " + home)
                .or(() -> Spelling.nearest(key, allowedKeys()).map(Spelling::didYouMean))
                .orElse("docs/configuration.md lists the keys");
        return error(key, "unknown key \"" + key + "\"" + (section.isEmpty() ? "" : " in " + section) + "; " + hint);
    }

    private String path(String key) {
        return section.isEmpty() ? key : section.replaceAll("[\\[\\]]", "") + "." + key;
    }
}
