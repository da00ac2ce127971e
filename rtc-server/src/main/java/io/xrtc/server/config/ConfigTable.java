package io.xrtc.server.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** One table of the file. */
final class ConfigTable {
    private final ConfigDocument document;
    private final String section;
    private final TomlTable values;
    private final int line;
    private final Set<String> known;

    ConfigTable(ConfigDocument document, String section, TomlTable values, int line, Set<String> known) {
        this.document = document;
        this.section = section;
        this.values = values;
        this.line = line;
        this.known = known;
    }

    int line() {
        return line;
    }

    Optional<ConfigValue> get(String key) {
        known.add(key);
        Object value = values.get(List.of(key));
        TomlPosition position = values.inputPositionOf(List.of(key));
        if (value == null || position == null) {
            return Optional.empty();
        }
        // To TOML the AS 1.10 is a fraction, and the same as 1.1.
        Object typed = value instanceof Double ? document.bareValue(position).orElse(value.toString()) : value;
        return Optional.of(new ConfigValue(document, key, typed, position.line()));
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
        String name = "[" + path(key) + "]";
        Optional<ConfigValue> value = get(key);
        if (value.isEmpty()) {
            return document.open(name, Toml.parse(""), line);
        }
        if (value.get().raw() instanceof TomlTable table) {
            return document.open(name, table, value.get().line());
        }
        throw value.get().error(key + " is one table; start it with " + name);
    }

    /** Returns each {@code [[table]]} of a name. */
    List<ConfigTable> tables(String key) {
        String name = "[[" + path(key) + "]]";
        var tables = new ArrayList<ConfigTable>();
        get(key).ifPresent(value -> {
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
        TomlPosition position = values.inputPositionOf(List.of(key));
        return document.error(position == null ? line : position.line(), problem);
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
        for (String key : values.keySet()) {
            if (!known.contains(key)) {
                throw unknown(key);
            }
        }
    }

    private ConfigException unknown(String key) {
        String hint = document.sectionWith(key)
                .map(home -> home.isEmpty() ? "it belongs at the top, above the first table" : "it belongs in " + home)
                .or(() -> Spelling.nearest(key, known).map(Spelling::didYouMean))
                .orElse("docs/configuration.md lists the keys");
        return error(key, "unknown key \"" + key + "\"" + (section.isEmpty() ? "" : " in " + section) + "; " + hint);
    }

    private String path(String key) {
        return section.isEmpty() ? key : section.replaceAll("[\\[\\]]", "") + "." + key;
    }
}
