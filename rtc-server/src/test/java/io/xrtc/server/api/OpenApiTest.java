package io.xrtc.server.api;

import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.origin;
import static io.xrtc.bgp.testpeer.Attributes.reach;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.TcpPeer;
import io.xrtc.server.routing.RoutingLoop;
import io.xrtc.server.session.Sessions;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.TreeSet;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Holds the server to its description: the same routes and parameters, and answers that fit the schemas. */
@EnabledOnOs(OS.LINUX)
class OpenApiTest {
    private static final String[] TOKEN = {"Authorization", "Bearer " + SampleNetwork.TOKEN};

    private static SampleNetwork network;
    private static JsonNode document;

    private record Operation(String method, String path, JsonNode description) {
        List<JsonNode> parameters(String in) {
            return description
                    .path("parameters")
                    .valueStream()
                    .map(OpenApiTest::resolved)
                    .filter(parameter -> parameter.get("in").asText().equals(in))
                    .toList();
        }

        /** Returns the request with the example of each required parameter, and perhaps of all others. */
        String example(boolean whole) {
            var query = new StringJoiner("&", "?", "").setEmptyValue("");
            for (JsonNode parameter : parameters("query")) {
                if (parameter.has("example") && (whole || parameter.has("required"))) {
                    query.add(parameter.get("name").asText() + "="
                            + URLEncoder.encode(parameter.get("example").asText(), UTF_8));
                }
            }
            return path.replace(
                            "{peer}",
                            document.at("/components/parameters/peer/example").asText())
                    + query;
        }
    }

    @BeforeAll
    static void start(@TempDir Path directory) throws Exception {
        network = new SampleNetwork(directory);
        TcpPeer looping = network.connect("127.1.0.1", false);
        looping.send(update(
                reach(AfiSafi.VPNV4, AfiSafi.VPNV4.nextHop, Nlri.vpnv4(1).octets()) + origin(0) + through(65_000)));
        // The best path of this route has the target 3, which the branch does not import.
        looping.announce(Nlri.vpnv4(3), extended(target(2)), localPref(50));
        // The second is over the target's limit.
        looping.announce(List.of(Nlri.vpnv4(50), Nlri.vpnv4(2)), extended(target(50)));
        network.awaitMetric("xrtc_routes{family=\"vpnv4\"} 5.0");
        network.awaitMetric("xrtc_neighbor_routes_sent{neighbor=\"127.1.0.0/16\"} 4.0");
        document = new YAMLMapper()
                .readTree(network.send("GET", StaticFiles.OPENAPI).body());
    }

    @AfterAll
    static void stop() throws IOException {
        network.close();
    }

    /** In the order of the file, where the reset comes after all that needs the session. */
    private static List<Operation> operations() {
        var all = new ArrayList<Operation>();
        document.get("paths")
                .forEachEntry((path, methods) -> methods.forEachEntry((method, description) ->
                        all.add(new Operation(method.toUpperCase(Locale.ROOT), path, description))));
        return all;
    }

    private static JsonNode resolved(JsonNode node) {
        return node.has("$ref") ? document.at(node.get("$ref").asText().substring(1)) : node;
    }

    /** Clients must bear with new fields, so the file allows them. Here, a field that it does not name is a fault. */
    private static List<String> faults(JsonNode schema, JsonNode answer) {
        ObjectNode closed = schema.deepCopy();
        closed.putObject("components")
                .set("schemas", document.at("/components/schemas").deepCopy());
        close(closed);
        return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(closed)
                .validate(answer)
                .stream()
                .map(Object::toString)
                .toList();
    }

    private static void close(JsonNode node) {
        node.forEach(OpenApiTest::close);
        if (node.path("type").asText().equals("object")) {
            ((ObjectNode) node).put("additionalProperties", false);
        }
    }

    private static void assertFits(HttpResponse<String> response, Operation operation, String status)
            throws IOException {
        String type =
                response.headers().firstValue("content-type").orElseThrow().split(";")[0];
        JsonNode content =
                resolved(operation.description.get("responses").get(status)).get("content");

        assertThat(content.has(type))
                .as("%s may answer %s", operation.path, type)
                .isTrue();
        assertThat(response.body()).doesNotContain(SampleNetwork.TOKEN);
        if (type.equals("application/json")) {
            assertThat(faults(content.get(type).get("schema"), Json.MAPPER.readTree(response.body())))
                    .as("%s: %s", response.uri(), response.body())
                    .isEmpty();
        }
    }

    @Test
    void theFileHasEveryRouteAndParameterOfTheServerAndNoOther() {
        Sessions sessions = network.server.sessions();
        RoutingLoop router = network.server.router();
        var served = ApiServer.all(sessions, router, new Endpoints(sessions, router, null)).stream()
                .filter(endpoint -> !endpoint.path().matches("/|/page/.*"))
                .map(endpoint -> endpoint.method() + " " + endpoint.path() + new TreeSet<>(endpoint.query()));
        var described = operations().stream()
                .map(operation -> operation.method + " " + operation.path
                        + operation.parameters("query").stream()
                                .map(parameter -> parameter.get("name").asText())
                                .sorted()
                                .toList());

        assertThat(described).containsExactlyInAnyOrderElementsOf(served.toList());
    }

    @Test
    void theManualHasEveryRoute() throws IOException {
        String manual = Files.readString(Path.of("../docs/api.md"));

        assertThat(operations())
                .allSatisfy(
                        operation -> assertThat(manual).contains("`" + operation.method + " " + operation.path + "`"));
    }

    @Test
    void everyExampleIsAnsweredAsDescribed() throws Exception {
        for (Operation operation : operations()) {
            HttpResponse<String> least = network.send(operation.method, operation.example(false), TOKEN);
            assertFits(least, operation, least.statusCode() == 200 ? "200" : "default");

            HttpResponse<String> whole = network.send(operation.method, operation.example(true), TOKEN);
            assertThat(whole.statusCode())
                    .as("%s: %s", whole.uri(), whole.body())
                    .isEqualTo(200);
            assertFits(whole, operation, "200");
            // An empty list fits any schema.
            assertThat(whole.body()).as("%s", whole.uri()).doesNotContain("\"items\": []");
        }
    }

    @Test
    void everyRouteRefusesAsDescribed() throws Exception {
        for (Operation operation : operations()) {
            String path = operation.example(false);
            HttpResponse<String> refusal =
                    network.send(operation.method, path + (path.contains("?") ? "&" : "?") + "unknown=1", TOKEN);

            assertThat(refusal.statusCode()).isEqualTo(400);
            assertFits(refusal, operation, "default");
        }
    }

    @Test
    void theTokenIsNeededWhereTheFileSaysSoAndOnlyThere() throws Exception {
        for (Operation operation : operations()) {
            assertThat(network.send(operation.method, operation.example(true)).statusCode() == 401)
                    .as(operation.path)
                    .isEqualTo(operation.description.has("security"));
        }
    }

    @Test
    void anAnswerWithAFieldTooManyOrOfTheWrongTypeDoesNotFit() throws Exception {
        JsonNode schema = document.at("/paths/~1v1~1peers/get/responses/200/content/application~1json/schema");
        JsonNode page = Json.MAPPER.readTree(network.send("GET", "/v1/peers").body());
        ((ObjectNode) page.at("/items/0")).put("novel", 1).put("asn", "text");

        assertThat(faults(schema, page)).hasSize(2);
    }
}
