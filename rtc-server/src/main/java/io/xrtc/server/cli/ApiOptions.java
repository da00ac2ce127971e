package io.xrtc.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.xrtc.server.api.ApiAddress;
import io.xrtc.server.api.ApiClient;
import io.xrtc.server.cli.print.Hints;
import io.xrtc.server.config.ApiConfig;
import io.xrtc.server.config.PemFile;
import io.xrtc.server.config.Secret;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The options of every command that calls the API of a running server. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ApiOptions extends OutputOptions {
    private static final String TOKEN_VARIABLE = "RTC_TOKEN";
    private static final int MAX_TOKEN_FILE = 4096;

    @Option(
            names = "--api",
            paramLabel = "HOST:PORT",
            description = "The server's API (default: ${DEFAULT-VALUE}). For TLS, https://HOST:PORT.")
    private String address = ApiConfig.DEFAULT_LISTEN;

    // There is no option for the token itself, since any user can read a command line.
    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "Holds the API's token, which the server's own user does not need. Default: the variable "
                    + TOKEN_VARIABLE + ".")
    private @Nullable Path tokenFile;

    @Option(
            names = "--ca-file",
            paramLabel = "FILE",
            description = "With https://, trust only the certificates in this PEM file, such as a private CA's.")
    private @Nullable Path caFile;

    /** Returns the hints for any command, which may have none of these options. */
    static Hints hintsOf(CommandSpec command) {
        List<String> words = new ArrayList<>();
        for (String name : List.of("--api", "--token-file", "--ca-file")) {
            OptionSpec option = command.findOption(name);
            if (option != null) {
                option.originalStringValues().forEach(value -> words.addAll(List.of(name, value)));
            }
        }
        return new Hints(words);
    }

    Hints hints() {
        return hintsOf(command());
    }

    ApiClient client() {
        ApiAddress server = ApiAddress.parse(address);
        if (caFile != null && !server.tls()) {
            throw new IllegalArgumentException("--ca-file is for TLS; write --api https://" + server);
        }
        Optional<Secret> token = token();
        if (token.isPresent() && server.isExposed()) {
            err().println("rtc: warning: the token crosses the network in the clear; give the server's [api] a"
                    + " tls-certificate and a tls-key, and write --api https://" + server);
        }
        return ApiClient.of(server, token, caFile == null ? List.of() : new PemFile(caFile).certificates());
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
