package io.xrtc.server.cli;

import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.wire.Plural;
import io.xrtc.core.Family;
import io.xrtc.server.config.FamilyNames;
import io.xrtc.server.decode.Decoder;
import io.xrtc.server.decode.DissectionContext;
import io.xrtc.server.decode.HexContent;
import io.xrtc.server.decode.ItemPrinter;
import io.xrtc.server.decode.PathIds;
import io.xrtc.server.decode.hex.HexBlock;
import io.xrtc.server.decode.hex.PastedHex;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Stack;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "decode",
        description = "Print the BGP messages, memberships and communities in hex, a capture or an MRT file.",
        sortOptions = false,
        footer = {
            "",
            "The exit status is 1 if anything was cut off or malformed; the rest is printed.",
            "",
            "Examples:",
            "  rtc decode session.pcapng",
            "  rtc decode --json updates.mrt.bz2",
            "  rtc decode --add-path=vpnv4,evpn mid-session.pcap",
            "  rtc decode router.log",
            "  rtc decode 60 0000fde8 0002fde800000001",
            "  tcpdump -w - -c 100 port 179 | rtc decode -"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DecodeCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "INPUT",
            arity = "1..*",
            description =
                    "Hex; or a file of pcap, pcapng, MRT, BGP messages or hex, also packed with gzip or bzip2; or - for"
                            + " standard input. Hex may be plain, a dump by xxd, hexdump, od, tshark or tcpdump, a copy"
                            + " from Wireshark, or a router's log.")
    private List<String> input;

    @Option(names = "--json", description = "Print a JSON array.")
    private boolean json;

    @Option(
            names = "--as",
            paramLabel = "CONTENT",
            description =
                    "What hex holds: messages, attributes, rtc, extra-rtc, extended, ipv6 or xxc. Default: a guess.")
    private Optional<String> content;

    @Option(
            names = "--add-path",
            arity = "0..1",
            paramLabel = "FAMILIES",
            preprocessor = AddPathValue.class,
            description = "Expect path identifiers where the OPENs are not in the input, and in MRT's plain BGP4MP"
                    + " records: in every family, or in those named, such as vpnv4,evpn.")
    private List<String> addPath = new ArrayList<>();

    @Option(names = "--two-octet-as", description = "Expect two-octet AS paths where the OPENs are not in the input.")
    private boolean twoOctetAs;

    @Option(
            names = "--extra-rtc",
            paramLabel = "AFI/SAFI",
            description = "The family of Extra RTC. Default: ${DEFAULT-VALUE}.")
    private String extraRtc = CodePoints.DEFAULT.extraRtc().toString();

    @Option(
            names = "--xxc-attribute",
            paramLabel = "CODE",
            description = "The XXC attribute. Default: ${DEFAULT-VALUE}.")
    private int xxcAttribute = CodePoints.DEFAULT.xxcAttribute();

    @Option(
            names = "--xxc-capability",
            paramLabel = "CODE",
            description = "The XXC capability. Default: ${DEFAULT-VALUE}.")
    private int xxcCapability = CodePoints.DEFAULT.xxcCapability();

    @Option(
            names = "--max-unpacked",
            paramLabel = "MIB",
            description = "Stop where gzip or bzip2 has given this much. Default: ${DEFAULT-VALUE}.")
    private int maxUnpacked = 1024;

    @Override
    public Integer call() throws IOException {
        if (maxUnpacked < 1) {
            throw new IllegalArgumentException("--max-unpacked is 1 MiB or more, not " + maxUnpacked);
        }
        var codePoints = new CodePoints(Family.parse(extraRtc), xxcAttribute, xxcCapability);
        var dialect = new DissectionContext(
                codePoints,
                twoOctetAs ? DissectionContext.AsSize.TWO_OCTETS : DissectionContext.AsSize.UNKNOWN,
                PathIds.assumed(addPathFamilies(codePoints)));
        ItemPrinter report = new ItemPrinter(spec.commandLine().getOut(), json);
        try (report) {
            decode(new Decoder(report, dialect, content.map(HexContent::parse)));
        }
        if (report.items() == 0) {
            throw new IOException("the input holds no BGP message");
        }
        if (report.damaged() > 0) {
            throw new IOException("errors in " + report.damaged() + " of " + Plural.of(report.items(), "item"));
        }
        return ExitCode.OK;
    }

    private Predicate<Family> addPathFamilies(CodePoints codePoints) {
        Set<Family> named = new HashSet<>();
        for (String value : addPath) {
            if (!isSwitch(value)) {
                named.addAll(families(value, codePoints));
            }
        }
        return addPath.stream().anyMatch(Boolean::parseBoolean) ? family -> true : named::contains;
    }

    private static boolean isSwitch(String value) {
        return value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false");
    }

    private static List<Family> families(String names, CodePoints codePoints) {
        return Stream.of(names.split(",", -1))
                .map(name -> name.contains("/") ? Family.parse(name) : FamilyNames.parseAnySpelling(name, codePoints))
                .toList();
    }

    private void decode(Decoder decoder) throws IOException {
        String text = String.join(" ", input);
        if (text.equals("-")) {
            decoder.read(System.in, (long) maxUnpacked << 20);
        } else if (input.size() == 1 && new File(text).exists()) {
            // Not Files.newInputStream, which cannot read a pipe such as <(command) in Java 17.
            try (InputStream file = new FileInputStream(text)) {
                decoder.read(file, (long) maxUnpacked << 20);
            }
        } else {
            decoder.read(hex(text));
        }
    }

    private static List<HexBlock> hex(String text) {
        try {
            return PastedHex.read(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("INPUT is neither one existing file nor hex: " + e.getMessage(), e);
        }
    }

    /** Keeps {@code --add-path} from taking INPUT for its value. Without one it stands for every family. */
    static final class AddPathValue implements IParameterPreprocessor {
        @Override
        @SuppressWarnings("JdkObsolete") // picocli's signature.
        public boolean preprocess(Stack<String> rest, CommandSpec command, ArgSpec option, Map<String, Object> info) {
            boolean attached = "=".equals(info.get("separator"));
            if (!attached && (rest.isEmpty() || !namesFamilies(rest.peek()))) {
                rest.push("true");
            }
            return false;
        }

        private static boolean namesFamilies(String argument) {
            try {
                return !families(argument, CodePoints.DEFAULT).isEmpty() && !new File(argument).exists();
            } catch (IllegalArgumentException noFamily) {
                return false;
            }
        }
    }
}
