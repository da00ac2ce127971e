package io.xrtc.bench.process;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Where the other daemons are: the newest in the folder that {@code scripts/bench} names, else the installed ones. */
public final class Rivals {
    private static final Optional<String> FOLDER = Optional.ofNullable(System.getProperty("xrtc.rivals"));

    private Rivals() {}

    /** Fills the folder, unless that has been done. Returns whether it holds the daemons now. */
    public static boolean fetch(Path root) throws IOException, InterruptedException {
        if (FOLDER.isEmpty()) {
            return false;
        }
        var script = new ProcessBuilder(root.resolve("scripts/get-rivals").toString(), FOLDER.get());
        return script.inheritIO().start().waitFor() == 0;
    }

    static Optional<Path> find(String executable) {
        Stream<String> path = Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator));
        return Stream.of(FOLDER.stream().map(folder -> folder + "/bin"), path, Stream.of("/usr/sbin", "/usr/lib/frr"))
                .flatMap(directories -> directories)
                .map(directory -> Path.of(directory, executable))
                .filter(Files::isExecutable)
                .findFirst();
    }
}
