package io.xrtc.bench.engine;

import io.xrtc.bench.report.MarkdownTable;
import io.xrtc.bench.report.Plot;
import io.xrtc.bench.report.Samples;
import io.xrtc.core.Form;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;

/** How the cost of a query and of a change follows the number of memberships, and of peers. */
public final class GrowthSuite {
    private record Costs(Samples query, Samples change) {}

    private final Jmh jmh;
    private final Map<Jmh.Point, Costs> measured = new HashMap<>();
    private final MarkdownTable table = new MarkdownTable("form", "memberships", "peers", "a query", "a change");
    private final List<Plot.Panel> panels = new ArrayList<>();

    public GrowthSuite(Jmh jmh) {
        this.jmh = jmh;
    }

    public String measure() {
        Jmh.Point usual = jmh.standard(Form.RTC);
        List<Integer> sizes =
                jmh.settings().quick() ? List.of(10_000, 100_000) : List.of(10_000, 100_000, 1_000_000, 10_000_000);
        sweep(
                "memberships, of " + Samples.digits(usual.peers()) + " peers",
                sizes,
                (form, memberships) -> new Jmh.Point(form, memberships, usual.peers(), usual.batch()));
        sweep(
                "peers, with " + Samples.digits(usual.memberships()) + " memberships",
                List.of(100, 1000, 10_000),
                (form, peers) -> new Jmh.Point(form, usual.memberships(), peers, usual.batch()));
        jmh.report().plot("growth", Plot.draw(panels));
        return jmh.method()
                + "There are always a tenth as many communities as memberships. Changes come in batches of 1,000.\n\n"
                + table;
    }

    private void sweep(String across, List<Integer> values, BiFunction<Form, Integer, Jmh.Point> pointAt) {
        List<Plot.Line> queries = new ArrayList<>();
        List<Plot.Line> changes = new ArrayList<>();
        for (Form form : Jmh.FORMS) {
            var query = new Plot.Line(Jmh.name(form), new TreeMap<>());
            var change = new Plot.Line(Jmh.name(form), new TreeMap<>());
            for (int value : values) {
                Costs costs = measured.computeIfAbsent(pointAt.apply(form, value), this::costs);
                query.points().put(value, costs.query());
                change.points().put(value, costs.change());
            }
            queries.add(query);
            changes.add(change);
        }
        panels.add(new Plot.Panel("Nanoseconds for a query", across, queries));
        panels.add(new Plot.Panel("Nanoseconds for a change", across, changes));
    }

    private Costs costs(Jmh.Point point) {
        Samples query = jmh.run(QueryBenchmark.class, "permits", point).score();
        Samples change =
                jmh.run(ChurnBenchmark.class, "writeAlone", point).score().times(1.0 / point.batch());
        table.row(
                Jmh.name(point.form()),
                Samples.digits(point.memberships()),
                Samples.digits(point.peers()),
                query.in("ns"),
                change.in("ns"));
        return new Costs(query, change);
    }
}
