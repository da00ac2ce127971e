package io.xrtc.server.api;

import io.netty.handler.codec.http.HttpMethod;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * One thing that the API does.
 *
 * @param path in which a segment such as {@code {peer}} takes any value
 * @param query the names of the parameters that it takes
 * @param answer given the values of both, returns what is to be sent as JSON, or a {@link ApiResponse}; or throws a
 *     {@link ApiException}
 */
record Endpoint(
        HttpMethod method, String path, Set<String> query, Function<Map<String, String>, Object> answer, Kind kind) {
    /** The argument that holds the body of a request other than GET. */
    static final String BODY = "body";

    enum Kind {
        /** The event loop calls it, however busy the API is. It never waits, but may return the future of a reply. */
        PROBE,
        READS,
        /** It changes state, or takes a body; so it always needs the token. */
        CHANGES
    }

    Endpoint(HttpMethod method, String path, Set<String> query, Function<Map<String, String>, Object> answer) {
        this(method, path, query, answer, method.equals(HttpMethod.GET) ? Kind.READS : Kind.CHANGES);
    }

    /** Returns the values of the path's variable segments, if the others are as asked. */
    Optional<Map<String, String>> match(String asked) {
        List<String> ours = List.of(path.split("/"));
        List<String> theirs = List.of(asked.split("/"));
        if (ours.size() != theirs.size()) {
            return Optional.empty();
        }
        var values = new HashMap<String, String>();
        for (int i = 0; i < ours.size(); i++) {
            String segment = ours.get(i);
            if (segment.startsWith("{")) {
                values.put(segment.substring(1, segment.length() - 1), theirs.get(i));
            } else if (!segment.equals(theirs.get(i))) {
                return Optional.empty();
            }
        }
        return Optional.of(values);
    }
}
