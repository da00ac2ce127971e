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
import java.util.Map;
import java.util.TreeSet;

/** The endpoint that a request names, and the arguments in its path and query. */
record ApiRequest(Endpoint endpoint, Map<String, String> arguments) {
    /** Longer text is no slip of the hand, and finding what is nearest to it would take a while. */
    private static final int MAX_HINTED = 100;

    /** Throws a {@link ApiException} if no endpoint fits. */
    static ApiRequest of(HttpRequest request, List<Endpoint> endpoints) {
        var uri = new QueryStringDecoder(request.uri());
        String path = uri.path();
        List<Endpoint> here = endpoints.stream()
                .filter(endpoint -> endpoint.match(path).isPresent())
                .toList();
        if (here.isEmpty()) {
            List<String> paths =
                    endpoints.stream().map(Endpoint::path).distinct().toList();
            String mend = Spelling.nearest(start(path), paths)
                    .map(Spelling::didYouMean)
                    .orElse(StaticFiles.OPENAPI + " lists the paths");
            throw new ApiException(NOT_FOUND, "there is nothing at " + start(path) + "; " + mend);
        }
        // The codec leaves the body out of the answer to a HEAD.
        HttpMethod method = request.method().equals(HttpMethod.HEAD) ? HttpMethod.GET : request.method();
        for (Endpoint endpoint : here) {
            if (endpoint.method().equals(method)) {
                return new ApiRequest(endpoint, arguments(endpoint, uri));
            }
        }
        String allowed = here.stream().map(each -> each.method().name()).collect(joining(", "));
        throw new ApiException(METHOD_NOT_ALLOWED, "use " + allowed + " here").with(HttpHeaderNames.ALLOW, allowed);
    }

    boolean takesBody() {
        return !endpoint.method().equals(HttpMethod.GET);
    }

    Object answer(String body) {
        var all = new HashMap<>(arguments);
        if (takesBody()) {
            all.put(Endpoint.BODY, body);
        }
        return endpoint.answer().apply(all);
    }

    private static Map<String, String> arguments(Endpoint endpoint, QueryStringDecoder uri) {
        var arguments = new HashMap<>(endpoint.match(uri.path()).orElseThrow());
        uri.parameters().forEach((name, values) -> {
            if (!endpoint.query().contains(name)) {
                String mend = endpoint.query().isEmpty()
                        ? "remove it"
                        : Spelling.hint(start(name), new TreeSet<>(endpoint.query()));
                throw new ApiException(BAD_REQUEST, "unknown parameter \"" + start(name) + "\"; " + mend);
            }
            if (values.size() > 1) {
                throw new ApiException(BAD_REQUEST, "give " + name + " once");
            }
            arguments.put(name, values.get(0));
        });
        return arguments;
    }

    private static String start(String text) {
        return text.length() > MAX_HINTED ? text.substring(0, MAX_HINTED) + "..." : text;
    }
}
