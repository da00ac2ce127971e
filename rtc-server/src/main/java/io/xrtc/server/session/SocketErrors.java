package io.xrtc.server.session;

import io.netty.channel.epoll.Epoll;
import io.netty.channel.unix.Errors;
import io.netty.util.internal.PlatformDependent;
import io.xrtc.bgp.wire.Plural;
import io.xrtc.server.config.Config;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.channels.UnsupportedAddressTypeException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The error messages for sockets: the system's own text, the limit or missing library behind it, and the fix. */
public final class SocketErrors {
    private static final int ENOMEM = 12;
    private static final int EMFILE = 24;

    /** More than any kernel takes for one key. */
    private static final long KEY_OCTETS = 256;

    /** For the jars, the event loops, the listeners and a few API clients. */
    private static final int OWN_DESCRIPTORS = 64;

    private static final String RAISE_DESCRIPTORS = "raise it with ulimit -n, or LimitNOFILE under systemd";
    private static final String NO_NATIVE_PROPERTY = "io.netty.transport.noNative";
    private static final String NATIVE_DIRECTORY_PROPERTY = "io.netty.native.workdir";
    private static final Set<String> PROCESSORS = Set.of("amd64", "x86_64", "aarch64");

    private SocketErrors() {}

    static boolean isOutOfMemory(Throwable failure) {
        return systemMessage(failure).equals(strerror(ENOMEM, "Cannot allocate memory"));
    }

    /** The kernel charges each TCP MD5 key to its socket's option memory. */
    static String tooManyKeys(int needed, int capacity) {
        Optional<Long> limit = number("/proc/sys/net/core/optmem_max", "(\\d+)");
        long perKey = limit.filter(any -> capacity > 0)
                .map(octets -> octets / capacity + 1)
                .orElse(KEY_OCTETS);
        long enough = Long.highestOneBit(perKey * needed) * 2;
        return "the passwords need " + needed + " TCP MD5 keys on the listening socket, and net.core.optmem_max"
                + limit.map(octets -> " = " + octets).orElse("") + " has room for " + capacity
                + "; raise it with sysctl -w net.core.optmem_max=" + enough;
    }

    /** Returns the system's message for a failure, and the fix if the descriptors have run out. */
    public static String describe(Throwable failure) {
        String message = systemMessage(failure);
        return message.equals(strerror(EMFILE, "Too many open files"))
                ? message + "; the process is at its limit of descriptors, so " + RAISE_DESCRIPTORS
                : message;
    }

    /** Returns the same for a failed bind, with the fix for the config key that names the address. */
    static String describeBind(Throwable failure, String key) {
        String cause = describe(failure);
        if (cause.contains("in use")) {
            return cause + "; stop the program that has the port, or change " + key;
        } else if (cause.contains("denied")) {
            return cause + "; grant CAP_NET_BIND_SERVICE, or change " + key + " to a port above 1023";
        }
        return cause.contains("descriptors") ? cause : cause + "; change " + key + " to an address of this host";
    }

    /** Returns the system's own message, without the wrappers, the call and the address that Netty adds. */
    private static String systemMessage(Throwable failure) {
        Throwable cause = failure.getCause();
        if (cause != null) {
            return systemMessage(cause);
        } else if (failure instanceof UnsupportedAddressTypeException) {
            return "IPv6 is not available";
        }
        String message = Objects.requireNonNullElse(
                failure.getMessage(), failure.getClass().getSimpleName());
        return message.replaceFirst("^\\w+\\(.*?\\) failed[^:]*: ", "").replaceFirst(": /.*$", "");
    }

    /** Returns a warning if not every single neighbor can have a session. How many of a range will come is unknown. */
    static Optional<String> descriptorShortage(Config config) {
        long single = config.neighbors().stream()
                .filter(neighbor -> neighbor.address().isSingle())
                .count();
        long needed = Math.min(single, config.maxSessions()) + OWN_DESCRIPTORS;
        return number("/proc/self/limits", "Max open files +(\\d+)")
                .filter(limit -> limit < needed)
                .map(limit -> "about " + needed + " descriptors are needed for " + Plural.of(single, "neighbor")
                        + ", and the limit is " + limit + "; " + RAISE_DESCRIPTORS);
    }

    /** The message for an error number depends on the C library and the locale. */
    private static String strerror(int errno, String usual) {
        return Epoll.isAvailable() ? systemMessage(Errors.newIOException("call", -errno)) : usual;
    }

    private static Optional<Long> number(String file, String regex) {
        try {
            // A sysctl must be read in one call, which Files.readString does not do for a file of size 0.
            return Files.readAllLines(Path.of(file)).stream()
                    .map(Pattern.compile(regex)::matcher)
                    .filter(Matcher::lookingAt)
                    .map(match -> Long.valueOf(match.group(1)))
                    .findFirst();
        } catch (IOException notLinux) {
            return Optional.empty();
        }
    }

    /** Returns the cause and the fix, as a clause that follows "the native transport". */
    static String whyNoNativeTransport() {
        return nativeLoadFailure()
                .orElse(
                        supportsNative()
                                ? "is switched off by -D" + NO_NATIVE_PROPERTY
                                : "is for Linux on x86-64 or AArch64");
    }

    /** Returns the same clause, but only if this host should have the transport. */
    static Optional<String> nativeLoadFailure() {
        Throwable failure = Epoll.unavailabilityCause();
        if (failure == null || !supportsNative() || failure instanceof UnsupportedOperationException) {
            return Optional.empty();
        }
        return Optional.of("did not load: " + diagnose(withCauses(failure).toList()));
    }

    /** Netty unpacks its library into a directory, and loads it from there. */
    private static String diagnose(List<Throwable> failures) {
        String directory = System.getProperty(
                NATIVE_DIRECTORY_PROPERTY, PlatformDependent.tmpdir().getPath());
        String fix = "; name a directory that is writable and not mounted noexec, with RTC_JAVA_OPTS=-D"
                + NATIVE_DIRECTORY_PROPERTY + "=DIR";
        for (Throwable failure : failures) {
            String message = String.valueOf(failure.getMessage());
            if (failure instanceof UnsatisfiedLinkError && message.contains(directory)) {
                return "its library cannot be run from " + directory + " (" + afterPath(message) + ")" + fix;
            }
            // Netty reports a library that is not among the jars as a file that is not found.
            if (failure instanceof IOException && !(failure instanceof FileNotFoundException)) {
                return "its library cannot be written to " + directory + " (" + afterPath(message) + ")" + fix;
            }
        }
        return failures.stream().anyMatch(FileNotFoundException.class::isInstance)
                ? "its library is not among the jars in lib/; unpack the archive again"
                : failures.get(0).toString();
    }

    private static String afterPath(String message) {
        return message.replaceFirst("^.*\\.so: ", "");
    }

    /** Netty tries several ways, and the one that tells most may be suppressed by another. */
    private static Stream<Throwable> withCauses(@Nullable Throwable failure) {
        if (failure == null) {
            return Stream.empty();
        }
        Stream<Throwable> suppressed = Arrays.stream(failure.getSuppressed()).flatMap(SocketErrors::withCauses);
        return Stream.concat(Stream.of(failure), Stream.concat(withCauses(failure.getCause()), suppressed));
    }

    private static boolean supportsNative() {
        return "Linux".equals(System.getProperty("os.name")) && PROCESSORS.contains(System.getProperty("os.arch", ""));
    }
}
