package io.xrtc.server.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A parsed file. It records which keys of each section are read; any other key in the file is unknown. */
final class ConfigDocument {
    static final String NEIGHBOR = "[[neighbor]]";
    static final String GROUP = "[[group]]";

    private static final int BYTES_PER_TABLE = 256;
    private static final int BYTES_PER_ITEM = 100;

    private static final String BYTE_ORDER_MARK = "\uFEFF";
    private static final Pattern BARE_VALUE = Pattern.compile("=\\s*([^\\s\"'\\[{,}#]+)");

    /** The keys that hold a secret, with their likely typos. */
    private static final Pattern SECRET = Pattern.compile("(?i)pas+w|secret|md5|tok+e?n|toekn");

    private final String file;
    private final ParseAllowance allowance;
    private final List<String> lines = new ArrayList<>();
    private final List<ConfigTable> tables = new ArrayList<>();
    private final Map<String, Set<String>> keysBySection = new TreeMap<>();
    private final Map<Integer, Set<String>> warningsByLine = new TreeMap<>();
    private final ParsedLines parsed;
    private final ConfigTable root;

    ConfigDocument(String file, String text, ParseAllowance allowance) {
        this.file = file;
        this.allowance = allowance;
        (text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text).lines().forEach(line -> {
            allowance.chargeLine(line);
            lines.add(line);
        });
        this.parsed = new ParsedLines(lines);
        this.root = open("", parse(), 1);
    }

    ConfigTable root() {
        return root;
    }

    /** Returns the keys that were read, under names such as {@code ""} and {@code [[neighbor]]}. */
    Map<String, Set<String>> keysBySection() {
        return keysBySection;
    }

    ConfigTable open(String section, TomlTable values, int line) {
        allowance.charge(BYTES_PER_TABLE);
        var table = new ConfigTable(this, section, values, line, keysOf(section));
        tables.add(table);
        return table;
    }

    /** Returns the keys of a section that were read so far. A group's rules have the keys of a neighbor's. */
    Set<String> keysOf(String section) {
        return keysBySection.computeIfAbsent(section.replace("[group.", "[neighbor."), any -> new TreeSet<>());
    }

    /** Charges the items of a list. A group's list is read again for each neighbor, and a range makes many items. */
    void chargeItems(int count) {
        allowance.charge((long) count * BYTES_PER_ITEM);
    }

    void rejectUnknownKeys() {
        tables.forEach(ConfigTable::rejectUnknownKeys);
    }

    Optional<String> sectionWith(String key) {
        return keysBySection.entrySet().stream()
                .filter(section -> !section.getKey().equals(GROUP))
                .filter(section -> section.getValue().contains(key))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Returns the unquoted value of the key at a position, as it was typed. */
    Optional<String> bareValue(TomlPosition key) {
        var value = BARE_VALUE.matcher(lines.get(lineOf(key) - 1));
        return value.find(key.column() - 1) ? Optional.of(value.group(1)) : Optional.empty();
    }

    /** Returns the file that the config names. A relative name starts at the config's own directory. */
    Path sibling(String name) {
        return Path.of(file).resolveSibling(name);
    }

    int lineOf(TomlPosition position) {
        return parsed.inFile(position.line());
    }

    ConfigException error(int line, String problem) {
        return new ConfigException(file, line, problem);
    }

    void warn(int line, String warning) {
        warningsByLine
                .computeIfAbsent(line, first -> new LinkedHashSet<>())
                .add(file + ":" + line + ": warning: " + warning);
    }

    /** Returns the warnings so far, in the order of their lines. */
    List<String> warnings() {
        return warningsByLine.values().stream().flatMap(Set::stream).toList();
    }

    private TomlTable parse() {
        TomlParseResult result;
        try {
            result = Toml.parse(parsed.text(parsed.count()));
        } catch (StackOverflowError e) {
            throw new ConfigException(file, "its brackets nest too deeply for a config");
        } catch (RuntimeException parserFault) {
            throw error(lineOfParserFault(), "not valid TOML; check the brackets, braces and commas up to this line");
        }
        if (result.hasErrors()) {
            TomlParseError first = result.errors().get(0);
            throw error(lineOf(first.position()), explain(first));
        }
        return result;
    }

    /** On some broken inline tables the parser throws, with no position. Bisection finds a line that makes it do so. */
    private int lineOfParserFault() {
        int good = 0;
        int bad = parsed.count();
        while (bad - good > 1) {
            int middle = (good + bad) >>> 1;
            try {
                Toml.parse(parsed.text(middle));
                good = middle;
            } catch (RuntimeException again) {
                bad = middle;
            }
        }
        return parsed.inFile(bad);
    }

    private String explain(TomlParseError error) {
        String line = lines.get(lineOf(error.position()) - 1);
        var bare = BARE_VALUE.matcher(line);
        if (SECRET.matcher(line).find()) {
            // The parser's own message may quote the secret.
            return "not valid TOML; give a password or token once, in straight quotes";
        }
        String problem = "not valid TOML: " + parsed.renumbered(String.valueOf(error.getMessage()));
        if (line.matches(".*[\u2018\u2019\u201C\u201D].*")) {
            return "not valid TOML; use straight quotes, not curly ones";
        } else if (line.matches(".*[\u00A0\u200B\uFEFF].*")) {
            return "not valid TOML; remove the invisible character or no-break space from this line";
        } else if (line.strip().startsWith("```")) {
            return "not valid TOML; remove this line, which is Markdown's fence around the text";
        } else if (problem.contains("previously defined") || !bare.find()) {
            return problem;
        } else if (bare.group(1).matches("(?i)true|false|yes|no|on|off")) {
            return problem + "; write true or false, in lower case";
        }
        return bare.group(1).matches("\\d+") ? problem : problem + "; text goes in quotes: \"" + bare.group(1) + "\"";
    }
}
