package io.xrtc.server.search;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.NlriPart;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Reads a route as it is pasted from a router: with status marks before it, its RD somewhere near, and other columns
 * after it. Every template is tried at every way to split the text, since a colon may end a field or stand inside an
 * IPv6 address. The readings that use the most text are the answer.
 */
public final class RouteReader {
    private static final int MAX_QUOTED = 200;

    private static final String EXAMPLES = "a VPN route has its RD first, as in 65000:1:10.0.0.0/24; an EVPN route is "
            + "written as its PE prints it, such as [2]:[0]:[48]:[00:00:5e:00:53:01]; an address or a MAC will also do";

    /** Such as {@code *>i}, {@code u*>i} or {@code * >Ec}; or GoBGP's path ID, in a column of its own. */
    private static final Pattern MARKS = Pattern.compile(
            "(?:[a-z=+?#%]\\s*){0,3}[*>](?:\\s*[a-z*>=+?#%|]){0,5}\\s*|i|(?:[a-z=+?]\\s*){1,2}\\s|\\d+\\s{2,}");

    private static final int MAX_MARKS = 16;

    private static final Pattern ENDS_IN_LENGTH = Pattern.compile("/\\d+$");
    private static final Pattern ANOTHER_FIELD = Pattern.compile(" \\p{XDigit}*[.:]");

    private final String text;
    private final Map<NlriPart, byte[]> values = new EnumMap<>(NlriPart.class);
    private final List<RoutePattern> readings = new ArrayList<>();
    private int longestReading;
    private int furthest;
    private String problem = "";

    private RouteReader(String text) {
        this.text = text;
    }

    /**
     * Returns all that a text may mean. That can be several things, as {@code 2001:1:2::/48} is an IPv6 prefix, and also
     * {@code 2::/48} in the RD {@code 2001:1}.
     *
     * @throws IllegalArgumentException if it means nothing
     */
    public static List<RoutePattern> read(String pasted) {
        PastedRoute route = PastedRoute.of(pasted);
        var reader = new RouteReader(route.text());
        route.distinguisher().ifPresentOrElse(reader::readUnder, reader::readAfterMarks);
        if (reader.readings.isEmpty()) {
            throw new IllegalArgumentException(quoted(pasted) + " is no route" + reader.cause() + "; " + EXAMPLES);
        }
        return List.copyOf(reader.readings);
    }

    /** Returns the start of a text, on one line and in quotes. */
    public static String quoted(String text) {
        String line = text.strip().replaceAll("\\s+", " ");
        return "\"" + (line.length() > MAX_QUOTED ? line.substring(0, MAX_QUOTED) + "..." : line) + "\"";
    }

    private void readUnder(String distinguisher) {
        problem = quoted(distinguisher) + " is no RD";
        for (byte[] value : read(FieldSyntax.RD, distinguisher)) {
            problem = "";
            values.put(NlriPart.RD, value);
            readAfterMarks();
        }
    }

    /** A mark may be a letter that could start an IPv6 address, so as few characters as possible are taken for marks. */
    private void readAfterMarks() {
        if (text.isEmpty() && !values.isEmpty()) {
            readings.add(RoutePattern.of(NlriLayout.families(), RouteTemplate.ANY_TYPE, values));
        }
        for (int start = 0; start < Math.min(text.length(), MAX_MARKS) && readings.isEmpty(); start++) {
            String marks = text.substring(0, start);
            if (start == 0 || MARKS.matcher(marks).matches()) {
                // Other letters may be a word that gives a lone value another meaning, as in "rt 65000:1".
                boolean mayStandAlone = start == 0 || marks.contains("*") || marks.contains(">");
                readAt(start, mayStandAlone);
                readAfterDistinguisher(start, mayStandAlone);
            }
        }
    }

