package io.xrtc.server.cli;

import io.xrtc.server.api.ApiClient;
import io.xrtc.server.log.Printable;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "dump",
        description = "Write every path and membership to a file, as MRT (RFC 6396).",
        footer = "%nExample:%n  rtc dump table.mrt && rtc decode table.mrt")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DumpCommand implements Callable<Integer> {
    record DumpResult(String file, long octets) {}

    @Parameters(paramLabel = "FILE", description = "It is replaced only by a whole dump.")
    private Path file;

    @Mixin
    private ApiOptions api;

    @Override
    public Integer call() throws IOException {
        ApiClient client = api.client();
        // A rename would put a plain file in the place of a link, a device or a pipe.
        Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw new IllegalArgumentException(file + " is no plain file; name one, such as table.mrt");
        }
        Path partial = target.resolveSibling(".rtc-dump-" + UUID.randomUUID());
        partial.toFile().deleteOnExit();
        try {
            download(client, partial);
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
        api.print(
                new DumpResult(file.toString(), Files.size(target)),
                (out, result) ->
                        out.println("Wrote " + result.octets + " octets to " + Printable.of(result.file) + "."));
        return ExitCode.OK;
    }

    private void download(ApiClient client, Path partial) throws IOException {
        try (var out = new FileOutputStream(partial.toFile())) {
            client.download("/v1/dump", out);
            out.getFD().sync();
        } catch (FileNotFoundException e) {
            throw new IOException("cannot write " + file + "; name a file in a directory that you may write to", e);
        }
    }
}
