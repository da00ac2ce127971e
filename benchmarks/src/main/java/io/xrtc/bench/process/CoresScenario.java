package io.xrtc.bench.process;

import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.MarkdownTable;
import io.xrtc.bench.report.Ratio;
import java.util.function.Function;

/** What a second core gives the reflector. */
public final class CoresScenario {
    private static final int RUNS = 3;
    private static final String METHOD = """
            The work of `unfiltered` and of `provider`, with the reflector held to one core and to two by `taskset`. The \
            load generator is not held: on a machine with two cores it has one to itself in the first case, and shares \
            both in the second.

            """;

    private final ScenarioRunner runner;
    private final Comparisons comparisons = new Comparisons();
    private final MarkdownTable costs = Runs.costTable();

    public CoresScenario(ScenarioRunner runner) {
        this.runner = runner;
    }

    public String measure() {
        if (Topology.ALL_CORES < 2) {
            return "Not measured: this machine has one core.\n\n";
        }
        for (VpnTable table : runner.tables(1_000_000)) {
            compare(ScenarioRunner.name(table), UnfilteredScenarios.topology(table), Testbed::converge);
        }
        var provider = new ProviderScenario(runner);
        compare("a provider's network", provider.topology(), provider::converge);
        return METHOD + comparisons + costs;
    }

    private void compare(String work, Topology topology, Function<Testbed, Testbed.Cost> run) {
        Runs<Testbed.Cost> one = runner.repeatXrtc(topology.withCores(1), RUNS, run);
        Runs<Testbed.Cost> two = runner.repeatXrtc(topology.withCores(2), RUNS, run);
        Runs.addCosts(costs, work + ", one core", one);
        Runs.addCosts(costs, work + ", two cores", two);
        if (one.measured() && two.measured()) {
            comparisons.compare(
                    work + ", two cores",
                    "s",
                    two.sample(Testbed.Cost::wall),
                    "one core",
                    one.sample(Testbed.Cost::wall),
                    Ratio.AS_FAST);
        }
    }
}
