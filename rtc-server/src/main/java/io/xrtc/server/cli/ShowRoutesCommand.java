package io.xrtc.server.cli;

import io.xrtc.server.cli.print.TextFormat;
import io.xrtc.server.cli.print.TextTable;
import io.xrtc.server.policy.PatternWarnings;
import io.xrtc.server.query.PathView;
import io.xrtc.server.query.TruncatedList;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "routes",
        description = "List the paths in the RIB, or the routes advertised to a peer.",
        sortOptions = false,
        footer = {
            "",
            "Examples:",
            "  rtc show routes 192.0.2.1",
            "  rtc show routes --from 192.0.2.2 --family evpn",
            "  rtc show routes --community 'target:65000:*' --prefix 10.1.0.0/16"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ShowRoutesCommand implements Callable<Integer> {
    @Parameters(paramLabel = "PEER", arity = "0..1", description = "Only the routes advertised to this peer.")
    private String to = "";

    @Option(names = "--from", paramLabel = "PEER", description = "Only the paths received from this peer.")
    private String from = "";

    @Option(names = "--family", paramLabel = "FAMILY", description = "Only this family, such as vpnv4.")
    private String family = "";

    @Option(
            names = "--community",
            paramLabel = "COMMUNITY",
            description = "Only with this community, or one of a range such as target:65000:100-199.")
    private String community = "";

    @Option(
            names = "--prefix",
            paramLabel = "PREFIX",
            description = "Only within this IP prefix, which may follow an RD.")
    private String prefix = "";

    @Mixin
    private ApiOptions options;

    @Override
    public Integer call() throws IOException {
        var criteria = Map.of("to", to, "from", from, "family", family, "community", community, "prefix", prefix);
        TruncatedList<PathView> paths = options.client().list("/v1/routes", criteria, PathView.class);
        options.print(paths.items(), "No routes.", ShowRoutesCommand::print);
        options.warn(community, PatternWarnings::of);
        if (paths.total() > paths.items().size()) {
            throw new IOException("these are only " + paths.items().size() + " of the " + paths.total()
                    + " paths that match; narrow the list by peer, family, community or prefix");
        }
        return ExitCode.OK;
    }

    private static void print(PrintWriter out, List<PathView> paths) {
        var table = new TextTable("FAMILY", "ROUTE", "FROM", "BEST", "NEXT HOP", "AS PATH", "COMMUNITIES");
        for (PathView path : paths) {
            table.add(
                    path.family(),
                    path.route(),
                    path.from(),
                    path.best() ? "yes" : "no",
                    path.nextHop(),
                    path.asPath().isEmpty() ? null : path.asPath(),
                    TextFormat.list(path.communities()));
        }
        table.print(out, "");
    }
}
