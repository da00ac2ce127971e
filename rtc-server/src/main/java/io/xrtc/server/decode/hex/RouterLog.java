package io.xrtc.server.decode.hex;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.wire.MessageHeader;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the BGP messages in a log. Times and counts look like hex too, so a message starts only at a marker. It goes on
 * in lines of hex alone, or in lines that start as the marker's did and end in groups of the same width.
 */
final class RouterLog {
    /** Where syslog has cut a long message of IOS in two. */
    private static final Pattern CUT =
            Pattern.compile("\\*\\*MSG \\d+ TRUNCATED\\*\\*\\s*+.{0,200}?\\*\\*MSG \\d+ CONTINUATION #\\d+\\*\\*");

    /** A marker, or the part of one that fits in its line. */
    private static final Pattern MARKER =
            Pattern.compile("(?i)(?<![0-9a-z])(?:(?:(?:0x)?ff[\\h:,]*+){16}|(?:ff\\h*+){2,15}$)");

    private static final Pattern GROUP = Pattern.compile("\\G[\\h:,]*+(?:0x)?((?:\\p{XDigit}{2})++)(?![\\w/]|\\.\\w)");
    private static final Pattern ONE_DIGIT = Pattern.compile("\\b0x(?=\\p{XDigit}\\b)");
    private static final Pattern MARKER_AS_TEXT = Pattern.compile("\\h*+[|>]?\\.{4}");
    private static final Pattern CLOSING = Pattern.compile("[\"')\\]]{1,3}$");

    private final List<HexBlock> blocks = new ArrayList<>();
    private final ByteBuf octets = Unpooled.buffer();

    /** The words before the marker in its line. */
    private List<String> prefix = List.of();

    private int width;
    private boolean hasText;

    private RouterLog() {}

    /** Returns a block for each run of messages, or none. */
    static List<HexBlock> read(String text) {
        var log = new RouterLog();
        String whole = CUT.matcher(text).replaceAll("");
        ONE_DIGIT
                .matcher(whole)
                .replaceAll("0x0")
                .lines()
                .filter(line -> !line.isBlank())
                .forEach(log::accept);
        log.endBlock();
        // Plain hex with a slip of the finger is better told where that is.
        boolean damagedHex = MARKER.matcher(text.strip()).lookingAt()
                && log.blocks.size() == 1
                && Messages.end(log.blocks.get(0).octets()) < log.blocks.get(0).octets().length;
        return damagedHex ? List.of() : log.blocks;
    }

    private void accept(String line) {
        byte[] more = octets.writerIndex() == 0
                ? new byte[0]
                : continuation(CLOSING.matcher(line.strip()).replaceFirst(""));
        if (more.length > 0 && !(octets.writerIndex() >= Messages.MARKER && Messages.startsWithMarker(more, 0))) {
            append(more);
            return;
        }
        endBlock();
        Matcher marker = MARKER.matcher(line);
        while (octets.writerIndex() == 0 && marker.find()) {
            int end = start(line, marker.start());
            // A paste that has lost its line ends holds several messages in one line.
            if (MARKER.matcher(line).region(end, line.length()).find()) {
                endBlock();
                marker.region(end, line.length());
            }
        }
    }

    /** Takes the groups from a marker on, and returns where they end. */
    private int start(String line, int at) {
        prefix = words(line.substring(Math.max(0, at - 1000), at));
        width = 0;
        int end = at + 1;
        for (Matcher group = GROUP.matcher(line).region(at, line.length()); group.find(); end = group.end()) {
            if (width > 0
                    && octets.readerIndex() > 0
                    && !octets.isReadable()
                    && !group.group(1).matches("(?i)f+")) {
                break;
            }
            width = width == 0 ? group.group(1).length() : width;
            append(HexFormat.of().parseHex(group.group(1)));
        }
        hasText = MARKER_AS_TEXT.matcher(line).region(end, line.length()).lookingAt();
        return end;
    }

    private byte[] continuation(String line) {
        DumpColumns bare = DumpColumns.inHex(line.replace("0x", "").replace(", ", " "), hasText);
        if (bare.isReadable() && (hasText || bare.rest().isEmpty()) && 2 * bare.wordSize() <= width) {
            return bare.octets();
        }
        List<String> words = words(line);
        boolean isWhole = !octets.isReadable();
        return isWhole
                        || prefix.isEmpty()
                        || words.isEmpty()
                        || !shape(words.get(0)).equals(shape(prefix.get(0)))
                ? new byte[0]
                : afterPrefix(words);
    }

    private byte[] afterPrefix(List<String> words) {
        int from = words.size();
        // A group of zeros before the marker is an offset, and so is what has its place in later lines.
        int least = prefix.get(prefix.size() - 1).matches("0+") ? prefix.size() : 1;
        while (from > least && isGroup(words.get(from - 1), from == words.size())) {
            from--;
        }
        // A number after a word, as in "length 77", is prose.
        String before = words.get(from - 1);
        return Character.isLetter(before.charAt(before.length() - 1))
                        && !prefix.get(prefix.size() - 1).equals(before)
                ? new byte[0]
                : HexFormat.of().parseHex(String.join("", words.subList(from, words.size())));
    }

    private boolean isGroup(String word, boolean last) {
        return word.matches("(?:\\p{XDigit}{2})++") && (last ? word.length() <= width : word.length() == width);
    }

    /** The reader index stays at the end of the last whole message. */
    private void append(byte[] more) {
        octets.writeBytes(more);
        while (MessageHeader.frameUnchecked(octets) > 0) {
            octets.skipBytes(MessageHeader.length(octets));
        }
    }

    private void endBlock() {
        byte[] block = ByteBufUtil.getBytes(octets, 0, octets.writerIndex());
        if (Messages.startsWithMarker(block, 0)) {
            blocks.add(new HexBlock(Messages.withoutPadding(block)));
        }
        octets.clear();
    }

    private static List<String> words(String text) {
        return text.isBlank() ? List.of() : List.of(text.strip().split("\\s+", -1));
    }

    private static String shape(String word) {
        return word.replaceAll("\\d+", "0");
    }
}
