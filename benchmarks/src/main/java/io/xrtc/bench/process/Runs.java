package io.xrtc.bench.process;

import io.xrtc.bench.report.Sample;
import io.xrtc.bench.report.Table;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** The runs of one daemon in one scenario. If any of them gave no result, none counts, and the excuse says why. */
record Runs<T>(Daemon daemon, List<T> results, String excuse, boolean overdue) {
    boolean measured() {
        return !results.isEmpty();
    }

    Sample sample(ToDoubleFunction<T> figure) {
        return Sample.of(results, figure);
    }

    <R> Runs<R> map(Function<T, R> part) {
        return new Runs<>(daemon, results.stream().map(part).toList(), excuse, overdue);
    }

    static Table costTable() {
        return new Table("work", "daemon", "runs", "wall time", "CPU time", "peak resident", "generator's CPU");
    }

    static void addCosts(Table table, String work, Runs<Rig.Cost> runs) {
        if (!runs.measured()) {
            table.row(work, runs.daemon(), 0, runs.excuse());
            return;
        }
        table.row(
                work,
                runs.daemon(),
                runs.results().size(),
                runs.sample(Rig.Cost::wall).in("s"),
                runs.sample(Rig.Cost::cpu).in("s"),
                runs.sample(Rig.Cost::peakMib).in("MiB"),
                Sample.digits(runs.sample(Rig.Cost::generatorCpu).median()) + " s");
    }
}
