package io.xrtc.server.protocol;

import static io.xrtc.server.protocol.Attributes.B;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * {@code ./rtc serve} with little memory, which exits if it runs out, and two bystanders: one sends a route whenever a
 * test asks for a sign of life, and the other must get it.
 */
final class SmallServer implements AutoCloseable {
    private static final String MEMORY = "-Xmx64m -XX:MaxDirectMemorySize=32m";
    private static final Pattern LISTENING = Pattern.compile("BGP on 127.0.0.1:(\\d+)");
    private static final String CONFIG = """
            asn = 65000
            router-id = "192.0.2.254"
            listen = "127.0.0.1:0"
            api.listen = "127.0.0.1:0"
            %s
            [[neighbor]]
            address = "127.1.0.0/16"
            asn = 65000
            route-reflector-client = true
            %s
            """;

    private final Path log;
    private final List<RawPe> pes = new ArrayList<>();
    private final Path config;
    private Process process;
    private InetSocketAddress address;
    private RawPe sender;
    private RawPe witness;
    private int signs;

    SmallServer(Path directory) {
        log = directory.resolve("log");
        config = directory.resolve("rtc.toml");
    }

    /** Takes more lines of config, for the top level and for all neighbors. */
    void start(String top, String neighbor) throws IOException {
        Files.writeString(config, CONFIG.formatted(top, neighbor));
        var command = new ProcessBuilder("../rtc", "serve", config.toString());
        command.environment().put("RTC_JAVA_OPTS", MEMORY);
        process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        String port = await().atMost(RawPe.PATIENCE)
                .until(() -> LISTENING.matcher(log()), Matcher::find)
                .group(1);
        address = new InetSocketAddress("127.0.0.1", Integer.parseInt(port));
        sender = pe().join();
        witness = pe().join(Nlri.member(B));
    }

    /** Returns a PE with a new address, which has not connected yet. */
    RawPe pe() {
        var pe = new RawPe(pes.size(), address);
        pes.add(pe);
        return pe;
    }

    /** Waits until a new route, with target B, has passed between the bystanders, and returns it. */
    Nlri signOfLife() throws IOException {
        Nlri route = Nlri.vpnv4(0xF0_0000 + signs++);
        sender.send(RawPe.announcement(List.of(route), Attributes.extended(B)));
        witness.awaitRoute(route);
        return route;
    }

    /** Returns the bystander that imports target B. */
    RawPe witness() {
        return witness;
    }

    String log() throws IOException {
        return Files.readString(log);
    }

    /** Fails unless the bystanders still have their service. */
    @Override
    public void close() throws IOException, InterruptedException {
        try {
            assertThat(log()).doesNotContain(" ERROR ", "OutOfMemoryError");
            signOfLife();
        } finally {
            process.destroyForcibly().waitFor();
            for (RawPe pe : pes) {
                pe.reset();
            }
        }
    }
}
