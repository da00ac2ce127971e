package io.xrtc.server.policy;

import java.util.List;
import java.util.StringJoiner;

/**
 * RFC 1997 or Large Communities that agree in their first fields, and whose next field is {@code LOW-HIGH}.
 *
 * @param leading the fields before that one
 */
record NumberRange(PatternParser.Shape shape, List<Long> leading, long low, long high) implements CommunityPattern {
    @Override
    public boolean matchesStandard(int community) {
        return shape.equals(PatternParser.STANDARD) && covers(community >>> 16, community & 0xFFFF);
    }

    @Override
    public boolean matchesLarge(LargeCommunity community) {
        return shape.equals(PatternParser.LARGE) && covers(community.global(), community.first(), community.second());
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(":", shape.name(), "");
        leading.forEach(field -> text.add(field.toString()));
        text.add(low + "-" + high);
        return (leading.size() + 1 < shape.fields() ? text.add("*") : text).toString();
    }

    private boolean covers(int... fields) {
        for (int i = 0; i < leading.size(); i++) {
            if (Integer.toUnsignedLong(fields[i]) != leading.get(i)) {
                return false;
            }
        }
        long value = Integer.toUnsignedLong(fields[leading.size()]);
        return value >= low && value <= high;
    }
}
