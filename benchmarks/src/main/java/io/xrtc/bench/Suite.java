package io.xrtc.bench;

import io.xrtc.bench.engine.ChurnSuite;
import io.xrtc.bench.engine.GrowthSuite;
import io.xrtc.bench.engine.Jmh;
import io.xrtc.bench.engine.MemorySuite;
import io.xrtc.bench.engine.QuerySuites;
import io.xrtc.bench.process.BmpScenario;
import io.xrtc.bench.process.ClientsScenario;
import io.xrtc.bench.process.CoresScenario;
import io.xrtc.bench.process.FilteredScenarios;
import io.xrtc.bench.process.FootprintScenarios;
import io.xrtc.bench.process.HugeScenario;
import io.xrtc.bench.process.LookupScenario;
import io.xrtc.bench.process.ProviderScenario;
import io.xrtc.bench.process.ProxyScenario;
import io.xrtc.bench.process.ScenarioRunner;
import io.xrtc.bench.process.SessionsScenario;
import io.xrtc.bench.process.UnfilteredScenarios;
import io.xrtc.bench.report.BenchReport;
import java.util.List;
import java.util.function.Supplier;

/** A part of the benchmark that can run by itself, and gives one section of Markdown. */
record Suite(String group, String name, String title, Supplier<String> measure) {
    static List<Suite> all(BenchOptions settings, BenchReport report) {
        var jmh = new Jmh(settings, report);
        var runner = new ScenarioRunner(settings, report);
        return List.of(
                engine("query", "May this peer have this route?", new QuerySuites(jmh)::permits),
                engine("audience", "A route's audience", new QuerySuites(jmh)::audience),
                engine("churn", "Churn, and a reader beside it", new ChurnSuite(jmh)::measure),
                engine("memory", "The engine's memory", new MemorySuite(jmh)::measure),
                engine("growth", "Growth with memberships and peers", new GrowthSuite(jmh)::measure),
                process("filtered", "Filtered PEs, beside GoBGP", new FilteredScenarios(runner)::againstGoBgp),
                process("join", "Filtered PEs as the table grows", new FilteredScenarios(runner)::asTheTableGrows),
                process("provider", "A provider's network, beside BIRD", () -> new ProviderScenario(runner).measure()),
                process("clients", "Many clients of few targets", new ClientsScenario(runner)::measure),
                process("unfiltered", "No filter, beside BIRD and FRR", new UnfilteredScenarios(runner)::oneMillion),
                process("bmp", "One BMP station", new BmpScenario(runner)::measure),
                process("large", "No filter and a large table", new UnfilteredScenarios(runner)::fiveMillion),
                process("huge", "Tens of millions of routes", new HugeScenario(runner)::measure),
                process("cores", "One core beside two", new CoresScenario(runner)::measure),
                process("lookup", "Look-ups beside routing", () -> new LookupScenario(runner).measure()),
                process("add-path", "Two paths to each route", new UnfilteredScenarios(runner)::addPath),
                process("sessions", "Thousands of sessions", () -> new SessionsScenario(runner).measure()),
                process("proxy", "BIRD and FRR behind the proxy", () -> new ProxyScenario(runner).measure()),
                process("idle", "An idle reflector", new FootprintScenarios(runner)::idle),
                process("sizing", "Memory by route, membership and session", new FootprintScenarios(runner)::sizing));
    }

    private static Suite engine(String name, String title, Supplier<String> measure) {
        return new Suite("engine", name, title, measure);
    }

    private static Suite process(String name, String title, Supplier<String> measure) {
        return new Suite("process", name, title, measure);
    }

    boolean runsDaemons() {
        return group.equals("process");
    }

    boolean isSelectedBy(String word) {
        return word.equals(name) || word.equals(group);
    }
}
