package io.xrtc.bench.process;

import io.xrtc.bench.load.PeSession;
import io.xrtc.bench.load.VpnTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The daemons that can be measured, each set up as a passive VPNv4 route reflector on 127.0.0.1. No
 * baseline is made to do work that the scenario does not need.
 */
public enum Daemon {
    XRTC("xrtc", "rtc", "") {
        @Override
        String config(int port, Topology topology) {
            return """
                    asn = 65000
                    router-id = "192.0.2.254"
                    listen = "127.0.0.1:%d"

                    [api]
                    listen = "127.0.0.1:%d"

                    [[neighbor]]
                    address = "127.1.0.0/16"
                    asn = 65000
                    passive = true
                    route-reflector-client = true
                    families = ["vpnv4", "evpn", "rtc"]
                    add-path-send = "all"
                    max-routes = %d
                    """.formatted(port, port + 1, 2 * VpnTable.MAX_ROUTES);
        }

        @Override
        ProcessBuilder command(Path config, int port) {
            return new ProcessBuilder(program(), "serve", config.toString());
        }

        @Override
        Optional<Path> find() {
            return Optional.of(Path.of(System.getProperty("xrtc.root", "."), "rtc"))
                    .filter(Files::isExecutable);
        }
    },

    GOBGP("GoBGP", "gobgpd", "gobgpd") {
        @Override
        String config(int port, Topology topology) {
            return """
                    [global.config]
                    as = 65000
                    router-id = "192.0.2.254"
                    port = %d
                    local-address-list = ["127.0.0.1"]
                    """.formatted(port) + forEachPeer(topology.sessions(), """
                    [[neighbors]]
                    config = { neighbor-address = "ADDRESS", peer-as = 65000 }
                    timers = { config = { hold-time = 240 } }
                    transport = { config = { passive-mode = true } }
                    [neighbors.route-reflector.config]
                    route-reflector-client = true
                    route-reflector-cluster-id = "192.0.2.254"
                    [[neighbors.afi-safis]]
                    config = { afi-safi-name = "l3vpn-ipv4-unicast" }
                    [[neighbors.afi-safis]]
                    config = { afi-safi-name = "rtc" }
                    """);
        }

        @Override
        ProcessBuilder command(Path config, int port) {
            String api = "--api-hosts=127.0.0.1:" + (port + 1);
            var command = new ProcessBuilder(program(), "-f", config.toString(), api, "--pprof-disable", "-l", "warn");
            command.environment().put("GOGC", "400"); // It is judged on time, so let it spend memory.
            return command;
        }
    },

    BIRD("BIRD 2", "bird", "bird2") {
        @Override
        String config(int port, Topology topology) {
            return BirdConfig.of(port, topology);
        }

        @Override
        ProcessBuilder command(Path config, int port) {
            return new ProcessBuilder(program(), "-f", "-c", config.toString(), "-s", config + ".ctl");
        }
    },

    BIRD3("BIRD 3", "bird3", "") {
        /** It has one worker thread unless it is told of more. */
        @Override
        String config(int port, Topology topology) {
            return "threads " + topology.cores() + ";\n" + BirdConfig.of(port, topology);
        }

        @Override
        ProcessBuilder command(Path config, int port) {
            return new ProcessBuilder(program(), "-f", "-c", config.toString(), "-s", config + ".ctl");
        }
    },

    FRR("FRR", "bgpd", "frr") {
        /**
         * The clients form one update group. The source is kept out of it, or its routes would be sent back. With the
         * default limit on its input queue, FRR 10 leaves the end of a table unread until the next message comes.
         */
        @Override
        String config(int port, Topology topology) {
            return """
                    bgp input-queue-limit 10000000
                    router bgp 65000
                     bgp router-id 192.0.2.254
                     no bgp default ipv4-unicast
                     timers bgp 80 240
                     coalesce-time 0
                     neighbor clients peer-group
                     neighbor clients remote-as 65000
                     neighbor clients passive
                    %s neighbor %s solo
                     address-family ipv4 vpn
                      neighbor clients activate
                      neighbor clients route-reflector-client
                     exit-address-family
                    """.formatted(
                    forEachPeer(topology.sessions(), " neighbor ADDRESS peer-group clients\n"), PeSession.address(0));
        }

        @Override
        ProcessBuilder command(Path config, int port) {
            var command = new ProcessBuilder(program(), "-Z", "-S", "-P", "0", "-l", "127.0.0.1", "-p", "" + port);
            String directory = config.resolveSibling(".").toString();
            command.command()
                    .addAll(List.of("-f", config.toString(), "-i", config + ".pid", "--vty_socket", directory));
            return command;
        }
    };

    private final String title;
    private final String executable;
    private final String debianPackage;

    Daemon(String title, String executable, String debianPackage) {
        this.title = title;
        this.executable = executable;
        this.debianPackage = debianPackage;
    }

    /** A daemon that must have an API gets the next port for it. */
    abstract String config(int port, Topology topology);

    abstract ProcessBuilder command(Path config, int port);

    Optional<Path> find() {
        return Rivals.find(executable);
    }

    String program() {
        return find().orElseThrow().toString();
    }

    public boolean isInstalled() {
        return find().isPresent();
    }

    String fileName() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean speaksRtc() {
        return this == XRTC || this == GOBGP;
    }

    /** By RTC, or by a fixed filter for each PE. */
    boolean filters() {
        return this != FRR;
    }

    /** Its name and version, or what to install. */
    public String describe() {
        if (!isInstalled()) {
            String mend = debianPackage.isEmpty() ? "" : " (Debian package " + debianPackage + ")";
            return title + " is not measured: " + executable + " is missing" + mend;
        }
        if (this == XRTC) {
            return title + " " + System.getProperty("xrtc.version", "");
        }
        Matcher version = Pattern.compile("version (\\S+)").matcher(RunningDaemon.outputOf(program(), "--version"));
        return title.replaceFirst(" \\d$", "") + " " + (version.find() ? version.group(1) : "of unknown version");
    }

    private static String forEachPeer(int peers, String template) {
        return IntStream.range(0, peers)
                .mapToObj(peer -> template.replace("ADDRESS", PeSession.address(peer)))
                .collect(Collectors.joining());
    }

    @Override
    public String toString() {
        return title;
    }
}
