package io.xrtc.core.community;

import io.xrtc.trie.Prefix;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * The communities of one type that agree in their first fields, and whose next field is {@code LOW-HIGH}.
 *
 * @param leading the values of the fields before that one
 */
record FieldRange(CommunityLayout layout, List<BigInteger> leading, BigInteger low, BigInteger high) {
    /** Reads the tokens from the one with the hyphen on. */
    static FieldRange parse(CommunityLayout layout, List<BigInteger> leading, List<String> tokens) {
        CommunityField field = layout.fields().get(leading.size());
        String[] ends = tokens.get(0).split("-", 2);
        var range = new FieldRange(layout, leading, field.value(ends[0]), field.value(ends[1]));
        if (range.low.compareTo(range.high) > 0) {
            throw new IllegalArgumentException(
                    "a range is LOW-HIGH with both ends in full, but " + ends[0] + " is above " + ends[1]);
        }
        if (!tokens.subList(1, tokens.size()).equals(range.isLastField() ? List.of() : List.of("*"))) {
            throw new IllegalArgumentException("a range is in the last field, or has a * after it; write " + range);
        }
        return range;
    }

    /** Returns the range that stands for exactly these prefixes, T aside, in the first row that can print one. */
    static Optional<FieldRange> of(List<CommunityPrefix> prefixes) {
        List<CommunityPrefix> plain =
                prefixes.stream().map(CommunityPrefix::withoutTransitivity).toList();
        CommunityPrefix first = plain.get(0);
        return CommunityLayouts.ALL.stream()
                .filter(layout -> layout.kind() == first.kind() && layout.fits(first.bits()))
                .flatMap(layout -> between(
                        layout, first.bits(), plain.get(plain.size() - 1).bits())
                        .stream())
                .filter(range -> range.prefixes().equals(plain))
                .findFirst();
    }

    private static Optional<FieldRange> between(CommunityLayout layout, Prefix first, Prefix last) {
        List<BigInteger> lows = layout.values(first);
        List<BigInteger> highs = layout.values(last);
        for (int i = 0; i < lows.size(); i++) {
            int free = Math.max(0, layout.end(i) - last.length());
            BigInteger high = highs.get(i).add(BigInteger.ONE.shiftLeft(free)).subtract(BigInteger.ONE);
            if (!high.equals(lows.get(i))) {
                CommunityField field = layout.fields().get(i);
                return field.isWritten() && high.bitLength() <= field.bits()
                        ? Optional.of(new FieldRange(layout, lows.subList(0, i), lows.get(i), high))
                        : Optional.empty();
            }
        }
        return Optional.empty();
    }

    /** Returns the fewest prefixes that cover it exactly: from the low end on, each the widest that fits. */
    List<CommunityPrefix> prefixes() {
        List<CommunityPrefix> prefixes = new ArrayList<>();
        BigInteger start = low;
        while (start.compareTo(high) <= 0) {
            int room = high.subtract(start).add(BigInteger.ONE).bitLength() - 1;
            int free = start.signum() == 0 ? room : Math.min(room, start.getLowestSetBit());
            prefixes.add(prefix(start, free));
            start = start.add(BigInteger.ONE.shiftLeft(free));
        }
        return prefixes;
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(":").add(layout.shortName());
        for (int i = 0; i < leading.size(); i++) {
            if (layout.fields().get(i).isWritten()) {
                text.add(layout.fields().get(i).print(leading.get(i)));
            }
        }
        text.add(layout.fields().get(leading.size()).printRange(low, high));
        return (isLastField() ? text : text.add("*")).toString();
    }

    private CommunityPrefix prefix(BigInteger start, int freeBits) {
        List<BigInteger> values = new ArrayList<>(leading);
        values.add(start);
        values.addAll(Collections.nCopies(layout.fields().size() - values.size(), BigInteger.ZERO));
        int length = freeBits == 0 && isLastField() ? layout.kind().bits() : layout.end(leading.size()) - freeBits;
        return new CommunityPrefix(layout.kind(), Prefix.of(layout.pack(values), length));
    }

    private boolean isLastField() {
        return layout.fields().stream().skip(leading.size() + 1L).noneMatch(CommunityField::isWritten);
    }
}
