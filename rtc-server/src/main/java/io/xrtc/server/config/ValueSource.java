package io.xrtc.server.config;

import org.jspecify.annotations.Nullable;

/**
 * Where a neighbor's value or rule stands in the file.
 *
 * @param group the name of the group that has it, or null if the neighbor itself does
 */
public record ValueSource(int line, @Nullable String group) {
    @Override
    public String toString() {
        return (group == null ? "" : "group " + group + ", ") + "line " + line;
    }
}
