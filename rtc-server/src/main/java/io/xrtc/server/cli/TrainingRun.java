package io.xrtc.server.cli;

import io.xrtc.server.Server;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.demo.Demo;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Does once what servers and commands commonly do, on loopback. The launcher puts the classes that this loads into its
 * class-data archive.
 */
public final class TrainingRun {
    /** A user's first command waits for this run. */
    private static final int DEADLINE_SECONDS = 30;

    private static final String CONFIG = """
            asn = 65000
            router-id = "192.0.2.254"
            listen = "127.0.0.1:0"
            api.listen = "127.0.0.1:0"

            [[neighbor]]
            address = "127.0.1.0/24"
            asn = 65000
            route-reflector-client = true
            families = ["vpnv4", "vpnv6", "evpn", "rtc", "extra-rtc"]
            """;

    private static final List<String> QUESTIONS = List.of(
            "show peers",
            "show peers --json",
            "show peers 127.0.1.2",
            "show advertised 127.0.1.2",
            "show vpn target:65000:1",
            "show filters",
            "show routes",
            "show routes --prefix 10.1.1.7 --detail",
            "show routes --mac 00:00:5e:00:53:01",
            "show askers target:65000:1",
            "explain 127.0.1.2 65000:1:10.1.1.0/24",
            "audit",
            "refresh 127.0.1.2");

    private TrainingRun() {}

    /** Takes a directory for its files. */
    public static void main(String[] arguments) throws IOException, InterruptedException, ReflectiveOperationException {
        CompletableFuture.delayedExecutor(DEADLINE_SECONDS, TimeUnit.SECONDS)
                .execute(() -> Runtime.getRuntime().halt(1));
        Signals.on("HUP", () -> Runtime.getRuntime().halt(1));
        Path config = Files.writeString(Path.of(arguments[0], "rtc.toml"), CONFIG);
        Server.start(config).close();
        run("check", config.toString());
        run("serve", "--help");
        Demo.runThenAsk(new PrintWriter(Writer.nullWriter()), api -> {
            for (String question : QUESTIONS) {
                run((question + " --api " + Addresses.text(api)).split(" "));
            }
        });
        Main.main(new String[] {"--version"});
    }

    private static void run(String... arguments) {
        var discarded = new PrintWriter(Writer.nullWriter());
        if (Main.run(discarded, discarded, arguments) != 0) {
            throw new IllegalStateException("this failed: rtc " + String.join(" ", arguments));
        }
    }
}
