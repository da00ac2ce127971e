package io.xrtc.server.cli.print;

import io.xrtc.server.log.Printable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Rows in aligned columns. Numbers stand to the right, and every cell is made safe for a terminal. */
public final class TextTable {
    static final String NOTHING = "-";

    private final List<List<Color.ColoredText>> rows = new ArrayList<>();
    private final boolean[] numeric;
    private final int[] widths;

    public TextTable(String... headings) {
        numeric = new boolean[headings.length];
        widths = new int[headings.length];
        add(Arrays.stream(headings).map(Color.HEADING::on).toArray());
    }

    /** Adds a row, in which null stands for nothing. */
    public void add(@Nullable Object... cells) {
        List<Color.ColoredText> row = new ArrayList<>(cells.length);
        for (int i = 0; i < cells.length; i++) {
            Object cell = Objects.requireNonNullElse(cells[i], NOTHING);
            Color.ColoredText colored =
                    cell instanceof Color.ColoredText given ? given : Color.PLAIN.on(cell.toString());
            row.add(colored.color().on(Printable.of(colored.text())));
            numeric[i] |= cell instanceof Number;
            widths[i] = Math.max(widths[i], row.get(i).text().length());
        }
        rows.add(row);
    }

    /** Prints the rows so far and forgets them. Later rows keep the columns, unless they need wider ones. */
    public void flush(PrintWriter out) {
        print(out, "");
        rows.clear();
    }

    public void print(PrintWriter out, String indent) {
        for (List<Color.ColoredText> row : rows) {
            var line = new StringBuilder(indent);
            for (int i = 0; i < row.size(); i++) {
                String padding = " ".repeat(widths[i] - row.get(i).text().length());
                String text = row.get(i).color().paint(out, row.get(i).text());
                line.append(numeric[i] ? padding + text : text + padding).append("  ");
            }
            out.println(line.toString().stripTrailing());
        }
    }
}
