package io.xrtc.server.config;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The lines of a file that the TOML parser is given. Its time grows with the square of a run of comments and blank lines,
 * to seconds for a thousand, so only the first few of each run are kept.
 */
final class ParsedLines {
    private static final int LONGEST_RUN = 8;
    private static final Pattern LINE_IN_MESSAGE = Pattern.compile("(?<=defined at line )\\d+");

    private final List<String> lines;

    /** The indexes of those that are kept. */
    private final int[] kept;

    ParsedLines(List<String> lines) {
        this.lines = lines;
        IntStream.Builder indexes = IntStream.builder();
        boolean mayBeInString = false;
        for (int index = 0, run = 0; index < lines.size(); index++) {
            String line = lines.get(index);
            // A string of several lines may hold anything, and where it ends is for the parser to tell.
            mayBeInString |= line.contains("\"\"\"") || line.contains("'''");
            run = line.isBlank() || line.stripLeading().startsWith("#") ? run + 1 : 0;
            if (run <= LONGEST_RUN || mayBeInString) {
                indexes.add(index);
            }
        }
        kept = indexes.build().toArray();
    }

    int count() {
        return kept.length;
    }

    /** Returns the text of so many lines from the first on. */
    String text(int count) {
        return IntStream.of(kept).limit(count).mapToObj(lines::get).collect(Collectors.joining("\n", "", "\n"));
    }

    /** Returns the file's number for a line of the text, or for its last. Both count from 1. */
    int inFile(int line) {
        return kept.length == 0 ? 1 : kept[Math.max(1, Math.min(line, kept.length)) - 1] + 1;
    }

    /** Returns a message of the parser with the file's line numbers. */
    String renumbered(String message) {
        return LINE_IN_MESSAGE
                .matcher(message)
                .replaceAll(line -> Integer.toString(inFile(Integer.parseInt(line.group()))));
    }
}
