package io.xrtc.server.policy;

import io.xrtc.server.policy.AsPathPattern.AsRange;
import io.xrtc.server.policy.AsPathPattern.PathTerm;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the text of an {@link AsPathPattern}. A count becomes that many terms. */
final class AsPathParser {
    private static final Pattern TERM =
            Pattern.compile("\\G\\s*+(?:\\[(?<not>\\^)?(?<list>[^\\]]++)]|(?<one>[\\d.-]++))"
                    + "(?:(?<sign>[*+?])|\\{(?<min>\\d{1,4})(?<comma>,(?<max>\\d{1,4})?)?})?(?=\\s|$)");
    private static final Pattern ASN = Pattern.compile("(?:(\\d{1,5})\\.)?(\\d{1,10})");
    private static final int UNBOUNDED = -1;

    private final String text;
    private final List<PathTerm> terms = new ArrayList<>();

    AsPathParser(String text) {
        this.text = text.strip();
    }

    AsPathPattern pattern() {
        Matcher term = TERM.matcher(text);
        for (int end = 0; end < text.length(); end = term.end()) {
            if (!term.find()) {
                throw unreadable(text.substring(end).strip());
            }
            add(term);
        }
        return new AsPathPattern(terms);
    }

    private void add(Matcher term) {
        List<AsRange> ranges = ranges(term.group("one") == null ? term.group("list") : term.group("one"));
        boolean negated = term.group("not") != null;
        int min = least(term);
        int max = most(term, min);
        if (max != UNBOUNDED && max < Math.max(min, 1)) {
            throw error("a count such as {2,5} ends at 1 or more, and no lower than it starts");
        }
        int copies = max == UNBOUNDED ? Math.max(min, 1) : max;
        if (terms.size() + copies > AsPathPattern.MAX_TERMS) {
            throw error(
                    "it has more than " + AsPathPattern.MAX_TERMS + " terms, with its counts written out; shorten it");
        }
        for (int copy = 1; copy <= copies; copy++) {
            terms.add(new PathTerm(ranges, negated, copy > min, copy == copies && max == UNBOUNDED));
        }
    }

    private static int least(Matcher term) {
        if (term.group("min") != null) {
            return Integer.parseInt(term.group("min"));
        }
        return term.group("sign") == null || term.group("sign").equals("+") ? 1 : 0;
    }

    private static int most(Matcher term, int least) {
        if (term.group("sign") != null) {
            return term.group("sign").equals("?") ? 1 : UNBOUNDED;
        }
        if (term.group("comma") == null) {
            return least;
        }
        return term.group("max") == null ? UNBOUNDED : Integer.parseInt(term.group("max"));
    }

    private List<AsRange> ranges(String list) {
        return Stream.of(list.strip().split("[\\s,]+", -1)).map(this::range).toList();
    }

    private AsRange range(String item) {
        if (item.equals(".")) {
            return AsRange.ANY;
        }
        if (item.equals("0-9")) {
            throw error("a term stands for an AS, not for a digit; write \".\" for any AS, in place of [0-9]+");
        }
        String[] ends = item.split("-", 2);
        var range = new AsRange(asn(ends[0], item), asn(ends[ends.length - 1], item));
        if (range.first() > range.last()) {
            throw error("a range starts with its lower AS; write " + range.last() + "-" + range.first());
        }
        return range;
    }

    /** RFC 5396. */
    private long asn(String number, String item) {
        Matcher parts = ASN.matcher(number);
        if (!parts.matches()) {
            throw unreadable(item);
        }
        boolean dotted = parts.group(1) != null;
        long low = Long.parseLong(parts.group(2));
        long asn = dotted ? (Long.parseLong(parts.group(1)) << 16) + low : low;
        if (asn > AsPathPattern.MAX_ASN || (dotted && low > 0xFFFF)) {
            throw error("an AS number is at most " + AsPathPattern.MAX_ASN + ", or 65535.65535, not " + number);
        }
        return asn;
    }

    private IllegalArgumentException unreadable(String part) {
        return error("cannot read \"" + part + "\". A pattern covers the whole path, with spaces between its terms;"
                + " write \"64500 .*\" for the first AS, \".* 64500\" for the origin, \".* 64500 .*\" for anywhere,"
                + " or \"\" for an empty path");
    }

    private IllegalArgumentException error(String problem) {
        return new IllegalArgumentException("AS path pattern \"" + text + "\": " + problem);
    }
}
