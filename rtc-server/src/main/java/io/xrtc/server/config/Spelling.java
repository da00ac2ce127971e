package io.xrtc.server.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds what a mistyped word was meant to be. */
public final class Spelling {
    private static final int LONGEST_WORD = 200;

    private Spelling() {}

    /** Returns {@code did you mean "x"?} if a known word is near, and else lists them all. */
    public static String hint(String word, Collection<String> known) {
        return nearest(word, known).map(Spelling::didYouMean).orElseGet(() -> "use one of " + String.join(", ", known));
    }

    public static String didYouMean(String word) {
        return "did you mean \"" + word + "\"?";
    }

    /** Returns the known word that the fewest edits lead to, unless they change more than a third of it. */
    public static Optional<String> nearest(String word, Collection<String> known) {
        String typed = word.substring(0, Math.min(word.length(), LONGEST_WORD)).toLowerCase(Locale.ROOT);
        return known.stream()
                .filter(each -> distance(typed, each) <= Math.max(1, each.length() / 3))
                .min(Comparator.comparingInt(each -> distance(typed, each)));
    }

    /** Counts insertions, deletions, changes and swaps of adjacent letters. */
    private static int distance(String a, String b) {
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int change = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(change, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
