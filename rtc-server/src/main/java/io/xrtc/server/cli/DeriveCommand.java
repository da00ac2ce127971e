package io.xrtc.server.cli;

import io.xrtc.core.community.Community;
import io.xrtc.core.community.Derivation;
import io.xrtc.server.decode.NamedCommunity;
import io.xrtc.server.query.TypoHints;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "derive",
        description =
                "Print the RT-derived community of a Route Target, which names its VPN without causing an import.",
        footer = {
            "",
            "Examples:",
            "  rtc derive target:65000:1",
            "  rtc derive --json 192.0.2.1:7",
            "  rtc derive --reverse 0x0015fde800000001"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DeriveCommand implements Callable<Integer> {

    @Parameters(paramLabel = "TARGET", arity = "1..*", description = "One Route Target; see docs/communities.md.")
    private List<String> words;

    @Option(names = "--reverse", description = "Take a derived community, and find its Route Target.")
    private boolean reverse;

    @Mixin
    private OutputOptions output;

    @Override
    public Integer call() {
        Community given = TypoHints.parse(String.join(" ", words), Community::parse);
        Community target = reverse ? Derivation.reverse(given) : given;
        Map<String, NamedCommunity> pair = new LinkedHashMap<>();
        pair.put("target", NamedCommunity.of(target));
        pair.put("derived", NamedCommunity.of(Derivation.derive(target)));
        output.print(pair, DeriveCommand::print);
        return ExitCode.OK;
    }

    private static void print(PrintWriter out, Map<String, NamedCommunity> pair) {
        int width = pair.values().stream()
                .mapToInt(each -> each.text().length())
                .max()
                .orElseThrow();
        pair.values().forEach(each -> out.printf("%-" + width + "s  0x%s  %s%n", each.text(), each.hex(), each.name()));
    }
}
