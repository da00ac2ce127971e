package io.xrtc.server.session;

import io.netty.channel.epoll.Epoll;
import io.netty.util.internal.PlatformDependent;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says why there is no native transport. Netty unpacks its library into a directory, and loads it from there. */
final class NativeTransport {
    private static final String SWITCH = "io.netty.transport.noNative";
    private static final String DIRECTORY = "io.netty.native.workdir";
    private static final Set<String> PROCESSORS = Set.of("amd64", "x86_64", "aarch64");

    private NativeTransport() {}

    /** Returns the cause and the mend, as a clause that follows "the native transport". */
    static String absence() {
        return loadFailure()
                .orElse(isSupported() ? "is switched off by -D" + SWITCH : "is for Linux on x86-64 or AArch64");
    }

    /** Returns the same clause, but only if this host should have the transport. */
    static Optional<String> loadFailure() {
        Throwable failure = Epoll.unavailabilityCause();
        if (failure == null || !isSupported() || failure instanceof UnsupportedOperationException) {
            return Optional.empty();
        }
        return Optional.of("did not load: " + diagnose(withCauses(failure).toList()));
    }

    private static String diagnose(List<Throwable> failures) {
        String directory =
                System.getProperty(DIRECTORY, PlatformDependent.tmpdir().getPath());
        String mend = "; name a directory that is writable and not mounted noexec, with RTC_JAVA_OPTS=-D" + DIRECTORY
                + "=DIR";
        for (Throwable failure : failures) {
            String words = String.valueOf(failure.getMessage());
            if (failure instanceof UnsatisfiedLinkError && words.contains(directory)) {
                return "its library cannot be run from " + directory + " (" + afterPath(words) + ")" + mend;
            }
            // Netty reports a library that is not among the jars as a file that is not found.
            if (failure instanceof IOException && !(failure instanceof FileNotFoundException)) {
                return "its library cannot be written to " + directory + " (" + afterPath(words) + ")" + mend;
            }
        }
        return failures.stream().anyMatch(FileNotFoundException.class::isInstance)
                ? "its library is not among the jars in lib/; unpack the archive again"
                : failures.get(0).toString();
    }

    private static String afterPath(String words) {
        return words.replaceFirst("^.*\\.so: ", "");
    }

    /** Netty tries several ways, and the one that tells most may be suppressed by another. */
    private static Stream<Throwable> withCauses(@Nullable Throwable failure) {
        if (failure == null) {
            return Stream.empty();
        }
        Stream<Throwable> suppressed = Arrays.stream(failure.getSuppressed()).flatMap(NativeTransport::withCauses);
        return Stream.concat(Stream.of(failure), Stream.concat(withCauses(failure.getCause()), suppressed));
    }

    private static boolean isSupported() {
        return "Linux".equals(System.getProperty("os.name")) && PROCESSORS.contains(System.getProperty("os.arch", ""));
    }
}
