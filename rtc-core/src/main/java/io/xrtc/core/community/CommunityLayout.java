package io.xrtc.core.community;

import io.xrtc.trie.Prefix;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * One type of community: the bits that mark it, and the fields that follow them.
 *
 * @param kind its size
 * @param header its first bits, with T = 0 for an XXC
 * @param name what its text starts with, such as {@code target:as2}
 * @param shortName the same, without the part that the first field implies, such as {@code target}
 * @param title its name in the registry
 * @param fields the rest of its bits
 */
record CommunityLayout(
        CommunityKind kind, Prefix header, String name, String shortName, String title, List<CommunityField> fields) {
    /** Tells whether this layout can print every bit of the prefix. */
    boolean fits(Prefix bitsWithoutT) {
        if (!header.covers(bitsWithoutT)) {
            return false;
        }
        List<BigInteger> values = values(bitsWithoutT);
        for (int i = 0; i < fields.size(); i++) {
            if (!fields.get(i).isWritten() && values.get(i).signum() != 0) {
                return false;
            }
        }
        return true;
    }

    /** Returns the value of each field. */
    List<BigInteger> values(Prefix bits) {
        byte[] octets = bits.toBytes();
        BigInteger all = new BigInteger(1, octets).shiftLeft(kind.bits() - 8 * octets.length);
        List<BigInteger> values = new ArrayList<>();
        int end = header.length();
        for (CommunityField field : fields) {
            end += field.bits();
            BigInteger mask = BigInteger.ONE.shiftLeft(field.bits()).subtract(BigInteger.ONE);
            values.add(all.shiftRight(kind.bits() - end).and(mask));
        }
        return values;
    }

    /** Prints a {@code *} if the prefix ends where a written field does, and its length if it ends elsewhere. */
    String print(CommunityPrefix prefix, int offset) {
        int length = prefix.bits().length();
        String suffix = prefix.transitivitySuffix();
        if (length == header.length()) {
            return name + ":*" + suffix;
        }
        List<BigInteger> values = values(prefix.bits());
        StringJoiner text = new StringJoiner(":").add(shortName);
        int end = header.length();
        for (int i = 0; i < fields.size(); i++) {
            CommunityField field = fields.get(i);
            end += field.bits();
            if (field.isWritten()) {
                text.add(field.print(values.get(i)));
                if (end == length && !prefix.isWhole()) {
                    return text.add("*") + suffix;
                }
            }
        }
        return text + suffix + (prefix.isWhole() ? "" : "/" + (offset + length));
    }

    /** Returns the bit at which a field ends. */
    int end(int index) {
        return header.length()
                + fields.stream()
                        .limit(index + 1L)
                        .mapToInt(CommunityField::bits)
                        .sum();
    }

    /** Reads the tokens that follow the name. Only a {@link FieldRange} gives more than one prefix. */
    List<CommunityPrefix> parse(List<String> given) {
        List<String> tokens = new ArrayList<>(given);
        List<BigInteger> values = new ArrayList<>();
        int end = header.length();
        int writtenEnd = end;
        for (CommunityField field : fields) {
            end += field.bits();
            if (!field.isWritten() || tokens.equals(List.of("*"))) {
                values.add(BigInteger.ZERO);
            } else if (tokens.isEmpty()) {
                throw new IllegalArgumentException("the " + field.name() + " is missing; write " + usage());
            } else if (field.isRange(tokens.get(0))) {
                return FieldRange.parse(this, values, tokens).prefixes();
            } else {
                values.add(field.take(tokens));
                writtenEnd = end;
            }
        }
        boolean range = tokens.equals(List.of("*")) && writtenEnd < end;
        if (!range && !tokens.isEmpty()) {
            throw new IllegalArgumentException("\"" + String.join(":", tokens) + "\" is too much; write " + usage());
        }
        return List.of(new CommunityPrefix(kind, Prefix.of(pack(values), range ? writtenEnd : end)));
    }

    /** Returns the community that has these values in its written fields, each checked against its range. */
    Community build(Number... written) {
        Iterator<Number> next = List.of(written).iterator();
        List<BigInteger> values = new ArrayList<>();
        for (CommunityField field : fields) {
            Number value = field.isWritten() ? next.next() : BigInteger.ZERO;
            values.add(value instanceof BigInteger big ? big : BigInteger.valueOf(value.longValue()));
        }
        return kind.read(pack(values));
    }

    /** Returns the values of the written fields of a community. */
    List<BigInteger> writtenValues(Community community) {
        List<BigInteger> values = values(CommunityPrefix.of(community).bits());
        return IntStream.range(0, fields.size())
                .filter(i -> fields.get(i).isWritten())
                .mapToObj(values::get)
                .toList();
    }

    /** Tells whether the last field is a number of the administrator's choice. */
    boolean endsWithLocalNumber() {
        return fields.get(fields.size() - 1).notation() == CommunityField.Notation.NUMBER;
    }

    /** Returns the octets of the community that has these values in all its fields. */
    byte[] pack(List<BigInteger> values) {
        BigInteger bits = BigInteger.valueOf(header.length() == 0 ? 0 : header.word(0) >>> (64 - header.length()));
        for (int i = 0; i < fields.size(); i++) {
            bits = bits.shiftLeft(fields.get(i).bits()).or(fields.get(i).check(values.get(i)));
        }
        return AddressText.octets(bits, kind.bits());
    }

    private String usage() {
        StringJoiner usage = new StringJoiner(":").add(shortName);
        fields.stream()
                .filter(CommunityField::isWritten)
                .map(CommunityField::placeholder)
                .forEach(usage::add);
        return usage.toString();
    }
}
