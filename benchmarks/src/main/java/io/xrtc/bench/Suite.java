package io.xrtc.bench;

import io.xrtc.bench.engine.ChurnSuite;
import io.xrtc.bench.engine.GrowthSuite;
import io.xrtc.bench.engine.Jmh;
import io.xrtc.bench.engine.MemorySuite;
import io.xrtc.bench.engine.QuerySuites;
import io.xrtc.bench.process.FilteredScenarios;
import io.xrtc.bench.process.FootprintScenarios;
import io.xrtc.bench.process.SessionsScenario;
import io.xrtc.bench.process.Trials;
import io.xrtc.bench.process.UnfilteredScenarios;
import io.xrtc.bench.report.Report;
import java.util.List;
import java.util.function.Supplier;

/** A part of the benchmark that can run by itself, and gives one section of Markdown. */
record Suite(String group, String name, String title, Supplier<String> measure) {
    static List<Suite> all(Settings settings, Report report) {
        var jmh = new Jmh(settings, report);
        var trials = new Trials(settings, report);
        return List.of(
                engine("query", "May this peer have this route?", new QuerySuites(jmh)::permits),
                engine("audience", "A route's audience", new QuerySuites(jmh)::audience),
                engine("churn", "Churn, and a reader beside it", new ChurnSuite(jmh)::measure),
                engine("memory", "The engine's memory", new MemorySuite(jmh)::measure),
                engine("growth", "Growth with memberships and peers", new GrowthSuite(jmh)::measure),
                process("filtered", "Filtered PEs, beside GoBGP", new FilteredScenarios(trials)::againstGoBgp),
                process("join", "Filtered PEs as the table grows", new FilteredScenarios(trials)::asTheTableGrows),
                process("unfiltered", "No filter, beside BIRD and FRR", new UnfilteredScenarios(trials)::oneMillion),
                process("large", "No filter and a large table", new UnfilteredScenarios(trials)::fiveMillion),
                process("sessions", "Thousands of sessions", () -> new SessionsScenario(trials).measure()),
                process("idle", "An idle reflector", new FootprintScenarios(trials)::idle),
                process("sizing", "Memory by route, membership and session", new FootprintScenarios(trials)::sizing));
    }

    private static Suite engine(String name, String title, Supplier<String> measure) {
        return new Suite("engine", name, title, measure);
    }

    private static Suite process(String name, String title, Supplier<String> measure) {
        return new Suite("process", name, title, measure);
    }

    boolean answersTo(String word) {
        return word.equals(name) || word.equals(group);
    }
}
