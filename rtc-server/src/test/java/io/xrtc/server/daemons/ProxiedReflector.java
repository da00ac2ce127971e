package io.xrtc.server.daemons;

import static io.xrtc.server.daemons.InteropLab.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** The program of examples/proxy, and behind it BIRD or FRR with the example's config. */
final class ProxiedReflector {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    /** Where the PEs connect. */
    final String address;

    private final InteropLab lab;
    private final boolean isBird;
    private final String daemonAddress;
    private Process proxy;
    private Bird bird;
    private Frr frr;

    private ProxiedReflector(InteropLab lab, boolean isBird, String address, String daemonAddress) throws IOException {
        this.lab = lab;
        this.isBird = isBird;
        this.address = address;
        this.daemonAddress = daemonAddress;
        startDaemon();
        startProxy();
    }

    /** Compiles the example against today's libraries. */
    static void compile(InteropLab lab) throws IOException {
        List<String> arguments =
                new ArrayList<>(List.of("-proc:none", "-cp", CLASS_PATH, "-d", "" + lab.file("proxy")));
        try (Stream<Path> files = Files.walk(Path.of("../examples/proxy/src/main/java"))) {
            files.filter(Files::isRegularFile).forEach(file -> arguments.add(file.toString()));
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
    }

    static ProxiedReflector bird(InteropLab lab) throws IOException {
        return new ProxiedReflector(lab, true, "127.0.0.1", "127.0.0.2");
    }

    static ProxiedReflector frr(InteropLab lab) throws IOException {
        return new ProxiedReflector(lab, false, "127.0.0.3", "127.0.0.4");
    }

    /** The PEs 127.0.1.1 to 127.0.1.3 are sent whole targets, and those from 127.0.1.4 the default membership. */
    void startProxy() throws IOException {
        proxy = lab.start(
                logName(),
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                lab.file("proxy") + ":" + CLASS_PATH,
                "io.xrtc.examples.proxy.RtcProxy",
                "65000",
                routerId(),
                address + ":" + lab.bgpPort,
                daemonAddress + ":" + lab.bgpPort,
                "127.0.1.0/30=127.1.0.0,targets",
                "127.0.1.4/30=127.1.0.4");
        lab.awaitStart(logName(), proxy, "listening on");
    }

    void startDaemon() throws IOException {
        if (isBird) {
            bird = new Bird(lab, InteropLab.example("proxy/bird.conf"));
            eventually(() -> assertThat(bird.ask("show protocols pe5")).contains("Passive"));
        } else {
            String config = InteropLab.example("proxy/frr.conf").replace("192.0.2.254", routerId());
            frr = new Frr(lab, config, daemonAddress, lab.bgpPort);
            eventually(() -> assertThat(frr.show("neighbors 127.1.0.5")).contains("BGP state = Active"));
        }
    }

    void killProxy() throws InterruptedException {
        InteropLab.kill(proxy);
    }

    void killDaemon() throws InterruptedException {
        if (isBird) {
            bird.kill();
        } else {
            frr.kill();
        }
    }

    /** BIRD 2 has no EVPN. */
    boolean hasEvpn() {
        return !isBird;
    }

    String log() throws IOException {
        return lab.log(logName());
    }

    @Override
    public String toString() {
        return isBird ? "BIRD" : "FRR";
    }

    private String routerId() {
        return isBird ? "192.0.2.254" : "192.0.2.253";
    }

    private String logName() {
        return "proxy-" + this;
    }
}
