package io.xrtc.server.cli;

import io.xrtc.bgp.wire.Plural;
import io.xrtc.server.api.ApiClient;
import io.xrtc.server.cli.print.TextFormat;
import io.xrtc.server.cli.print.TextTable;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.control.ReloadPreview;
import io.xrtc.server.query.PreviewQuery;
import io.xrtc.server.query.RouteDelta;
import io.xrtc.server.text.MembershipWarnings;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "preview",
        description =
                "Count the routes that would be announced or withdrawn if a peer's filter changed, or a config were loaded.",
        sortOptions = false,
        footer = {
            "",
            "With no PEER and no --config, it previews a reload of the server's own file.",
            "",
            "Examples:",
            "  rtc preview 192.0.2.1 --gain target:65000:2 --lose target:65000:1",
            "  rtc preview --config next.toml"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class PreviewCommand implements Callable<Integer> {
    @Parameters(paramLabel = "PEER", arity = "0..1", description = "An address.")
    private String peer = "";

    @Option(names = "--gain", paramLabel = "ENTRY", description = "An entry, or a range, that the peer would gain.")
    private List<String> gain = new ArrayList<>();

    @Option(names = "--lose", paramLabel = "ENTRY", description = "One that it would lose.")
    private List<String> lose = new ArrayList<>();

    @Option(names = "--config", paramLabel = "FILE", description = "A config to send to the server. Needs the token.")
    private Optional<Path> config;

    @Mixin
    private ApiOptions options;

    @Override
    public Integer call() throws IOException {
        boolean entries = !gain.isEmpty() || !lose.isEmpty();
        if (entries == peer.isEmpty() || (entries && config.isPresent())) {
            throw new IllegalArgumentException(
                    "give either a PEER with --gain or --lose, or --config FILE, or nothing");
        }
        if (entries) {
            var change = Map.of("gain", String.join(",", gain), "lose", String.join(",", lose));
            options.print(
                    options.client().get(ApiClient.pathOf(peer) + "/preview", change, RouteDelta.class),
                    PreviewCommand::printDelta);
            Stream.concat(gain.stream(), lose.stream())
                    .flatMap(list -> PreviewQuery.items(list).stream())
                    .forEach(entry -> options.warn(entry, MembershipWarnings::of));
        } else {
            ReloadPreview preview = config.isPresent()
                    ? ofFile(config.get())
                    : options.client().get("/v1/preview", Map.of(), ReloadPreview.class);
            options.print(preview, PreviewCommand::print);
            options.warn(preview.plan().warnings());
        }
        return ExitCode.OK;
    }

    /** The file is parsed here too, so that an error or a warning names it as the user knows it. */
    private ReloadPreview ofFile(Path file) throws IOException {
        String text = ConfigFile.text(file);
        List<String> warnings = ConfigFile.parse(file.toString(), text).warnings();
        ReloadPreview preview = options.client().post("/v1/preview", Map.of(), text, ReloadPreview.class);
        return new ReloadPreview(preview.plan().withWarnings(warnings), preview.moves(), preview.uncounted());
    }

    private static void print(PrintWriter out, ReloadPreview preview) {
        out.println("If the config were loaded:");
        ControlCommands.ReloadCommand.printPlan(out, preview.plan());
        out.println();
        printDeltas(out, preview.moves());
        if (!preview.uncounted().isEmpty()) {
            out.println("Not counted: what these may then send differently: " + TextFormat.list(preview.uncounted()));
        }
    }

    private static void printDelta(PrintWriter out, RouteDelta delta) {
        out.println(delta.peer() + " would gain " + Plural.of(delta.announced(), "route") + " and lose "
                + delta.withdrawn() + ".");
    }

    private static void printDeltas(PrintWriter out, List<RouteDelta> moves) {
        if (moves.isEmpty()) {
            out.println("No route would move.");
            return;
        }
        var table = new TextTable("PEER", "GAINS", "LOSES");
        moves.forEach(delta -> table.add(delta.peer(), delta.announced(), delta.withdrawn()));
        table.print(out, "");
    }
}
