package io.xrtc.server.daemons;

import static io.xrtc.server.daemons.Lab.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process of {@code ./rtc serve}, watched through its log and its API. */
final class Xrtc {
    private static final Pattern LISTEN = Pattern.compile("listen = \"([0-9.]+):1790\"");
    private static final String QUICK_START = "RTC_JAVA_OPTS=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xmx256m";
    private static final String LAUNCHER = Path.of("../rtc").toAbsolutePath().toString();

    final String address;

    private final Lab lab;
    private final String config;
    private Process process;

    private Xrtc(Lab lab, String config) throws IOException {
        Matcher listen = LISTEN.matcher(config);
        assertThat(listen.find()).as("the config listens on port 1790").isTrue();
        this.lab = lab;
        this.address = listen.group(1);
        this.config = lab.config(address + ".toml", config);
    }

    /** Runs a reflector of AS 65000 on 127.0.0.1, with these tables. */
    static Xrtc serve(Lab lab, String tables) throws IOException {
        return new Xrtc(lab, """
                asn = 65000
                router-id = "192.0.2.254"
                listen = "127.0.0.1:1790"
                api.listen = "127.0.0.1:8179"
                """ + tables).start();
    }

    static Xrtc example(Lab lab, String name) throws IOException {
        return new Xrtc(lab, Lab.example(name)).start();
    }

    /** Runs the first config of the README. It names no API, which is given the lab's port at its default address. */
    static Xrtc readme(Lab lab) throws IOException {
        Matcher block = Pattern.compile("(?s)```toml\n(.*?)```").matcher(Files.readString(Path.of("../README.md")));
        assertThat(block.find()).as("the README has a config").isTrue();
        return new Xrtc(lab, block.group(1) + "[api]\nlisten = \"127.0.0.1:8179\"\n").start();
    }

    /** Replaces a text in its config, and has it load that. */
    void reload(String text, String replacement) throws Exception {
        Path file = Path.of(config);
        Files.writeString(file, Files.readString(file).replace(text, replacement));
        lab.run("sh", "-c", "kill -HUP " + process.pid());
    }

    /** Runs a command that asks it, and returns what that prints. */
    String ask(String command) throws Exception {
        return lab.run(
                "env", "RTC_NO_BUILD=true", QUICK_START, LAUNCHER, command, "--api", address + ":" + lab.apiPort);
    }

    /** Returns once it listens. */
    Xrtc start() throws IOException {
        process = lab.start(address, "env", "RTC_NO_BUILD=true", QUICK_START, LAUNCHER, "serve", config);
        lab.awaitStart(address, process, "is serving");
        return this;
    }

    void kill() throws InterruptedException {
        Lab.kill(process);
    }

    String log() throws IOException {
        return lab.log(address);
    }

    /** Returns what the API says of a peer, whose fields are missing if it knows none. */
    JsonNode peer(String peer) throws IOException {
        for (JsonNode each : get("peers")) {
            if (each.get("address").asText().equals(peer)) {
                return each;
            }
        }
        return Lab.json("{}");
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

    private JsonNode get(String path) throws IOException {
        URI uri = URI.create("http://" + address + ":" + lab.apiPort + "/v1/" + path);
        try (InputStream body = uri.toURL().openStream()) {
            return Lab.json(new String(body.readAllBytes(), UTF_8)).get("items");
        }
    }
}
