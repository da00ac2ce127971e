package io.xrtc.bgp.wire;

/** A count with its noun, for messages. */
public final class Plural {
    private Plural() {}

    /** Takes a noun whose plural ends in s or ies, and returns {@code 1 route} or {@code 2 entries}. */
    public static String of(long count, String noun) {
        if (count == 1) {
            return "1 " + noun;
        }
        return count + " " + (noun.endsWith("y") ? noun.substring(0, noun.length() - 1) + "ies" : noun + "s");
    }
}
