package io.xrtc.bgp.contract;

import static io.xrtc.core.Form.EXTRA_RTC;
import static io.xrtc.core.Form.RTC;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.xrtc.bgp.contract.RtcContract.Feature;
import io.xrtc.core.Form;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** The host under test and its PEs. A host's test extends {@link RtcContract}. */
public abstract class ContractFixture {
    /** Routes from this number up show how far the host has come, and are no part of any test. */
    private static final int FIRST_MARK = 60_000;

    private final List<ScriptedPe> pes = new ArrayList<>();
    private final Map<ScriptedPe, Set<Integer>> expected = new HashMap<>();
    private InetSocketAddress host;
    private ScriptedPe source;
    private int nextMark = FIRST_MARK;

    ContractFixture() {}

    /** Starts a host with empty tables, before each test, and returns where it listens. */
    protected abstract InetSocketAddress start() throws Exception;

    /** Stops it, after each test. */
    protected abstract void stop() throws Exception;

    /** Returns what the host cannot do. Tests of that are skipped. */
    protected Set<Feature> lacks() {
        return Set.of();
    }

    /** Returns how long an established PE waits for what the host owes it, before the test fails: 20 seconds. */
    protected Duration patience() {
        return Duration.ofSeconds(20);
    }

    /**
     * Returns the PE at 127.0.1.1, which announces the routes. Each test starts with route 1 in target:65000:1, route 2
     * in target:65000:2, and route 3 in both target:65000:1 and target:65001:3.
     */
    protected final ScriptedPe source() {
        return source;
    }

    /** Connects a PE that offers these forms, from the next address: 127.0.1.2 at first. */
    protected final ScriptedPe connect(Form... forms) {
        var pe = new ScriptedPe(host, pes.size() + 1, forms);
        pe.peer.timeout = patience();
        pes.add(pe);
        return pe;
    }

    /**
     * Checks that the PE comes to have exactly these routes. Since the last check, it must not have been sent any other
     * for a moment, nor have lost for a moment one that it keeps.
     */
    protected final void expect(ScriptedPe pe, int... routes) {
        Set<Integer> before = expected.getOrDefault(pe, Set.of());
        Set<Integer> after = new TreeSet<>(IntStream.of(routes).boxed().toList());
        catchUp(pe);
        try {
            pe.peer.readUntil("routes " + after, () -> after.equals(Set.copyOf(withoutMarks(pe.routes()))));
        } catch (AssertionError inVain) {
            throw new AssertionError(pe + " holds routes " + withoutMarks(pe.routes()) + ", not " + after, inVain);
        }
        for (int route : withoutMarks(pe.announced())) {
            assertTrue(before.contains(route) || after.contains(route), "route " + route + " leaked to " + pe);
        }
        for (int route : pe.withdrawn()) {
            assertFalse(before.contains(route) && after.contains(route), "route " + route + " flapped at " + pe);
        }
        pe.peer.adjRibIn.news.clear();
        expected.put(pe, after);
    }

    @BeforeEach
    final void startHost() throws Exception {
        host = start();
        source = lacks().contains(Feature.EXTRA_RTC) ? connect(RTC) : connect(RTC, EXTRA_RTC);
        source.announce(1, "target:65000:1");
        source.announce(2, "target:65000:2");
        source.announce(3, "target:65000:1", "target:65001:3");
    }

    @AfterEach
    final void stopHost() throws Exception {
        pes.forEach(ScriptedPe::close);
        stop();
    }

    final ScriptedPe asking(String... memberships) {
        ScriptedPe pe = connect(RTC);
        List.of(memberships).forEach(pe::ask);
        return pe;
    }

    /** Ends a PE's session, and opens another from its address once the host has noticed. */
    final ScriptedPe reconnect(ScriptedPe old) {
        ScriptedPe witness = asking("target:64513:1");
        old.announce(99, "target:64513:1");
        expect(witness, 99);
        old.close();
        expect(witness);
        var pe = new ScriptedPe(host, pes.indexOf(old) + 1, old.forms.toArray(Form[]::new));
        pe.peer.timeout = patience();
        pes.set(pes.indexOf(old), pe);
        return pe;
    }

    final void needs(Feature feature) {
        assumeFalse(lacks().contains(feature), "the host lacks " + feature);
    }

    /** A fresh route that answers a fresh membership shows that the host has read all that both PEs sent before. */
    final void catchUp(ScriptedPe pe) {
        int mark = nextMark++;
        boolean extra = pe.forms.equals(List.of(EXTRA_RTC));
        String target = (extra ? "xtarget:as:64512:" : "target:64512:") + mark;
        source.announce(mark, target);
        if (!pe.forms.isEmpty()) {
            pe.ask(extra ? "vpnv4 origin 65000 " + target : target);
        }
        pe.peer.readUntil(
                "a route that it asked for, with " + target, () -> pe.routes().contains(mark));
    }

    static List<Integer> withoutMarks(Collection<Integer> routes) {
        return routes.stream().filter(route -> route < FIRST_MARK).toList();
    }
}
