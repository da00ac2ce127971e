package io.xrtc.server.api;

import io.netty.handler.codec.http.HttpMethod;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * One route of the API: a method and a path, and the code that answers it.
 *
 * @param path in which a segment such as {@code {peer}} takes any value
 * @param query the names of the parameters that it takes
 * @param answer returns a record to send as JSON, or an {@link ApiResponse}; {@link ApiException#of} maps what it
 *     throws to a status
 */
record Endpoint(
        HttpMethod method, String path, Set<String> query, Function<ApiRequest, Object> answer, EndpointKind kind) {
    /** The parameter that holds the body of a request other than GET. */
    static final String BODY = "body";

    enum EndpointKind {
        /** The event loop calls it, however busy the API is. It never waits, but may return the future of a reply. */
        PROBE,
        READS,
        /** It changes state, or takes a body; so over TCP it always needs the token. */
        CHANGES
    }

    Endpoint(HttpMethod method, String path, Set<String> query, Function<ApiRequest, Object> answer) {
        this(method, path, query, answer, method.equals(HttpMethod.GET) ? EndpointKind.READS : EndpointKind.CHANGES);
    }

    /** Returns the values of the path's variable segments, if the others are as asked. */
    Optional<Map<String, String>> match(String requested) {
        List<String> ours = List.of(path.split("/"));
        List<String> theirs = List.of(requested.split("/"));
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
