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
import java.util.List;
import java.util.function.Function;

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
    <T> Runs<T> repeatXrtc(Testbed.Topology topology, int usualRuns, Function<Testbed, T> run) {
        if (!daemons(Daemon.XRTC).contains(Daemon.XRTC)) {
            return new Runs<>(Daemon.XRTC, List.of(), "not run", false);
        }
        return repeat(Daemon.XRTC, topology, usualRuns, run);
    }

    <T> Runs<T> repeat(Daemon daemon, Testbed.Topology topology, int usualRuns, Function<Testbed, T> run) {
        if (!warm) {
            report.progress("warming the load generator");
            EchoDaemon.warmUp();
            warm = true;
        }
        int count = daemon == Daemon.XRTC ? settings.runs(usualRuns) : settings.baselineRuns(usualRuns);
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

    /** Compares xrtc's wall time with a baseline's, or with the time limit if that stopped the baseline. */
    void compareWall(Comparisons comparisons, String work, Runs<Testbed.Cost> ours, Runs<Testbed.Cost> theirs) {
        String baseline = theirs.daemon().toString();
        if (ours.measured() && theirs.measured()) {
            comparisons.compare(
                    work,
                    "s",
                    ours.sample(Testbed.Cost::wall),
                    baseline,
                    theirs.sample(Testbed.Cost::wall),
                    Ratio.AS_FAST);
        } else if (ours.measured() && theirs.overdue()) {
            long limit = settings.limit().toSeconds();
            comparisons.compareWithOverdue(work, ours.sample(Testbed.Cost::wall), baseline, limit);
        }
    }
}
