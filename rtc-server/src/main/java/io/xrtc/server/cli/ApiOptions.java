package io.xrtc.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.xrtc.server.api.ApiClient;
import io.xrtc.server.api.Json;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.ApiConfig;
import io.xrtc.server.config.Secret;
import io.xrtc.server.log.Printable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of every command that asks a running server. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ApiOptions {
    private static final String TOKEN_VARIABLE = "RTC_TOKEN";
    private static final int MAX_TOKEN_FILE = 4096;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--api", paramLabel = "HOST:PORT", description = "The server's API (default: ${DEFAULT-VALUE}).")
    private String address = ApiConfig.DEFAULT_LISTEN;

    // There is no option for the token itself, since any user can read a command line.
    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "Holds the API's token, which a change needs. Default: the variable " + TOKEN_VARIABLE + ".")
    private @Nullable Path tokenFile;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    ApiClient client() {
        return new ApiClient(Addresses.parseWithPort(address), token());
    }

    boolean json() {
        return json;
    }

    PrintWriter out() {
        return spec.commandLine().getOut();
    }

    PrintWriter err() {
        return spec.commandLine().getErr();
    }

    /** Prints an answer as JSON, or else as text. */
    <T> void print(T answer, BiConsumer<PrintWriter, T> asText) {
        if (json) {
            out().println(Json.of(answer));
        } else {
            asText.accept(out(), answer);
        }
    }

    /** Prints a list in the same way, with a sentence in place of an empty table. */
    <T> void print(List<T> list, String ifEmpty, BiConsumer<PrintWriter, List<T>> asTable) {
        print(list, list.isEmpty() ? (out, none) -> out.println(Printable.of(ifEmpty)) : asTable);
    }

    /** Prints the warnings of a config after an answer in text. The JSON has them in a field. */
    void warn(List<String> warnings) {
        if (!json) {
            Warnings.ofConfig(out(), err(), warnings);
        }
    }

    private Optional<Secret> token() {
        String text = tokenFile == null ? System.getenv().getOrDefault(TOKEN_VARIABLE, "") : read(tokenFile);
        String token = text.replace("\uFEFF", "").strip();
        if (token.isEmpty() && tokenFile == null) {
            return Optional.empty();
        }
        if (!token.matches("\\p{Graph}+")) {
            throw new IllegalArgumentException(
                    Objects.toString(tokenFile, TOKEN_VARIABLE) + " must hold the token alone: one word, in ASCII");
        }
        return Optional.of(new Secret(token));
    }

    private static String read(Path file) {
        // Not Files.newInputStream, which cannot read a pipe such as <(command) in Java 17.
        try (InputStream in = new FileInputStream(file.toFile())) {
            return new String(in.readNBytes(MAX_TOKEN_FILE), UTF_8);
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot read the token from " + e.getMessage(), e);
        }
    }
}