    private void readAfterDistinguisher(int start, boolean mayStandAlone) {
        for (int end = start; end < Math.min(text.length(), start + FieldSyntax.RD.maxLength()); end++) {
            int next = text.charAt(end) == ':' ? end + 1 : endOfGap(end);
            if (next > end) {
                withField(FieldSyntax.RD, start, end, () -> readAt(next, mayStandAlone));
            }
        }
    }

    private void readAt(int start, boolean mayStandAlone) {
        for (RouteTemplate template : RouteSpellings.ALL) {
            if (mayStandAlone || !template.standsAlone()) {
                match(template, 0, start);
            }
        }
    }

    private void match(RouteTemplate template, int index, int at) {
        if (index == template.elements().size()) {
            accept(template, at);
            return;
        }
        RouteTemplate.Element element = template.elements().get(index);
        FieldSyntax field = element.field();
        if (field == null) {
            int end = endOf(element, at);
            if (end > at) {
                furthest = Math.max(furthest, end);
                match(template, index + 1, end);
            }
            return;
        }
        for (int end = at; end <= Math.min(text.length(), at + field.maxLength()); end++) {
            int next = end;
            if (mayFollow(template, index + 1, next)) {
                withField(field, at, next, () -> match(template, index + 1, next));
            }
        }
    }

    /** A quick test, which spares most attempts to read a field. */
    private boolean mayFollow(RouteTemplate template, int index, int at) {
        if (index == template.elements().size()) {
            return at == text.length() || !Character.isLetterOrDigit(text.charAt(at)) || text.startsWith("]", at - 1);
        }
        RouteTemplate.Element element = template.elements().get(index);
        return element.field() != null || endOf(element, at) > at;
    }

    private void withField(FieldSyntax field, int start, int end, Runnable next) {
        NlriPart part = field.part;
        for (byte[] value : read(field, text.substring(start, end))) {
            if (part == null) {
                next.run();
                continue;
            }
            byte[] before = values.put(part, value);
            next.run();
            values.compute(part, (same, read) -> before);
        }
    }

    private List<byte[]> read(FieldSyntax field, String value) {
        try {
            return field.read(value);
        } catch (IllegalArgumentException outOfRange) {
            problem = String.valueOf(outOfRange.getMessage());
            return List.of();
        }
    }

    private void accept(RouteTemplate template, int end) {
        if (end < longestReading || (end < text.length() && (template.standsAlone() || !endsRoute(end)))) {
            return;
        }
        try {
            RoutePattern reading = RoutePattern.of(template.families(), template.type(), values);
            if (end > longestReading) {
                readings.clear();
                longestReading = end;
            }
            readings.add(reading);
        } catch (IllegalArgumentException badPrefix) {
            problem = String.valueOf(badPrefix.getMessage());
        }
    }

    /** What follows must be another column. A field that could not be read must not pass for one. */
    private boolean endsRoute(int end) {
        String route = text.substring(0, end);
        String rest = text.substring(end);
        if (route.endsWith("]")) {
            return rest.startsWith("[label") || rest.startsWith("[gw:") || "[]:/".indexOf(rest.charAt(0)) < 0;
        }
        return endOfGap(end) > end
                && (ENDS_IN_LENGTH.matcher(route).find()
                        || !ANOTHER_FIELD.matcher(rest).lookingAt());
    }

    /** Returns where a literal or a gap ends, which is where it starts if the text has none there. */
    private int endOf(RouteTemplate.Element element, int at) {
        if (element.text().equals(RouteTemplate.GAP)) {
            return endOfGap(at);
        }
        return text.startsWith(element.text(), at) ? at + element.text().length() : at;
    }

    private int endOfGap(int at) {
        int end = at;
        while (end < text.length() && (Character.isWhitespace(text.charAt(end)) || text.charAt(end) == ',')) {
            end++;
        }
        return end;
    }

    private String cause() {
        if (!problem.isEmpty()) {
            return " (" + problem + ")";
        }
        if (furthest == 0) {
            return "";
        }
        return furthest == text.length()
                ? " (it ends too soon)"
                : " (it cannot be read from " + quoted(text.substring(furthest)) + " on)";
    }
}
