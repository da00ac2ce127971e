package io.xrtc.core.community;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive communities of one size, such as {@code target:65000:100-199}, {@code target:64512-65534:*} or {@code
 * target:65000:*}. Immutable. It prints without a length, so its text means the same in a membership and outside one.
 */
public final class CommunityRange {
    private final List<CommunityPrefix> prefixes;

    CommunityRange(List<CommunityPrefix> prefixes) {
        this.prefixes = List.copyOf(prefixes);
    }

    /** Returns the communities that start with a prefix. */
    public static CommunityRange of(CommunityPrefix prefix) {
        return new CommunityRange(List.of(prefix));
    }

    /**
     * Reads what {@link CommunityPrefix#parse} does, and also an inclusive {@code LOW-HIGH} in the last field or before
     * a {@code *}. A length that is greater than the community's size counts the bits of a membership, as in {@code
     * target:65000:16/92}.
     *
     * @throws IllegalArgumentException with a message for the user; also if bits are set past a length
     */
    public static CommunityRange parse(String text) {
        return CommunityParser.range(text);
    }

    /**
     * Returns ranges whose {@link #prefixes}, one after the other, are the given ones. Neighbors that one range stands
     * for are joined.
     */
    public static List<CommunityRange> join(List<CommunityPrefix> prefixes) {
        List<CommunityRange> ranges = new ArrayList<>();
        int start = 0;
        while (start < prefixes.size()) {
            int end = start + 1;
            while (end < prefixes.size() && isOneRange(prefixes.subList(start, end + 1))) {
                end++;
            }
            ranges.add(new CommunityRange(prefixes.subList(start, end)));
            start = end;
        }
        return ranges;
    }

    private static boolean isOneRange(List<CommunityPrefix> run) {
        CommunityPrefix first = run.get(0);
        return run.stream().allMatch(each -> each.transitivitySuffix().equals(first.transitivitySuffix()))
                && FieldRange.of(run).isPresent();
    }

    /** Returns the size of its communities. */
    public CommunityKind kind() {
        return prefixes.get(0).kind();
    }

    /** Returns the fewest prefixes that cover it exactly, the lowest first. There is at least one. */
    public List<CommunityPrefix> prefixes() {
        return prefixes;
    }

    /** Tells whether one of its prefixes {@linkplain CommunityPrefix#matches matches} the community. */
    public boolean matches(Community community) {
        return prefixes.stream().anyMatch(prefix -> prefix.matches(community));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CommunityRange that && prefixes.equals(that.prefixes);
    }

    @Override
    public int hashCode() {
        return prefixes.hashCode();
    }

    /** Returns the form that {@link #parse} reads back. Only a prefix that ends within an XXC's T bits has a length. */
    @Override
    public String toString() {
        CommunityPrefix first = prefixes.get(0);
        String printed = first.toString();
        if (prefixes.size() == 1 && !printed.contains("/")) {
            return printed;
        }
        return FieldRange.of(prefixes)
                .map(range -> range + first.transitivitySuffix())
                .orElse(printed);
    }
}
