package io.xrtc.bench.process;

import io.xrtc.bench.load.DelayProbe;
import io.xrtc.bench.load.Imports;
import io.xrtc.bench.load.PeMessages;
import io.xrtc.bench.load.PeSession;
import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.report.Samples;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * A table that is encoded as it is sent, beside a {@link DelayProbe}. Ten PEs each import a thousandth of the VPNs. One
 * more imports the last VPN, and so shows when the daemon has read them all.
 */
final class StreamedLoad {
    private static final int PES = 10;

    /** The waits of the probe's routes are in milliseconds. */
    record Loaded(Testbed.Cost cost, Samples waits, double residentBytes) {}

    private final Testbed testbed;
    private final Duration limit;
    private final PeSession source;
    private final DelayProbe probe;

    /** Brings up all sessions. */
    StreamedLoad(Testbed testbed, Duration limit) {
        this.testbed = testbed;
        this.limit = limit;
        // With RTC and no membership, the source is not sent the probe's routes.
        source = testbed.generator().addFiltered(new Imports(0));
        probe = new DelayProbe(testbed.generator());
        testbed.connect();
    }

    static Topology topology(VpnTable table) {
        List<Imports> imports = new ArrayList<>(samples(table).subList(0, PES));
        imports.add(new Imports(table.vpns(), table.vpns() - 1));
        return Topology.filtered(table, imports);
    }

    private static List<Imports> samples(VpnTable table) {
        return Imports.draw(2 * PES, Math.max(1, table.vpns() / 1000), table.vpns());
    }

    /** Off the clock, ten new PEs then ask for other VPNs, which shows that the daemon kept what nobody asked for. */
    Loaded load() {
        VpnTable table = testbed.topology().table();
        List<Samples> waits = new ArrayList<>();
        Testbed.Cost cost = testbed.time(() -> {
            source.stream(PeMessages.stream(table));
            waits.add(probeUntil(
                    () -> testbed.pes().stream().allMatch(pe -> pe.expectation().isExact())));
        });
        double resident = (double) testbed.daemon().residentBytes();
        samples(table).subList(PES, 2 * PES).forEach(testbed.generator()::addFiltered);
        testbed.settle();
        return new Loaded(cost, waits.get(0), resident);
    }

    Samples probeUntil(BooleanSupplier done) {
        return Samples.of(probe.runUntil(done, limit));
    }
}
