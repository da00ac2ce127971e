package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.METHOD_NOT_ALLOWED;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static java.util.stream.Collectors.joining;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.xrtc.server.config.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * A request that has been matched to its endpoint, with the parameters of its path and query. A blank parameter counts
 * as absent, and reading an invalid one throws {@link IllegalArgumentException}.
 */
record ApiRequest(Endpoint endpoint, Map<String, String> parameters) {
    /** Longer text is no typing error, and finding the most similar name would be slow. */
    private static final int MAX_HINTED = 100;

    static final int MAX_LIMIT = 10_000;
    private static final int DEFAULT_LIMIT = 1000;

    /** Throws a {@link ApiException} if no endpoint fits. */
    static ApiRequest of(HttpRequest request, List<Endpoint> endpoints) {
        var uri = new QueryStringDecoder(request.uri());
        String path = uri.path();
        List<Endpoint> atPath = endpoints.stream()
                .filter(endpoint -> endpoint.match(path).isPresent())
                .toList();
        if (atPath.isEmpty()) {
            List<String> paths =
                    endpoints.stream().map(Endpoint::path).distinct().toList();
            String hint = Spelling.nearest(abbreviated(path), paths)
                    .map(Spelling::didYouMean)
                    .orElse(StaticFiles.OPENAPI + " lists the paths");
            throw new ApiException(NOT_FOUND, "there is nothing at " + abbreviated(path) + "; " + hint);
        }
        // The codec leaves the body out of the answer to a HEAD.
        HttpMethod method = request.method().equals(HttpMethod.HEAD) ? HttpMethod.GET : request.method();
        for (Endpoint endpoint : atPath) {
            if (endpoint.method().equals(method)) {
                return new ApiRequest(endpoint, parameters(endpoint, uri));
            }
        }
        String allowed = atPath.stream().map(each -> each.method().name()).collect(joining(", "));
        throw new ApiException(METHOD_NOT_ALLOWED, "use " + allowed + " here").with(HttpHeaderNames.ALLOW, allowed);
    }

    boolean takesBody() {
        return !endpoint.method().equals(HttpMethod.GET);
    }

    /** Runs the endpoint. A GET has no body. */
    Object answer(String body) {
        var all = new HashMap<>(parameters);
        if (takesBody()) {
            all.put(Endpoint.BODY, body);
        }
        return endpoint.answer().apply(new ApiRequest(endpoint, all));
    }

    Optional<String> optional(String name) {
        return Optional.ofNullable(parameters.get(name)).filter(value -> !value.isBlank());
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

    boolean flag(String name) {
        return oneOf(name, List.of("false", "true")).equals("true");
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

    private static Map<String, String> parameters(Endpoint endpoint, QueryStringDecoder uri) {
        var parameters = new HashMap<>(endpoint.match(uri.path()).orElseThrow());
        uri.parameters().forEach((name, values) -> {
            if (!endpoint.query().contains(name)) {
                String hint = endpoint.query().isEmpty()
                        ? "remove it"
                        : Spelling.hint(abbreviated(name), new TreeSet<>(endpoint.query()));
                throw new ApiException(BAD_REQUEST, "unknown parameter \"" + abbreviated(name) + "\"; " + hint);
            }
            if (values.size() > 1) {
                throw new ApiException(BAD_REQUEST, "give " + name + " once");
            }
            parameters.put(name, values.get(0));
        });
        return parameters;
    }

    private static String abbreviated(String text) {
        return text.length() > MAX_HINTED ? text.substring(0, MAX_HINTED) + "..." : text;
    }
}
