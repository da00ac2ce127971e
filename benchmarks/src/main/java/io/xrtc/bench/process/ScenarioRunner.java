package io.xrtc.bench.process;

import io.xrtc.bench.BenchOptions;
import io.xrtc.bench.load.EchoDaemon;
import io.xrtc.bench.load.RunFailed;
import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.report.BenchReport;
import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.Ratio;
import io.xrtc.bench.report.Samples;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Repeats a scenario's runs on fresh daemons, as the settings say, and reports progress. */
public final class ScenarioRunner {
    private final BenchOptions settings;
    private final BenchReport report;
    private boolean warm;

    public ScenarioRunner(BenchOptions settings, BenchReport report) {
        this.settings = settings;
        this.report = report;
    }

    BenchOptions settings() {
        return settings;
    }

    /** Tables of this many routes, or a tenth of it in quick mode: one for each size of attribute set. */
    List<VpnTable> tables(int routes) {
        return settings.routesPerSet().stream()
                .map(perSet -> new VpnTable(settings.scaled(routes), perSet))
                .toList();
    }

    /** The installed daemons among those that the user chose, or else among the scenario's own. */
    List<Daemon> daemons(Daemon... usual) {
        List<Daemon> chosen = settings.daemons().isEmpty() ? List.of(usual) : settings.daemons();
        return chosen.stream().filter(Daemon::isInstalled).sorted().distinct().toList();
    }

    static String name(VpnTable table) {
        return Samples.digits(table.routes()) + " routes, " + table.routesPerSet() + " to a set";
    }

    /** For the scenarios that have no baseline. */
    <T> Runs<T> repeatXrtc(Topology topology, int usualRuns, Function<Testbed, T> run) {
        if (!daemons(Daemon.XRTC).contains(Daemon.XRTC)) {
            return new Runs<>(Daemon.XRTC, List.of(), "not run", false);
        }
        return repeat(Daemon.XRTC, topology, usualRuns, run);
    }

    /** The rivals are slow, so each gets one run unless the user asks for more. */
    <T> List<Runs<T>> repeatEach(Topology topology, int usualRuns, Function<Testbed, T> run, Daemon... usual) {
        return daemons(usual).stream()
                .filter(daemon -> daemon.filters() || topology.imports().isEmpty())
                .map(daemon -> repeat(daemon, topology, usualRuns, run))
                .toList();
    }

    <T> Runs<T> repeat(Daemon daemon, Topology topology, int usualRuns, Function<Testbed, T> run) {
        if (!warm) {
            report.progress("warming the load generator");
            EchoDaemon.warmUp();
            warm = true;
        }
        int count = daemon == Daemon.XRTC ? settings.runs(usualRuns) : settings.baselineRuns();
        List<T> results = new ArrayList<>();
        while (results.size() < count) {
            String what = "%s, %s, run %d of %d".formatted(daemon, name(topology.table()), results.size() + 1, count);
            report.progress(what);
            try (var testbed = new Testbed(daemon, topology, settings.limit(), report.directory())) {
                results.add(run.apply(testbed));
            } catch (RunFailed failure) {
                return noResult(daemon, what, failure);
            }
        }
        return new Runs<>(daemon, results, "", false);
    }

    private <T> Runs<T> noResult(Daemon daemon, String what, RunFailed failure) {
        if (failure instanceof RunFailed.Overdue && daemon != Daemon.XRTC) {
            report.progress("stopped at the time limit: " + failure.getMessage());
            return new Runs<>(daemon, List.of(), "over the time limit: " + failure.getMessage(), true);
        }
        report.failure(what + ": " + failure.getMessage());
        return new Runs<>(daemon, List.of(), "**failed**: " + failure.getMessage(), false);
    }

    /** Compares xrtc's wall time with the fastest rival's, or with the time limit if that stopped every rival. */
    void compareTime(Comparisons comparisons, String work, List<Runs<Testbed.Cost>> field) {
        ours(field).map(runs -> runs.sample(Testbed.Cost::wall)).ifPresent(ours -> {
            Optional<Runs<Testbed.Cost>> fastest = rivals(field).min(by(Testbed.Cost::wall));
            Optional<Runs<Testbed.Cost>> overdue =
                    field.stream().filter(Runs::overdue).findFirst();
            if (fastest.isPresent()) {
                Samples theirs = fastest.get().sample(Testbed.Cost::wall);
                comparisons.compare(work, "s", ours, fastest.get().daemon().toString(), theirs, Ratio.AS_FAST);
            } else if (overdue.isPresent()) {
                long limit = settings.limit().toSeconds();
                comparisons.compareWithOverdue(
                        work, ours, overdue.get().daemon().toString(), limit);
            }
        });
    }

    /** Compares xrtc's peak memory with the fastest rival's, and with the smallest's if that is another. */
    static void compareMemory(Comparisons comparisons, String work, List<Runs<Testbed.Cost>> field) {
        ours(field)
                .ifPresent(ours -> Stream.of(by(Testbed.Cost::wall), by(Testbed.Cost::peakMib))
                        .flatMap(order -> rivals(field).min(order).stream())
                        .distinct()
                        .forEach(theirs -> comparisons.compare(
                                work,
                                "MiB",
                                ours.sample(Testbed.Cost::peakMib),
                                theirs.daemon().toString(),
                                theirs.sample(Testbed.Cost::peakMib),
                                Ratio.AS_MUCH)));
    }

    private static Optional<Runs<Testbed.Cost>> ours(List<Runs<Testbed.Cost>> field) {
        return field.stream()
                .filter(runs -> runs.measured() && runs.daemon() == Daemon.XRTC)
                .findFirst();
    }

    private static Stream<Runs<Testbed.Cost>> rivals(List<Runs<Testbed.Cost>> field) {
        return field.stream().filter(runs -> runs.measured() && runs.daemon() != Daemon.XRTC);
    }

    private static Comparator<Runs<Testbed.Cost>> by(ToDoubleFunction<Testbed.Cost> figure) {
        return Comparator.comparingDouble(runs -> runs.sample(figure).median());
    }
}
