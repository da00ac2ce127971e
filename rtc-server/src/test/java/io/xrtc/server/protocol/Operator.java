package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.Server;
import io.xrtc.server.cli.Outcome;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.control.Reloader;
import io.xrtc.server.query.ExplainQuery;
import io.xrtc.server.query.Explanation;
import io.xrtc.server.query.PreviewQuery;
import io.xrtc.server.query.RouteDelta;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.Routing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Whoever runs a lab's reflector. Each question first lets the network come to rest. */
final class Operator {
    final Routing routing;

    private final Lab lab;
    private Config config;

    Operator(Lab lab) {
        this.lab = lab;
        this.routing = routing(lab, () -> {});
    }

    /** Returns a lab's routing thread, which something else gets to use before each question. */
    static Routing routing(Lab lab, Runnable meanwhile) {
        return new Routing() {
            @Override
            public <T> T ask(Function<Reflector, T> question) {
                meanwhile.run();
                return lab.ask(question);
            }

            @Override
            public void order(Consumer<Reflector> step) {
                ask(reflector -> {
                    step.accept(reflector);
                    return reflector;
                });
            }
        };
    }

    /** Returns the name of a route from {@link Nlri#vpnv4} or {@link Nlri#vpnv6}. */
    static String name(Nlri route) {
        int number =
                HexFormat.fromHexDigits(route.octets().substring(route.octets().length() - 2));
        return route.family() == VPNV4
                ? "65000:1:10.0.0." + number + "/32"
                : "65000:1:2001:db8:" + Integer.toHexString(number) + "::/48";
    }

    /** Counts the routes that a PE has really gained and lost since it held these. */
    static RouteDelta moved(LabPeer pe, List<Nlri> before) {
        List<Nlri> after = pe.routes();
        return new RouteDelta(
                pe.address,
                after.stream().filter(route -> !before.contains(route)).count(),
                before.stream().filter(route -> !after.contains(route)).count());
    }

    Explanation explain(LabPeer pe, String route) {
        lab.settle();
        return new ExplainQuery(routing, config()).explain(pe.inetAddress(), route, Optional.empty(), true);
    }

    /** Returns what is said of a route's best path. */
    Explanation.PathVerdict verdict(LabPeer pe, Nlri route) {
        return explain(pe, name(route)).paths().get(0);
    }

    RouteDelta preview(LabPeer pe, String gain, String lose) {
        lab.settle();
        return new PreviewQuery(routing, config()).ofEntries(pe.inetAddress(), gain, lose);
    }

    /** Runs a command against the API of a {@link SocketLab}. */
    Outcome rtc(String... arguments) {
        lab.settle();
        String api = "--api=" + api();
        return Outcome.of(Stream.concat(Stream.of(arguments), Stream.of(api)).toArray(String[]::new));
    }

    /** Returns the line that suggests a command. */
    String next(String command) {
        return "next: rtc " + command + " --api " + api();
    }

    String api() {
        return Addresses.text(server().apiAddress());
    }

    /** Writes the settings that the lab and its PEs have now to a file, and returns what reloads that. */
    Reloader edit(Path directory) throws IOException {
        lab.settle();
        Path file = Files.writeString(directory.resolve("lab.toml"), lab.toml());
        return new Reloader(Optional.of(file), server().sessions(), routing);
    }

    /** Parsing is slow, and no reload changes what these questions read of it. */
    private Config config() {
        config = config == null ? lab.config() : config;
        return config;
    }

    Server server() {
        return ((SocketLab) lab).server();
    }
}
