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
 * @param answer given the values of both, returns what is to be sent as JSON, or throws a {@link Refusal}
 */
record Endpoint(HttpMethod method, String path, Set<String> query, Function<Map<String, String>, Object> answer) {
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
