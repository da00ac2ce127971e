package io.xrtc.server.decode.hex;

import io.xrtc.bgp.wire.Plural;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** The rows of a dump from one offset zero to the next. Their offsets must account for every octet. */
final class DumpBlock {
    /** Hex; octal, as od has it; and decimal. */
    static final List<Integer> RADIXES = List.of(16, 8, 10);

    private static final int XXD_OFFSET_DIGITS = 8;

    private final DumpRow first;
    private final DumpColumns firstColumns;
    private final boolean reassembled;
    private final List<DumpRow> rows = new ArrayList<>();
    private final List<byte[]> octets = new ArrayList<>();

    /** The rows that a star follows. */
    private final BitSet repeated = new BitSet();

    DumpBlock(DumpRow first, boolean reassembled) {
        this.first = first;
        this.firstColumns = first.columns(false);
        this.reassembled = reassembled;
    }

    int indent() {
        return first.indent();
    }

    void add(DumpRow row) {
        DumpColumns columns = row.columns(firstColumns.restIsText());
        if (!row.body().isBlank() && !columns.isReadable()) {
            throw row.refusal("has " + PlainHex.quote(columns.rest()) + ", which is neither hex nor its text");
        }
        rows.add(row);
        octets.add(columns.octets());
    }

    void repeat() {
        repeated.set(rows.size() - 1);
    }

    HexBlock read(int room) {
        DumpRow last = rows.get(rows.size() - 1);
        if (repeated.get(rows.size() - 1)) {
            throw last.refusal("is followed by a star, and by no offset that says how often it repeats");
        }
        int radix = radix();
        long length = last.position(radix) - first.position(radix) + octets.get(rows.size() - 1).length;
        if (length > room) {
            throw last.refusal("is more than 16 MiB into the input");
        }
        var all = new ByteArrayOutputStream();
        for (int i = 0; i < rows.size(); i++) {
            long copies = repeated.get(i) ? distance(i, radix) / octets.get(i).length : 1;
            for (long copy = 0; copy < copies; copy++) {
                all.writeBytes(octets.get(i));
            }
        }
        return new HexBlock(Arrays.copyOf(inOrder(all.toByteArray()), (int) length), reassembled);
    }

    private int radix() {
        List<Integer> fitting =
                RADIXES.stream().filter(radix -> misfit(radix) == rows.size()).toList();
        if (fitting.isEmpty()) {
            int at = RADIXES.stream().mapToInt(this::misfit).max().orElseThrow();
            throw rows.get(at)
                    .refusal("has the offset " + rows.get(at).offset() + ", which does not follow from the "
                            + Plural.of(octets.get(at - 1).length, "octet")
                            + " of the line before: a line is missing or altered");
        }
        if (fitting.size() > 1 && !repeated.isEmpty() && first.isOfOd()) {
            throw first.refusal("starts offsets that may be octal or hex, so a star has no sure length; dump with -v");
        }
        return fitting.get(0);
    }

    /** Returns the first row that is not where the one before ends, or the number of rows. */
    private int misfit(int radix) {
        for (int i = 0; i + 1 < rows.size(); i++) {
            long distance = distance(i, radix);
            int length = octets.get(i).length;
            boolean fits;
            if (repeated.get(i)) {
                fits = length > 0 && distance > length && distance % length == 0;
            } else if (i + 2 == rows.size() && octets.get(i + 1).length == 0) {
                // An offset alone gives the length. od fills the last word, and hexdump -c the last line.
                fits = distance > 0 && distance <= length && isPadding(octets.get(i), (int) distance);
            } else {
                fits = distance == length;
            }
            if (!fits) {
                return i + 1;
            }
        }
        return rows.size();
    }

    private boolean isPadding(byte[] row, int from) {
        byte[] blanks = new byte[row.length - from];
        Arrays.fill(blanks, (byte) ' ');
        return blanks.length < firstColumns.wordSize()
                || Arrays.equals(row, from, row.length, blanks, 0, blanks.length);
    }

    private long distance(int row, int radix) {
        long from = rows.get(row).position(radix);
        long to = rows.get(row + 1).position(radix);
        return from < 0 || to < 0 ? -1 : to - from;
    }

    /** BGP's headers show the order within a word. Without any, it is the habit of the tool. */
    private byte[] inOrder(byte[] printed) {
        int size = firstColumns.wordSize();
        if (size < 2) {
            return printed;
        }
        byte[] swapped = Words.swapped(printed, size);
        int lead = Messages.evidence(swapped) - Messages.evidence(printed);
        if (lead == 0 && size == 4 && first.marked() && first.offset().length() == XXD_OFFSET_DIGITS) {
            throw first.refusal("may be of xxd -e or of xxd -g4, whose words have opposite orders; use plain xxd");
        }
        return lead > 0 || (lead == 0 && first.isOfOd()) ? swapped : printed;
    }
}
