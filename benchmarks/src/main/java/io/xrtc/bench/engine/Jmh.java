package io.xrtc.bench.engine;

import io.xrtc.bench.BenchOptions;
import io.xrtc.bench.load.RunFailed;
import io.xrtc.bench.report.BenchReport;
import io.xrtc.bench.report.Samples;
import io.xrtc.core.Form;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs one benchmark at a time, in JVMs of its own. JMH's output for the latest one is in jmh.log. */
public final class Jmh {
    static final List<Form> FORMS = List.of(Form.RTC, Form.EXTRA_RTC);

    private static final String ALLOCATED = "gc.alloc.rate.norm";

    /** The parameters of one measurement. */
    record Point(Form form, int memberships, int peers, int batch) {
        Point withBatch(int changes) {
            return new Point(form, memberships, peers, changes);
        }

        @Override
        public String toString() {
            return "%s, %s memberships, %s peers"
                    .formatted(name(form), Samples.digits(memberships), Samples.digits(peers));
        }
    }

    /** Its samples have a value for each measured iteration of each fork. */
    record JmhResult(RunResult run) {
        Samples score() {
            return sample(iteration -> iteration.getPrimaryResult().getScore());
        }

        /** That of one method of a group. */
        Samples score(String method) {
            return sample(iteration -> secondary(iteration, method));
        }

        /** The bytes allocated for each operation. */
        Samples allocated() {
            return score(ALLOCATED);
        }

        /** The bytes that a whole group allocates, for each operation of one of its methods. */
        Samples allocatedFor(String method) {
            return sample(iteration -> secondary(iteration, ALLOCATED)
                    * iteration.getPrimaryResult().getScore()
                    / secondary(iteration, method));
        }

        private static double secondary(IterationResult iteration, String label) {
            return Objects.requireNonNull(iteration.getSecondaryResults().get(label), label)
                    .getScore();
        }

        private Samples sample(ToDoubleFunction<IterationResult> figure) {
            List<IterationResult> iterations = run.getBenchmarkResults().stream()
                    .flatMap(fork -> fork.getIterationResults().stream())
                    .toList();
            return Samples.of(iterations, figure);
        }
    }

    private final BenchOptions settings;
    private final BenchReport report;

    public Jmh(BenchOptions settings, BenchReport report) {
        this.settings = settings;
        this.report = report;
    }

    static String name(Form form) {
        return form == Form.RTC ? "RTC" : "Extra RTC";
    }

    BenchOptions settings() {
        return settings;
    }

    BenchReport report() {
        return report;
    }

    Point standard(Form form) {
        return new Point(form, settings.scaled(1_000_000), 1000, 1000);
    }

    String method() {
        int memberships = standard(Form.RTC).memberships();
        return """
                Unless a row says otherwise: %s memberships of 1,000 peers in %s communities of Zipf popularity, 5%% of them \
                shorter prefixes; random queries, about half of them hits. The spread is over %d iterations of %d ms in \
                %s, after %d to warm up, with `%s`.

                """.formatted(
                        Samples.digits(memberships),
                        Samples.digits(memberships / 10.0),
                        iterations(),
                        iterationMillis(),
                        settings.runs(1) == 1 ? "one fork" : "each of " + settings.runs(1) + " forks",
                        warmups(),
                        String.join(" ", settings.jmhFlags()));
    }

    JmhResult run(Class<?> benchmark, String method, Point point) {
        report.progress(benchmark.getSimpleName() + "." + method + ": " + point);
        String log = report.directory().resolve("jmh.log").toString();
        var options = new OptionsBuilder()
                .include(benchmark.getName() + "." + method + "$")
                .param("form", point.form().name())
                .param("memberships", Integer.toString(point.memberships()))
                .param("peers", Integer.toString(point.peers()))
                .param("batch", Integer.toString(point.batch()))
                .forks(settings.runs(1))
                .jvmArgs(settings.jmhFlags().toArray(String[]::new))
                .warmupIterations(warmups())
                .warmupTime(TimeValue.milliseconds(iterationMillis()))
                .measurementIterations(iterations())
                .measurementTime(TimeValue.milliseconds(iterationMillis()))
                .timeout(TimeValue.seconds(settings.limit().toSeconds()))
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .output(log);
        try {
            return new JmhResult(new Runner(options.build()).runSingle());
        } catch (RunnerException e) {
            throw new RunFailed(method + ": " + e.getMessage() + "; see " + log);
        }
    }

    /** While a writer and a reader take both cores, the compiler needs a few seconds. */
    private int warmups() {
        return settings.quick() ? 2 : 10;
    }

    private int iterations() {
        return settings.quick() ? 2 : 5;
    }

    private int iterationMillis() {
        return settings.quick() ? 200 : 400;
    }
}
