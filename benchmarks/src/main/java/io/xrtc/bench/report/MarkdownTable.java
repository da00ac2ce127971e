package io.xrtc.bench.report;

import java.util.ArrayList;
import java.util.List;

/** A Markdown table. */
public final class MarkdownTable {
    private final List<String> header;
    private final List<String> rows = new ArrayList<>();

    public MarkdownTable(String... header) {
        this.header = List.of(header);
    }

    /** Adds a row. Cells that it lacks at the end stay empty. */
    public void row(Object... cells) {
        var row = new StringBuilder("|");
        for (int column = 0; column < header.size(); column++) {
            row.append(' ').append(column < cells.length ? cells[column] : "").append(" |");
        }
        rows.add(row.toString());
    }

    /** The table and a blank line, or nothing if it has no rows. */
    @Override
    public String toString() {
        if (rows.isEmpty()) {
            return "";
        }
        return "| " + String.join(" | ", header) + " |\n" + "|---".repeat(header.size()) + "|\n"
                + String.join("\n", rows) + "\n\n";
    }
}
