package io.xrtc.server.cli;

import io.netty.util.NetUtil;
import io.xrtc.server.api.ApiClient;
import io.xrtc.server.api.Json;
import io.xrtc.server.cli.print.PathLines;
import io.xrtc.server.cli.print.TextFormat;
import io.xrtc.server.cli.print.TextTable;
import io.xrtc.server.log.Printable;
import io.xrtc.server.policy.PatternWarnings;
import io.xrtc.server.query.PathView;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "routes",
        description = "Find paths in the RIB, or among the routes advertised to a peer.",
        sortOptions = false,
        footer = {
            "",
            "Examples:",
            "  rtc show routes 192.0.2.1",
            "  rtc show routes --prefix 10.1.1.5 --detail",
            "  rtc show routes --mac 0000.5e00.5301 --vni 10100",
            "  rtc show routes '[2]:[0]:[48]:[00:00:5e:00:53:01]'",
            "  rtc show routes --from 192.0.2.2 --family evpn",
            "  rtc show routes --community 'target:65000:*' --prefix 10.1.0.0/16"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ShowRoutesCommand implements Callable<Integer> {
    private static final String PATHS_PER_PAGE = "10000";
    private static final String COVERING_HINT =
            "rtc: --prefix finds what lies within a prefix; give an address alone for the routes that cover it";

    @Parameters(
            index = "0",
            paramLabel = "PEER",
            arity = "0..1",
            description = "Only the routes advertised to this peer.")
    private String to = "";

    @Parameters(
            index = "1..*",
            paramLabel = "ROUTE",
            description = "Only this route, as any router prints it, with or without its RD.")
    private List<String> route = List.of();

    @Option(
            names = "--prefix",
            paramLabel = "PREFIX",
            description = "Only within this IP prefix, or covering this address. Either may follow an RD.")
    private String prefix = "";

    @Option(names = "--mac", paramLabel = "MAC", description = "Only with this MAC address.")
    private String mac = "";

    @Option(names = "--vni", paramLabel = "VNI", description = "Only with this VNI.")
    private String vni = "";

    @Option(names = "--rd", paramLabel = "RD", description = "Only with this RD, or one of a range such as 65000:*.")
    private String distinguisher = "";

    @Option(names = "--next-hop", paramLabel = "ADDRESS", description = "Only with this next hop.")
    private String nextHop = "";

    @Option(names = "--from", paramLabel = "PEER", description = "Only the paths received from this peer.")
    private String from = "";

    @Option(
            names = "--family",
            paramLabel = "FAMILY",
            description = "Only this family, such as vpnv4, inet-vpn or l2vpn-evpn.")
    private String family = "";

    @Option(
            names = "--community",
            paramLabel = "COMMUNITY",
            description = "Only with this community, or one of a range such as target:65000:100-199.")
    private String community = "";

    @Option(names = "--detail", description = "Print all of each path, and why it lost to the best.")
    private boolean detail;

    @Mixin
    private ApiOptions options;

    private final TextTable table =
            new TextTable("FAMILY", "ROUTE", "FROM", "BEST", "NEXT HOP", "AS PATH", "COMMUNITIES");
    private String lastRoute = "";
    private boolean printedAny;

    /** A page of the answer. Each is printed as it comes, so that a list of any length needs little memory. */
    public record PathPage(@Nullable String next, List<PathView> items) {}

    @Override
    public Integer call() throws IOException {
        ApiClient client = options.client();
        PrintWriter out = options.out();
        Map<String, String> query = query();
        String cursor = "";
        while (cursor != null && !out.checkError()) {
            query.put("cursor", cursor);
            PathPage page = client.get("/v1/routes", query, PathPage.class);
            if (!page.items().isEmpty()) {
                print(out, page.items());
            }
            cursor = page.next();
        }
        if (options.json()) {
            out.println(printedAny ? System.lineSeparator() + "]" : "[]");
        } else if (!printedAny) {
            out.println("No routes.");
            options.warn(prefix.contains("/") ? List.of(COVERING_HINT) : List.of());
        }
        options.warn(community, PatternWarnings::of);
        return ExitCode.OK;
    }

    private Map<String, String> query() {
        boolean startsWithRoute = isRoute(to);
        var query = new HashMap<>(Map.of("from", from, "family", family, "community", community, "prefix", prefix));
        query.putAll(Map.of("mac", mac, "vni", vni, "rd", distinguisher, "next-hop", nextHop));
        query.put("to", startsWithRoute ? "" : to);
        query.put("search", (startsWithRoute ? to + " " : "") + String.join(" ", route));
        query.put("detail", detail ? "true" : "");
        query.put("limit", PATHS_PER_PAGE);
        return query;
    }

    /** An address is a peer, and so is a word that is likelier a mistyped peer than a route or a MAC. */
    private static boolean isRoute(String word) {
        return !NetUtil.isValidIpV6Address(word.strip())
                && word.strip()
                        .matches("(?s).*[\\s:/\\[*>].*|(\\p{XDigit}{4}[.-]?){3}|(\\p{XDigit}{2}-){5}\\p{XDigit}{2}");
    }

    private void print(PrintWriter out, List<PathView> paths) {
        if (options.json()) {
            String array = Json.of(paths);
            out.print((printedAny ? "," : "[")
                    + array.substring(1, array.length() - 1).stripTrailing());
        } else if (detail) {
            paths.forEach(path -> printDetail(out, path));
        } else {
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
            table.flush(out);
        }
        printedAny = true;
    }

    private void printDetail(PrintWriter out, PathView path) {
        String name = path.family() + " " + path.route();
        if (!name.equals(lastRoute)) {
            out.println((lastRoute.isEmpty() ? "" : System.lineSeparator()) + Printable.of(name));
            lastRoute = name;
        }
        out.println();
        PathLines.print(out, path);
    }
}
