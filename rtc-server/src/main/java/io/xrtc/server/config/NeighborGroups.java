package io.xrtc.server.config;

import static java.util.stream.Collectors.joining;

import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.wire.NlriLayout;
import java.util.LinkedHashMap;
import java.util.Map;
import org.tomlj.Toml;
import org.tomlj.TomlTable;

/**
 * The {@code [[group]]} tables. A group has no parser of its own: {@link NeighborParser} reads a neighbor's table, which
 * falls back on its group's.
 */
final class NeighborGroups {
    private static final String GROUP = "group";

    private final Map<String, ConfigTable> byName = new LinkedHashMap<>();

    /** Checks each group by itself, so that a value is checked even if no neighbor takes it. */
    NeighborGroups(ConfigTable top, NeighborParser parser, long asn, CodePoints codePoints) {
        for (ConfigTable group : top.tables(GROUP)) {
            add(group);
            if (group.has(GROUP)) {
                throw group.error(GROUP, "a group cannot be in a group; copy the keys that it needs");
            }
            parser.read(group.asNeighbor(placeholders(group, asn, codePoints)));
            group.rejectUnknownKeys();
        }
    }

    /** Returns a neighbor's table together with that of the group that it names, if any. */
    ConfigTable resolve(ConfigTable neighbor) {
        return neighbor.get(GROUP).map(name -> neighbor.inGroup(find(name))).orElse(neighbor);
    }

    private void add(ConfigTable group) {
        ConfigValue name = group.require("name", "\"pe\"");
        if (name.text().isBlank()) {
            throw name.error("a group needs a name, such as \"pe\"");
        }
        ConfigTable earlier = byName.put(name.word(), group);
        if (earlier != null) {
            throw name.error(
                    "group \"" + name.text() + "\" is at line " + earlier.line() + " already; rename one of them");
        }
    }

    private ConfigTable find(ConfigValue name) {
        String typed = name.text();
        ConfigTable group = byName.get(name.word());
        if (group == null) {
            String hint = byName.isEmpty()
                    ? "add a [[group]] with name = \"" + typed + "\""
                    : Spelling.hint(name.word(), byName.keySet());
            throw name.error("unknown group \"" + typed + "\"; " + hint);
        }
        return group;
    }

    /** Returns values for the keys that a group may leave to its neighbors, such that none conflicts with the group. */
    private static TomlTable placeholders(ConfigTable group, long asn, CodePoints codePoints) {
        ConfigTable keys = group.asNeighbor(Toml.parse(""));
        boolean ipv6 = keys.get("local-address")
                .map(local -> local.parsed(Addresses::parse).getAddress().length > Integer.BYTES)
                .orElse(false);
        String families = FamilyNames.names(NlriLayout.families(), codePoints).stream()
                .collect(joining("', '", "['rtc', '", "']"));
        return Toml.parse(String.join(
                "\n",
                ipv6 ? "address = '2001:db8::1'" : "address = '192.0.2.1'",
                "asn = " + asn,
                "route-reflector-client = " + keys.flag("accept-own", false),
                "families = " + families));
    }
}
