package io.xrtc.server.decode;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.xrtc.server.log.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Prints items as they are found: as text, or as one JSON array with an item on each line. */
public final class ItemPrinter implements AutoCloseable {
    private static final List<String> HEADING = List.of("type", "time", "from", "to");
    private static final int NAME_WIDTH = 22;
    /** Asking whether the reader has gone flushes the writer, so it is not done for each item. */
    private static final int ITEMS_PER_CHECK = 256;

    private final PrintWriter out;
    private final boolean json;
    private final ObjectWriter jsonWriter = JsonMapper.builder()
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .build()
            .writer();
    private long items;
    private long damaged;

    public ItemPrinter(PrintWriter out, boolean json) {
        this.out = out;
        this.json = json;
    }

    /** Returns how many items were printed. */
    public long items() {
        return items;
    }

    /** Returns how many of them have an error. */
    public long damaged() {
        return damaged;
    }

    void print(DecodedItem item) {
        if (json) {
            out.print((items == 0 ? "[\n" : ",\n") + toJson(item));
        } else {
            printText(item);
        }
        damaged += item.isDamaged() ? 1 : 0;
        if (++items % ITEMS_PER_CHECK == 0 && out.checkError()) {
            throw new UncheckedIOException("the output was closed", new IOException());
        }
    }

    @Override
    public void close() {
        if (json) {
            out.println(items == 0 ? "[]" : "\n]");
        }
        out.flush();
    }

    private String toJson(DecodedItem item) {
        try {
            return jsonWriter.writeValueAsString(item);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void printText(DecodedItem item) {
        Map<String, Object> fields = new LinkedHashMap<>(item.fields());
        StringJoiner heading = new StringJoiner(" ");
        for (String name : HEADING) {
            if (fields.containsKey(name)) {
                heading.add((name.equals("to") ? "> " : "") + fields.remove(name));
            }
        }
        out.println(heading);
        printFields(fields, "  ");
    }

    private void printFields(Map<String, Object> fields, String indent) {
        fields.forEach((name, value) -> {
            String label = name;
            for (Object each : value instanceof List<?> list ? list : List.of(value)) {
                if (each instanceof DecodedItem nested) {
                    out.println(indent + name);
                    printFields(nested.fields(), indent + "  ");
                } else {
                    String padding = " ".repeat(Math.max(1, NAME_WIDTH - label.length()));
                    out.println(
                            indent + label + padding + (each.equals("") ? "(empty)" : Printable.of(each.toString())));
                    label = "";
                }
            }
        });
    }
}
