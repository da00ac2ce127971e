package io.xrtc.server.session;

import io.netty.channel.epoll.Epoll;
import io.netty.channel.unix.Errors;
import io.xrtc.server.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The limits of the system that a large config meets, in words that name the limit and how to raise it. */
final class SystemLimits {
    private static final int ENOMEM = 12;
    private static final int EMFILE = 24;

    /** More than any kernel takes for one key. */
    private static final long KEY_OCTETS = 256;

    /** For the jars, the event loops, the listeners and a few API clients. */
    private static final int OWN_DESCRIPTORS = 64;

    private static final String RAISE_DESCRIPTORS = "raise it with ulimit -n, or LimitNOFILE under systemd";

    private SystemLimits() {}

    static boolean isOutOfMemory(Throwable failure) {
        return Transport.systemWords(failure).equals(strerror(ENOMEM, "Cannot allocate memory"));
    }

    /** The kernel charges each TCP MD5 key to its socket's option memory. */
    static String tooManyKeys(int needed, int fitting) {
        Optional<Long> limit = number("/proc/sys/net/core/optmem_max", "(\\d+)");
        long perKey = limit.filter(any -> fitting > 0)
                .map(octets -> octets / fitting + 1)
                .orElse(KEY_OCTETS);
        long enough = Long.highestOneBit(perKey * needed) * 2;
        return "the passwords need " + needed + " TCP MD5 keys on the listening socket, and net.core.optmem_max"
                + limit.map(octets -> " = " + octets).orElse("") + " has room for " + fitting
                + "; raise it with sysctl -w net.core.optmem_max=" + enough;
    }

    /** Adds the limit and its mend to the system's words, if they say that the descriptors have run out. */
    static String explain(String words) {
        if (!words.equals(strerror(EMFILE, "Too many open files"))) {
            return words;
        }
        return words + "; the process is at its limit of descriptors, so " + RAISE_DESCRIPTORS;
    }

    /** Returns a warning if not every single neighbor can have a session. How many of a range will come is unknown. */
    static Optional<String> descriptorShortage(Config config) {
        long single = config.neighbors().stream()
                .filter(neighbor -> neighbor.address().isSingle())
                .count();
        long needed = Math.min(single, config.maxSessions()) + OWN_DESCRIPTORS;
        return number("/proc/self/limits", "Max open files +(\\d+)")
                .filter(limit -> limit < needed)
                .map(limit -> single + " neighbors need about " + needed + " descriptors, and the limit is " + limit
                        + "; " + RAISE_DESCRIPTORS);
    }

    /** The words for an error number depend on the C library and the locale. */
    private static String strerror(int errno, String usual) {
        return Epoll.isAvailable() ? Transport.systemWords(Errors.newIOException("call", -errno)) : usual;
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
}
