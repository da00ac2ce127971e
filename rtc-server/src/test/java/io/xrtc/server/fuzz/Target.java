package io.xrtc.server.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A parser, and the laws that hold for it whatever the input. */
public interface Target {
    /** Returns the inputs from which the fuzzer starts. */
    Stream<byte[]> seeds() throws IOException;

    /** Returns the words that the fuzzer may put in. */
    default Stream<String> words() throws IOException {
        return Stream.empty();
    }

    /** Throws if the input breaks a law, as any exception does that the parser has not declared. */
    void check(byte[] input) throws Exception;

    /** Returns the first group of each match in a page of the manual, so that seeds keep up with it. */
    static Stream<String> inManual(String page, String regex) throws IOException {
        return Pattern.compile(regex)
                .matcher(Files.readString(Path.of("../docs", page)))
                .results()
                .map(match -> match.group(1))
                .distinct();
    }
}
