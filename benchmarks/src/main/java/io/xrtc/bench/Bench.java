package io.xrtc.bench;

import io.xrtc.bench.load.RunFailed;
import io.xrtc.bench.process.Rivals;
import io.xrtc.bench.report.BenchReport;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the chosen suites. Exits with 1 if a run failed and with 2 on wrong usage. */
@Command(
        name = "scripts/bench",
        sortOptions = false,
        usageHelpWidth = 110,
        description = "Measures xrtc beside its baselines. Tables go to standard output and benchmarks/target/results.",
        footer = {
            "%nRTC_JAVA_OPTS reaches the reflector, as in RTC_JAVA_OPTS=-XX:StartFlightRecording=filename=rtc.jfr",
            "XRTC_RIVALS is the folder for the daemons of Debian unstable (default: ~/.cache/xrtc/rivals)."
        })
public final class Bench implements Callable<Integer> {
    private static final Path ROOT =
            Path.of(System.getProperty("xrtc.root", ".")).toAbsolutePath().normalize();

    @Parameters(paramLabel = "SUITE", description = "Suites or groups, as listed below (default: all).")
    private List<String> chosen = List.of();

    @Mixin
    private BenchOptions settings = new BenchOptions();

    @Option(names = "--docs", description = "Also write the plots to docs/.")
    private boolean docs;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    @SuppressWarnings("UnusedVariable") // Picocli reads it.
    private boolean help;

    public static void main(String[] args) {
        var bench = new Bench();
        var command = new CommandLine(bench).setCaseInsensitiveEnumValuesAllowed(true);
        command.getCommandSpec().usageMessage().footerHeading(bench.listSuites());
        command.setExecutionExceptionHandler((failure, line, parsed) -> {
            System.err.println("bench: " + failure.getMessage());
            return failure instanceof IllegalArgumentException ? 2 : 1;
        });
        System.exit(command.execute(args));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        settings.validate();
        BenchReport report = report();
        List<Suite> suites = choose(Suite.all(settings, report));
        Files.createDirectories(report.directory());
        if (settings.admitsRivals() && suites.stream().anyMatch(Suite::runsDaemons) && !Rivals.fetch(ROOT)) {
            report.progress("the newest rivals cannot be had, so the installed ones are measured");
        }
        String heading = heading();
        var all = new StringBuilder(heading);
        PrintStream tables = System.out;
        System.setOut(System.err); // JOL prints its warnings to standard output.
        tables.print(heading);
        for (Suite suite : suites) {
            report.progress("suite " + suite.name());
            String section = "## " + suite.title() + "\n\n" + measure(suite, report);
            tables.print(section);
            report.save(suite.name(), heading + section);
            report.save("last-run", all.append(section).toString());
        }
        report.progress("done, with " + report.failures() + " failed runs; saved in " + report.directory());
        return report.failures() == 0 ? 0 : 1;
    }

    /** A suite that fails does not stop the others. */
    private static String measure(Suite suite, BenchReport report) {
        try {
            return suite.measure().get();
        } catch (RunFailed failure) {
            report.failure(suite.name() + ": " + failure.getMessage());
            return "**failed**: " + failure.getMessage() + "\n\n";
        }
    }

    private BenchReport report() {
        Path results = ROOT.resolve("benchmarks/target/results");
        return new BenchReport(results, docs ? List.of(results, ROOT.resolve("docs")) : List.of(results));
    }

    private List<Suite> choose(List<Suite> suites) {
        for (String word : chosen) {
            if (suites.stream().noneMatch(suite -> suite.isSelectedBy(word))) {
                throw new IllegalArgumentException("unknown suite \"" + word + "\"; --help lists them");
            }
        }
        return suites.stream()
                .filter(suite -> chosen.isEmpty() || chosen.stream().anyMatch(suite::isSelectedBy))
                .toList();
    }

    private String listSuites() {
        return Suite.all(settings, report()).stream()
                .map(suite -> "  %-9s%-12s%s".formatted(suite.group(), suite.name(), suite.title()))
                .collect(Collectors.joining("%n", "%nGroups and suites:%n", "%n"));
    }

    private String heading() throws IOException {
        var heading = new StringBuilder(Machine.describe());
        heading.append("- A figure is a median, with the least and the greatest value in brackets.\n");
        String javaOptions = System.getenv().getOrDefault("RTC_JAVA_OPTS", "");
        if (!javaOptions.isBlank()) {
            heading.append("- **The reflector ran with extra flags**: `RTC_JAVA_OPTS=" + javaOptions + "`\n");
        }
        if (settings.quick()) {
            heading.append("- **Quick mode**: each workload is a tenth of its size.\n");
        }
        return heading + "\n";
    }
}
