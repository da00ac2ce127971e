package io.xrtc.bench;

import io.xrtc.bench.process.Daemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says what the figures were measured on. */
final class Machine {
    private Machine() {}

    static String describe() throws IOException {
        long kibibytes = Long.parseLong(field("/proc/meminfo", "MemTotal").replace(" kB", ""));
        return """
                - Hardware: %s, %d cores, %d GiB; %s %s
                - Java: %s %s
                - Daemons: %s
                """.formatted(
                        field("/proc/cpuinfo", "model name"),
                        Runtime.getRuntime().availableProcessors(),
                        Math.round(kibibytes / (double) (1 << 20)),
                        System.getProperty("os.name"),
                        System.getProperty("os.version"),
                        System.getProperty("java.vm.name"),
                        Runtime.version(),
                        Stream.of(Daemon.values()).map(Daemon::describe).collect(Collectors.joining("; ")));
    }

    private static String field(String file, String name) throws IOException {
        return Files.readAllLines(Path.of(file)).stream()
                .filter(line -> line.startsWith(name))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse("unknown " + name);
    }
}
