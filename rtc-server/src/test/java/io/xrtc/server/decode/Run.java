package io.xrtc.server.decode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.xrtc.server.cli.Main;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** One run of the rtc command. */
record Run(int status, String out, String err) {
    static Run rtc(String... arguments) {
        var out = new StringWriter();
        var err = new StringWriter();
        int status = Main.run(new PrintWriter(out), new PrintWriter(err), arguments);
        return new Run(status, out.toString(), err.toString());
    }

    /** Decodes standard input to JSON. */
    static Run decode(byte[] input, String... options) {
        InputStream original = System.in;
        System.setIn(new ByteArrayInputStream(input));
        try {
            return rtc(Stream.concat(Stream.of("decode", "--json", "-"), Stream.of(options))
                    .toArray(String[]::new));
        } finally {
            System.setIn(original);
        }
    }

    JsonNode json() {
        try {
            return new ObjectMapper().readTree(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the values of all fields of this name, at any depth; of a route or a community, its text. */
    List<String> all(String field) {
        return json().findValues(field).stream()
                .flatMap(node -> node.isArray() ? StreamSupport.stream(node.spliterator(), false) : Stream.of(node))
                .map(node -> node.isObject() ? node.get("text").asText() : node.asText())
                .toList();
    }
}
