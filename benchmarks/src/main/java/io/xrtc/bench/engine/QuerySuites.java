package io.xrtc.bench.engine;

import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.Ratio;
import io.xrtc.bench.report.Samples;
import io.xrtc.core.Form;

/** Runs {@link QueryBenchmark} and compares the results with their baselines. */
public final class QuerySuites {
    /** JMH's own few kilobytes in an iteration come to far less than this for each query. */
    private static final double NO_BYTES = 0.01;

    private static final String AMONG_ALL = "a hash look-up among all memberships";

    private final Jmh jmh;
    private final Comparisons comparisons = new Comparisons();

    public QuerySuites(Jmh jmh) {
        this.jmh = jmh;
    }

    public String permits() {
        for (Form form : Jmh.FORMS) {
            Jmh.JmhResult ours = run("permits", form);
            Jmh.JmhResult many = run("permitsMany", form);
            Samples hash = run("lookUpMembership", form).score();
            String inOneCall = Jmh.name(form) + ", " + LoadedEngine.AT_ONCE + " in one call";
            comparisons.figure(Jmh.name(form), allocated(ours));
            comparisons.compare(Jmh.name(form), "ns", ours.score(), AMONG_ALL, hash, Ratio.AS_MUCH);
            compare(form, ours, "a hash look-up among the communities", "lookUpCommunity", Ratio.AS_MUCH);
            compare(form, ours, "PatriciaTrie", "permitsByPatricia", Ratio.AS_FAST);
            comparisons.figure(inOneCall, allocated(many));
            comparisons.compare(inOneCall, "ns", many.score(), AMONG_ALL, hash, Ratio.AS_MUCH);
        }
        return jmh.method() + """
                The hash look-ups are in packed open-addressing tables, and see no prefixes; the second sees no peers \
                either, and its table has a tenth as many entries. PatriciaTrie gives the engine's answers, in at most two \
                look-ups. Where many questions are asked in one call, the figure is for each of them.

                """ + comparisons;
    }

    public String audience() {
        for (Form form : Jmh.FORMS) {
            Jmh.JmhResult ours = run("audience", form);
            compare(form, ours, "a HashSet per peer", "audienceByHashSets", Ratio.AS_FAST);
            compare(form, ours, "a packed set per peer", "audienceByPackedSets", Ratio.AS_FAST);
        }
        return jmh.method() + """
                The baselines are told, off the clock, which prefixes cover the route, and hash each key once for all peers.

                """ + comparisons;
    }

    private static String allocated(Jmh.JmhResult result) {
        double bytes = result.allocated().median();
        return (bytes < NO_BYTES ? "0" : Samples.digits(bytes)) + " B allocated";
    }

    private void compare(Form form, Jmh.JmhResult ours, String baseline, String method, Ratio ratio) {
        comparisons.compare(
                Jmh.name(form), "ns", ours.score(), baseline, run(method, form).score(), ratio);
    }

    private Jmh.JmhResult run(String method, Form form) {
        return jmh.run(QueryBenchmark.class, method, jmh.standard(form));
    }
}
