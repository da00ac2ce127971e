package io.xrtc.bench.process;

import io.xrtc.bench.Settings;
import io.xrtc.bench.load.Echo;
import io.xrtc.bench.load.RouteTable;
import io.xrtc.bench.load.RunFailed;
import io.xrtc.bench.report.Report;
import io.xrtc.bench.report.Sample;
import io.xrtc.bench.report.Target;
import io.xrtc.bench.report.Verdicts;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Repeats a scenario's runs on fresh daemons, as the settings say, and tells how it goes. */
public final class Trials {
    private final Settings settings;
    private final Report report;
    private boolean warm;

    public Trials(Settings settings, Report report) {
        this.settings = settings;
        this.report = report;
    }

    Settings settings() {
        return settings;
    }

    /** Tables of this many routes, or a tenth of it in quick mode: one for each size of attribute set. */
    List<RouteTable> tables(int routes) {
        return settings.routesPerSet().stream()
                .map(perSet -> new RouteTable(settings.scaled(routes), perSet))
                .toList();
    }

    /** The installed daemons among those that the user chose, or else among the scenario's own. */
    List<Daemon> daemons(Daemon... usual) {
        List<Daemon> chosen = settings.daemons().isEmpty() ? List.of(usual) : settings.daemons();
        return chosen.stream().filter(Daemon::isInstalled).sorted().distinct().toList();
    }

    static String name(RouteTable table) {
        return Sample.digits(table.routes()) + " routes, " + table.routesPerSet() + " to a set";
    }

    /** For the scenarios that have no baseline. */
    <T> Runs<T> repeatXrtc(Rig.Layout layout, int usualRuns, Function<Rig, T> run) {
        if (!daemons(Daemon.XRTC).contains(Daemon.XRTC)) {
            return new Runs<>(Daemon.XRTC, List.of(), "not run", false);
        }
        return repeat(Daemon.XRTC, layout, usualRuns, run);
    }

    <T> Runs<T> repeat(Daemon daemon, Rig.Layout layout, int usualRuns, Function<Rig, T> run) {
        if (!warm) {
            report.progress("warming the load generator");
            Echo.warmUp();
            warm = true;
        }
        int count = daemon == Daemon.XRTC ? settings.runs(usualRuns) : settings.baselineRuns(usualRuns);
        List<T> results = new ArrayList<>();
        while (results.size() < count) {
            String what = "%s, %s, run %d of %d".formatted(daemon, name(layout.table()), results.size() + 1, count);
            report.progress(what);
            try (var rig = new Rig(daemon, layout, settings.limit(), report.directory())) {
                results.add(run.apply(rig));
            } catch (RunFailed failure) {
                return excuse(daemon, what, failure);
            }
        }
        return new Runs<>(daemon, results, "", false);
    }

    private <T> Runs<T> excuse(Daemon daemon, String what, RunFailed failure) {
        if (failure instanceof RunFailed.Overdue && daemon != Daemon.XRTC) {
            report.progress("stopped at the time limit: " + failure.getMessage());
            return new Runs<>(daemon, List.of(), "over the time limit: " + failure.getMessage(), true);
        }
        report.failure(what + ": " + failure.getMessage());
        return new Runs<>(daemon, List.of(), "**failed**: " + failure.getMessage(), false);
    }

    /** Judges xrtc's wall time against a baseline's, or against the time limit if that stopped the baseline. */
    void compareWall(Verdicts verdicts, String work, Runs<Rig.Cost> ours, Runs<Rig.Cost> theirs, Target target) {
        String baseline = theirs.daemon().toString();
        if (ours.measured() && theirs.measured()) {
            verdicts.compare(work, "s", ours.sample(Rig.Cost::wall), baseline, theirs.sample(Rig.Cost::wall), target);
        } else if (ours.measured() && theirs.overdue()) {
            long limit = settings.limit().toSeconds();
            verdicts.compareWithOverdue(work, ours.sample(Rig.Cost::wall), baseline, limit, target);
        }
    }
}
