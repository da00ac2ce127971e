package io.xrtc.server.search;

import io.xrtc.core.Family;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One way to print one type of route. It is written as the text itself, in which <code>{MAC}</code> stands for a {@link
 * FieldSyntax}, {@code <a|b>} for either of two texts, {@code ~} for the space or comma between two columns, and a final
 * {@code $} for the end of all text. Without that, other columns may follow.
 *
 * @param type the route type's name, or {@link #ANY_TYPE}
 */
record RouteTemplate(Set<Family> families, String type, List<Element> elements, boolean standsAlone) {
    static final String ANY_TYPE = "";
    static final String GAP = "~";

    private static final Pattern INNERMOST_CHOICE = Pattern.compile("<([^<>]*)>");
    private static final Pattern ELEMENT = Pattern.compile("\\{(\\w+)}|~|[^{~]+");

    /** A field; or else a literal text, or {@link #GAP}. */
    record Element(@Nullable FieldSyntax field, String text) {}

    /** Returns a template for each combination of the choices. */
    static List<RouteTemplate> of(Set<Family> families, String type, String template) {
        return expand(template).stream()
                .distinct()
                .map(text -> new RouteTemplate(families, type, elements(text.replace("$", "")), text.endsWith("$")))
                .toList();
    }

    private static List<String> expand(String template) {
        Matcher choice = INNERMOST_CHOICE.matcher(template);
        if (!choice.find()) {
            return List.of(template);
        }
        List<String> all = new ArrayList<>();
        for (String each : choice.group(1).split("\\|", -1)) {
            all.addAll(expand(template.substring(0, choice.start()) + each + template.substring(choice.end())));
        }
        return all;
    }

    private static List<Element> elements(String text) {
        return ELEMENT.matcher(text)
                .results()
                .map(each ->
                        new Element(each.group(1) == null ? null : FieldSyntax.valueOf(each.group(1)), each.group()))
                .toList();
    }
}
