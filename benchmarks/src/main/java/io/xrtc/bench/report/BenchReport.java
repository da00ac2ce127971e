package io.xrtc.bench.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Where results go: tables to standard output and to files, progress to standard error. */
public final class BenchReport {
    private final Path directory;
    private final List<Path> plotDirectories;
    private final long start = System.nanoTime();
    private int failures;

    public BenchReport(Path directory, List<Path> plotDirectories) {
        this.directory = directory;
        this.plotDirectories = plotDirectories;
    }

    public Path directory() {
        return directory;
    }

    public void progress(String line) {
        long seconds = (System.nanoTime() - start) / 1_000_000_000;
        System.err.printf("[%2d:%02d] %s%n", seconds / 60, seconds % 60, line);
    }

    /** Notes a run that went wrong, which makes the whole command fail in the end. */
    public void failure(String line) {
        failures++;
        progress("FAILED: " + line);
    }

    public int failures() {
        return failures;
    }

    public void save(String name, String markdown) {
        write(directory.resolve(name + ".md"), markdown);
    }

    public void plot(String name, String svg) {
        for (Path plots : plotDirectories) {
            Path file = plots.resolve(name + ".svg");
            write(file, svg);
            progress("drew " + file);
        }
    }

    private static void write(Path file, String text) {
        try {
            Files.createDirectories(file.getParent());
            Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
