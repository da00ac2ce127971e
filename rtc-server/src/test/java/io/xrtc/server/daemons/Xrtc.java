package io.xrtc.server.daemons;

import static io.xrtc.server.daemons.InteropLab.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.xrtc.bgp.testpeer.TcpPeer;
import io.xrtc.server.launch.LaunchedServer;
import io.xrtc.server.launch.Servers;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process of {@code ./rtc serve}, watched through its log and its API. */
final class Xrtc {
    private static final Pattern LISTEN = Pattern.compile("listen = \"([0-9.]+):1790\"");
    private static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xmx256m";

    final String address;

    private final InteropLab lab;
    private final String config;
    private LaunchedServer server;

    private Xrtc(InteropLab lab, String config) throws IOException {
        Matcher listen = LISTEN.matcher(config);
        assertThat(listen.find()).as("the config listens on port 1790").isTrue();
        this.lab = lab;
        this.address = listen.group(1);
        this.config = lab.config(address + ".toml", config);
    }

    /** Runs a reflector of AS 65000 on 127.0.0.1, with these tables. */
    static Xrtc serve(InteropLab lab, String tables) throws IOException {
        return new Xrtc(lab, """
                asn = 65000
                router-id = "192.0.2.254"
                listen = "127.0.0.1:1790"
                api.listen = "127.0.0.1:8179"
                """ + tables).start();
    }

    static Xrtc example(InteropLab lab, String name) throws IOException {
        return new Xrtc(lab, InteropLab.example(name)).start();
    }

    /** Runs the first config of the README. It names no API, which is given the lab's port at its default address. */
    static Xrtc readme(InteropLab lab) throws IOException {
        Matcher block = Pattern.compile("(?s)```toml\n(.*?)```").matcher(Files.readString(Path.of("../README.md")));
        assertThat(block.find()).as("the README has a config").isTrue();
        return new Xrtc(lab, block.group(1) + "[api]\nlisten = \"127.0.0.1:8179\"\n").start();
    }

    /** Replaces a text in its config, and has it load that. */
    void reload(String text, String replacement) throws Exception {
        Path file = Path.of(config);
        Files.writeString(file, Files.readString(file).replace(text, replacement));
        server.hangUp();
    }

    /** Runs a command that asks it, and returns what that prints. */
    String ask(String command) throws Exception {
        return lab.run(Servers.rtcWith(QUICK_START, command, "--api", address + ":" + lab.apiPort));
    }

    /** Returns once it listens. */
    Xrtc start() throws IOException {
        ProcessBuilder serve = Servers.rtcWith(QUICK_START, "serve", config).redirectErrorStream(true);
        server = Servers.launch(serve, lab.file(address + ".log"));
        lab.closeLater(server);
        server.awaitLog("(is serving)");
        return this;
    }

    /**
     * Connects a scripted peer, for what no daemon can do: offer the XXC capability, obey a range, or keep the octets. It
     * offers VPNv4, four-octet AS numbers and these capabilities, and its next hop is 192.0.2.99.
     */
    TcpPeer connect(String from, int asn, String capabilities) {
        var peer = new TcpPeer(from, asn, new InetSocketAddress(address, lab.bgpPort));
        peer.capabilities.minimal().raw = capabilities;
        peer.nextHop = "c0000263";
        peer.mpReachLast = true;
        lab.closeLater(peer);
        return peer.openSession();
    }

    void kill() throws InterruptedException {
        server.close();
    }

    /** Sends SIGTERM, and waits for its end. */
    void stop() throws InterruptedException {
        server.process().destroy();
        server.process().waitFor();
    }

    String log() throws IOException {
        return server.log();
    }

    /** Returns what the API says of a peer, whose fields are missing if it knows none. */
    JsonNode peer(String peer) throws IOException {
        for (JsonNode each : get("peers")) {
            if (each.get("address").asText().equals(peer)) {
                return each;
            }
        }
        return InteropLab.json("{}");
    }

    /** Waits for one of a peer's fields to have a value. */
    void awaitPeer(String peer, String field, Object value) {
        eventually(() -> assertThat(peer(peer).path(field).asText())
                .as("%s of %s at %s", field, peer, address)
                .isEqualTo(value.toString()));
    }

    /** Returns the number of routes that it holds, from all peers. */
    int held() throws IOException {
        return get("peers").findValues("received").stream()
                .mapToInt(JsonNode::asInt)
                .sum();
    }

    /** Returns one field of each entry in a peer's filter. */
    List<String> filter(String peer, String field) throws IOException {
        return get("peers/" + peer + "/filter").findValuesAsText(field);
    }

    JsonNode get(String path) throws IOException {
        URI uri = URI.create("http://" + address + ":" + lab.apiPort + "/v1/" + path);
        try (InputStream body = uri.toURL().openStream()) {
            return InteropLab.json(new String(body.readAllBytes(), UTF_8)).get("items");
        }
    }
}
