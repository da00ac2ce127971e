package io.xrtc.server.decode.hex;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the blocks of a dump whose lines start with offsets. Lines of prose between them are passed over. */
final class OffsetDump {
    /** A star stands for any number of lines. */
    private static final int MAX_OCTETS = 16 << 20;

    private static final int MIN_FULL_ROW = 8;
    private static final Pattern FIRST_OF_JOINED = Pattern.compile("\\s*(?:0x)?(0{4,8})(:?) +(\\S+) .*\\s*");

    private final List<DumpBlock> blocks = new ArrayList<>();
    private final DumpRow model;
    private boolean reassembled;

    private OffsetDump(DumpRow model) {
        this.model = model;
    }

    /**
     * Returns no blocks if the text is no such dump.
     *
     * @param plain whether the text also reads as plain hex, in which case its very first line must show an offset
     */
    static List<HexBlock> read(String text, boolean plain) {
        List<String> lines = lines(text);
        DumpRow previous = null;
        for (int i = 0; i < lines.size(); i++) {
            DumpRow row = DumpRow.of(i + 1, lines.get(i)).orElse(null);
            if (row != null && previous != null && continues(previous, row)) {
                return new OffsetDump(previous).read(lines, previous.number() - 1);
            }
            if (row != null && startsDump(row) && !(plain && previous != null)) {
                return new OffsetDump(row).read(lines, i);
            }
            if (!lines.get(i).isBlank()) {
                if (plain && (row == null || previous != null)) {
                    break;
                }
                previous = row;
            }
        }
        return List.of();
    }

    /** The shell joins the lines of a dump that is given without quotes. They are parted again before each offset. */
    private static List<String> lines(String text) {
        Matcher joined = FIRST_OF_JOINED.matcher(text);
        if (joined.matches()) {
            String colon = joined.group(2);
            int digits = joined.group(1).length();
            boolean toldFromData = !colon.isEmpty() || digits != joined.group(3).length();
            List<String> lines =
                    List.of(text.strip().split(" (?=(?:0x)?\\p{XDigit}{" + digits + "}" + colon + "(?: |$))", -1));
            Optional<DumpRow> first = DumpRow.of(1, lines.get(0));
            if (toldFromData
                    && first.filter(row -> row.columns(false).octets().length >= MIN_FULL_ROW)
                            .isPresent()) {
                return lines;
            }
        }
        return text.lines().toList();
    }

    /** A group of zeros starts plain hex too, so more must show that it is an offset. */
    private static boolean startsDump(DumpRow row) {
        if (!row.isAtZero() || row.body().isBlank()) {
            return false;
        }
        DumpColumns columns = row.columns(false);
        return row.marked()
                || row.offset().length() % 2 != 0
                || (columns.isReadable() && (columns.restIsText() || Messages.startsWithMarker(columns.octets(), 0)))
                || (row.body().startsWith("  ") && standsOut(row));
    }

    private static boolean continues(DumpRow row, DumpRow next) {
        int octets = row.columns(false).octets().length;
        boolean isEnd = row.isOfOd() && next.body().isBlank();
        return next.looksLike(row)
                && (octets >= MIN_FULL_ROW || isEnd)
                && standsOut(row)
                && DumpBlock.RADIXES.stream().anyMatch(radix -> next.position(radix) - row.position(radix) == octets);
    }

    private static boolean standsOut(DumpRow row) {
        return row.marked()
                || row.isOfOd()
                || row.offset().length() != 2 * row.columns(false).wordSize();
    }

    private List<HexBlock> read(List<String> lines, int first) {
        for (int i = first; i < lines.size(); i++) {
            String line = lines.get(i);
            if (line.strip().equals("*") && !blocks.isEmpty()) {
                blocks.get(blocks.size() - 1).repeat();
            } else if (line.startsWith("Reassembled TCP")) {
                reassembled = true;
            } else {
                DumpRow.of(i + 1, line).filter(model::looksLike).ifPresent(this::add);
            }
        }
        List<HexBlock> read = new ArrayList<>();
        int room = MAX_OCTETS;
        for (DumpBlock block : blocks) {
            read.add(block.read(room));
            room -= read.get(read.size() - 1).octets().length;
        }
        return read;
    }

    private void add(DumpRow row) {
        // tshark -V prints bit fields, which look like rows with the groups of another width.
        if (standsOut(model) && !standsOut(row)) {
            return;
        }
        DumpBlock block = row.isAtZero() ? null : blockOf(row);
        if (block == null) {
            block = new DumpBlock(row, reassembled);
            blocks.add(block);
            reassembled = false;
        }
        block.add(row);
    }

    /** The two directions of a stream take turns. Otherwise an indent means nothing: a paste often loses the first. */
    private @Nullable DumpBlock blockOf(DumpRow row) {
        int last = blocks.size() - 1;
        if (last > 0
                && blocks.get(last).indent() != row.indent()
                && blocks.get(last - 1).indent() == row.indent()) {
            return blocks.get(last - 1);
        }
        return last < 0 ? null : blocks.get(last);
    }
}
