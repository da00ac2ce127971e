package io.xrtc.server.config;

/**
 * The memory that reading one config may take. A running server that ran out of heap would end every session, so each
 * step is charged before it is taken.
 */
final class ParseAllowance {
    /** The octets, the text, its lines, and the parser's copy. */
    static final int BYTES_PER_CHARACTER = 24;

    /** A token and its nodes in the parse tree. */
    private static final int BYTES_PER_TOKEN = 450;

    /** A string is its quotes and what is between them. */
    private static final int TOKENS_PER_STRING = 3;

    private final String file;
    private final long bytes;
    private long charged;

    ParseAllowance(String file, long bytes) {
        this.file = file;
        this.bytes = bytes;
    }

    /** Charges what the TOML parser takes for one line. */
    void chargeLine(String line) {
        charge((line.length() + 1L) * BYTES_PER_CHARACTER + (long) tokens(line) * BYTES_PER_TOKEN);
    }

    /** Throws {@link ConfigException} once the allowance is spent. */
    void charge(long more) {
        charged += more;
        if (charged > bytes) {
            throw new ConfigException(
                    file,
                    "reading it takes more than the " + HeapShares.text(bytes) + " that the running server can spare;"
                            + " shorten it, as with ranges of addresses and targets, or restart with a larger heap"
                            + " (-Xmx in RTC_JAVA_OPTS)");
        }
    }

    /** Counts roughly: a word, a string, an escape, a sign, and the end of the line with its comment. */
    private static int tokens(String line) {
        int tokens = 1;
        char quote = 0;
        for (int i = 0; i < line.length() && (quote != 0 || line.charAt(i) != '#'); i++) {
            char next = line.charAt(i);
            if (quote == '"' && next == '\\') {
                tokens += 2;
                i++;
            } else if (quote != 0) {
                quote = next == quote ? 0 : quote;
            } else if (next == '"' || next == '\'') {
                tokens += TOKENS_PER_STRING;
                quote = next;
            } else if (next != ' ' && (i == 0 || !isInWord(next) || !isInWord(line.charAt(i - 1)))) {
                tokens++;
            }
        }
        return tokens;
    }

    private static boolean isInWord(char character) {
        return character == '-' || (character < 0x80 && Character.isLetterOrDigit(character));
    }
}
