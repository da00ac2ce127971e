package io.xrtc.server.show;

import io.xrtc.server.log.Printable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Rows in aligned columns. Numbers stand to the right, and every cell is made safe for a terminal. */
public final class TextTable {
    private final List<List<String>> rows = new ArrayList<>();
    private final boolean[] numeric;
    private final int[] widths;

    public TextTable(String... headings) {
        numeric = new boolean[headings.length];
        widths = new int[headings.length];
        add((Object[]) headings);
    }

    public void add(Object... cells) {
        List<String> row =
                Arrays.stream(cells).map(cell -> Printable.of(cell.toString())).toList();
        for (int i = 0; i < cells.length; i++) {
            numeric[i] |= cells[i] instanceof Number;
            widths[i] = Math.max(widths[i], row.get(i).length());
        }
        rows.add(row);
    }

    public void print(PrintWriter out, String indent) {
        for (List<String> row : rows) {
            var line = new StringBuilder(indent);
            for (int i = 0; i < row.size(); i++) {
                String padding = " ".repeat(widths[i] - row.get(i).length());
                line.append(numeric[i] ? padding + row.get(i) : row.get(i) + padding)
                        .append("  ");
            }
            out.println(line.toString().stripTrailing());
        }
    }
}
