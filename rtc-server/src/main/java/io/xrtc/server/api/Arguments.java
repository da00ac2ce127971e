package io.xrtc.server.api;

import io.xrtc.server.config.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The parameters of a request. One that is blank counts as left out, and a bad one is an {@link IllegalArgumentException}. */
record Arguments(Map<String, String> values) {
    static final int MAX_LIMIT = 10_000;
    private static final int DEFAULT_LIMIT = 1000;

    Optional<String> optional(String name) {
        return Optional.ofNullable(values.get(name)).filter(value -> !value.isBlank());
    }

    String required(String name) {
        return optional(name).orElseThrow(() -> new IllegalArgumentException("the parameter " + name + " is missing"));
    }

    /** Returns one of the choices, by default the first. */
    String oneOf(String name, List<String> choices) {
        String choice = optional(name).orElse(choices.get(0)).toLowerCase(Locale.ROOT);
        if (!choices.contains(choice)) {
            throw new IllegalArgumentException(
                    "unknown " + name + " \"" + choice + "\"; " + Spelling.hint(choice, choices));
        }
        return choice;
    }

    Optional<Long> number(String name) {
        return optional(name).map(text -> {
            if (!text.matches("\\d{1,18}")) {
                throw new IllegalArgumentException(name + " is a whole number, not \"" + text + "\"");
            }
            return Long.parseLong(text);
        });
    }

    int limit() {
        String text = optional("limit").orElse(Integer.toString(DEFAULT_LIMIT));
        int limit = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
        if (limit < 1 || limit > MAX_LIMIT) {
            throw new IllegalArgumentException("limit is 1 to " + MAX_LIMIT + ", not \"" + text + "\"");
        }
        return limit;
    }

    /** Returns a test for the texts that have the search in them, in any letter case. */
    Predicate<String> search() {
        String wanted = optional("search").orElse("").strip().toLowerCase(Locale.ROOT);
        return text -> text.toLowerCase(Locale.ROOT).contains(wanted);
    }
}
