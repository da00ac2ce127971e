package io.xrtc.server.cli;

import io.xrtc.core.community.Community;
import io.xrtc.core.community.Derivation;
import io.xrtc.server.api.Json;
import io.xrtc.server.decode.NamedCommunity;
import io.xrtc.server.query.TypoHints;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "derive",
        description = "Print the RT-derived community of a Route Target, which names its VPN and draws no route.",
        footer = {
            "",
            "Examples:",
            "  rtc derive target:65000:1",
            "  rtc derive --json 192.0.2.1:7",
            "  rtc derive --reverse 0x0015fde800000001"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DeriveCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "TARGET", arity = "1..*", description = "One Route Target; see docs/communities.md.")
    private List<String> words;

    @Option(names = "--reverse", description = "Take a derived community, and find its Route Target.")
    private boolean reverse;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Override
    public Integer call() {
        Community given = TypoHints.parse(String.join(" ", words), Community::parse);
        Community target = reverse ? Derivation.reverse(given) : given;
        Map<String, NamedCommunity> pair = new LinkedHashMap<>();
        pair.put("target", NamedCommunity.of(target));
        pair.put("derived", NamedCommunity.of(Derivation.derive(target)));
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(Json.of(pair));
        } else {
            int width = pair.values().stream()
                    .mapToInt(each -> each.text().length())
                    .max()
                    .orElseThrow();
            pair.values()
                    .forEach(each -> out.printf("%-" + width + "s  0x%s  %s%n", each.text(), each.hex(), each.name()));
        }
        return ExitCode.OK;
    }
}
