package io.xrtc.server.query;

import io.xrtc.core.community.Community;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The targets that are one slip of the finger away from another. */
final class TargetTypos {
    /** An L marks the four-octet type of a small AS, which PEs of some makes choose by themselves. */
    private static final List<String> KEYS = List.of("0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "L");

    /** Where more than so many similar targets are in use, they are numbered in a row. */
    private static final int FEW = 3;

    private TargetTypos() {}

    /**
     * Tells whether an import that no other peer exports looks like a slip. A peer that exports the same target may
     * have mistyped both, or be a VPN's only site; among targets in a row, that is the likelier.
     */
    static boolean isLikelySlip(boolean exportedByImporter, int similarInUse) {
        return !exportedByImporter || similarInUse <= FEW;
    }

    /** Returns the texts with one digit added, dropped, changed, or swapped with the next. Not all are targets. */
    static Set<String> texts(Community target) {
        String text = target.toString();
        Set<String> typos = new HashSet<>();
        for (int at = text.indexOf(':') + 1; at <= text.length(); at++) {
            String head = text.substring(0, at);
            boolean onDigit = at < text.length() && KEYS.contains(text.substring(at, at + 1));
            for (String key : KEYS) {
                typos.add(head + key + text.substring(at));
                if (onDigit) {
                    typos.add(head + key + text.substring(at + 1));
                }
            }
            if (onDigit) {
                typos.add(head + text.substring(at + 1));
            }
            if (onDigit && at + 1 < text.length()) {
                typos.add(head + text.charAt(at + 1) + text.charAt(at) + text.substring(at + 2));
            }
        }
        typos.remove(text);
        return typos;
    }

    /** Tells whether two targets end in different numbers of one digit, which are no more alike than any others. */
    static boolean differInOnlyDigit(String one, String other) {
        return one.matches(".*:\\d") && other.matches(".*:\\d") && !other.endsWith(one.substring(one.length() - 1));
    }

    static Set<Community> of(Community target) {
        return texts(target).stream().flatMap(text -> read(text).stream()).collect(Collectors.toSet());
    }

    private static Optional<Community> read(String text) {
        try {
            return Optional.of(Community.parse(text))
                    .filter(community -> community.toString().equals(text));
        } catch (IllegalArgumentException noTarget) {
            return Optional.empty();
        }
    }
}
