package io.xrtc.server.cli;

import io.xrtc.server.cli.print.VpnReport;
import io.xrtc.server.policy.PatternWarnings;
import io.xrtc.server.query.VpnView;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "vpn",
        description =
                "Show who exports and imports a target, and what looks wrong: a mistyped target, a leak, a limit.",
        footer = {"", "Examples:", "  rtc show vpn target:65000:1", "  rtc show vpn 65000:100-199"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ShowVpnCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "TARGET",
            description = "A Route Target, an Extra Extended Community (XXC), or a range of either.")
    private String target;

    @Option(
            names = "--limit",
            paramLabel = "N",
            description = "The most lines in each part (default: ${DEFAULT-VALUE}).")
    private int limit = 1000;

    @Mixin
    private ApiOptions options;

    @Override
    public Integer call() throws IOException {
        var query = Map.of("target", target, "limit", Integer.toString(limit));
        options.print(
                options.client().get("/v1/vpn", query, VpnView.class),
                (out, vpn) -> VpnReport.print(out, vpn, options.hints()));
        options.warn(target, PatternWarnings::ofTargets);
        return ExitCode.OK;
    }
}
