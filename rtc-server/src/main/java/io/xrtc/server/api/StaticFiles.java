package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpMethod.GET;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The files that are served from the jar: the page, and the description of the API. */
final class StaticFiles {
    static final String OPENAPI = "/v1/openapi.yaml";

    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "svg", "image/svg+xml",
            "yaml", "application/yaml");

    private StaticFiles() {}

    static List<Endpoint> all() {
        return List.of(
                new Endpoint(GET, "/", Set.of(), request -> file("page/index.html")),
                new Endpoint(GET, "/page/{file}", Set.of(), request -> file("page/" + request.required("file"))),
                new Endpoint(GET, OPENAPI, Set.of(), request -> file("openapi.yaml")));
    }

    private static ApiResponse file(String name) {
        String type = TYPES.get(name.substring(name.lastIndexOf('.') + 1));
        try (InputStream in = name.matches("[a-z/]+\\.[a-z]+") ? StaticFiles.class.getResourceAsStream(name) : null) {
            if (in == null || type == null) {
                throw new ApiException(NOT_FOUND, "the page has no such file");
            }
            return new ApiResponse(type, in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
