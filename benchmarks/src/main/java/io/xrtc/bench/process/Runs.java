package io.xrtc.bench.process;

import io.xrtc.bench.report.MarkdownTable;
import io.xrtc.bench.report.Samples;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * The runs of one daemon in one scenario. If any of them gave no result, none counts, and {@code noResult} says why.
 */
record Runs<T>(Daemon daemon, List<T> results, String noResult, boolean overdue) {
    boolean measured() {
        return !results.isEmpty();
    }

    Samples sample(ToDoubleFunction<T> figure) {
        return Samples.of(results, figure);
    }

    <R> Runs<R> map(Function<T, R> part) {
        return new Runs<>(daemon, results.stream().map(part).toList(), noResult, overdue);
    }

    static MarkdownTable costTable() {
        return new MarkdownTable("work", "daemon", "runs", "wall time", "CPU time", "peak resident", "generator's CPU");
    }

    static void addCosts(MarkdownTable table, String work, Runs<Testbed.Cost> runs) {
        if (!runs.measured()) {
            table.row(work, runs.daemon(), 0, runs.noResult());
            return;
        }
        table.row(
                work,
                runs.daemon(),
                runs.results().size(),
                runs.sample(Testbed.Cost::wall).in("s"),
                runs.sample(Testbed.Cost::cpu).in("s"),
                runs.sample(Testbed.Cost::peakMib).in("MiB"),
                Samples.digits(runs.sample(Testbed.Cost::generatorCpu).median()) + " s");
    }
}
