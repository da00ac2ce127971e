package io.xrtc.server.policy;

import static java.util.stream.Collectors.joining;

import io.xrtc.core.path.AsPath;
import java.util.List;

/**
 * A pattern for a whole AS path, the nearest AS first, such as {@code 64500+ .* 64512-65534}. An AS_SET is one hop, which
 * a term matches by any member. Confederation segments are left out.
 *
 * <p>All the ways to match advance together, as the bits of one word. Nothing backtracks, so the time is linear in the
 * length of the path, whatever a neighbor sends.
 */
public record AsPathPattern(List<PathTerm> terms) {
    /** Each term has a bit, and one more stands for the end. */
    static final int MAX_TERMS = Long.SIZE - 1;

    static final long MAX_ASN = 0xFFFF_FFFFL;

    /** Consecutive AS numbers. */
    public record AsRange(long first, long last) {
        static final AsRange ANY = new AsRange(0, MAX_ASN);

        @Override
        public String toString() {
            return equals(ANY) ? "." : first == last ? Long.toString(first) : first + "-" + last;
        }
    }

    /**
     * What one hop may be.
     *
     * @param negated whether it is any AS but those of the ranges
     * @param optional whether the path may lack it
     * @param repeats whether the path may have it more than once
     */
    public record PathTerm(List<AsRange> ranges, boolean negated, boolean optional, boolean repeats) {
        private boolean matches(long asn) {
            for (AsRange range : ranges) {
                if (asn >= range.first && asn <= range.last) {
                    return !negated;
                }
            }
            return negated;
        }

        @Override
        public String toString() {
            String numbers = ranges.stream().map(AsRange::toString).collect(joining(" "));
            String hop = negated ? "[^" + numbers + "]" : ranges.size() > 1 ? "[" + numbers + "]" : numbers;
            return hop + (repeats ? (optional ? "*" : "+") : (optional ? "?" : ""));
        }
    }

    public AsPathPattern {
        terms = List.copyOf(terms);
    }

    /**
     * Reads the form that it prints, and also counts such as {@code {2,5}} and dotted AS numbers.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static AsPathPattern parse(String text) {
        return new AsPathParser(text).pattern();
    }

    boolean matches(AsPath path) {
        long next = pastOptional(1);
        for (AsPath.Segment segment : path.segments()) {
            if (segment.type() == AsPath.Type.SEQUENCE) {
                for (long asn : segment.asns()) {
                    next = advance(next, asn);
                }
            } else if (segment.type() == AsPath.Type.SET) {
                long before = next;
                next = 0;
                for (long asn : segment.asns()) {
                    next |= advance(before, asn);
                }
            }
        }
        return (next & (1L << terms.size())) != 0;
    }

    /** Returns the terms that may come after an AS, given those that might have come in its place. */
    private long advance(long expected, long asn) {
        long next = 0;
        for (long left = expected & ~(1L << terms.size()); left != 0; left &= left - 1) {
            int index = Long.numberOfTrailingZeros(left);
            PathTerm term = terms.get(index);
            if (term.matches(asn)) {
                next |= (term.repeats ? 3L : 2L) << index;
            }
        }
        return pastOptional(next);
    }

    private long pastOptional(long expected) {
        long next = expected;
        for (int index = Long.numberOfTrailingZeros(expected); index < terms.size(); index++) {
            if ((next & (1L << index)) != 0 && terms.get(index).optional) {
                next |= 2L << index;
            }
        }
        return next;
    }

    @Override
    public String toString() {
        return terms.stream().map(PathTerm::toString).collect(joining(" "));
    }
}
