package io.xrtc.bench.process;

import io.xrtc.bench.load.Imports;
import io.xrtc.bench.load.VpnTable;
import java.util.List;

/**
 * What a run is made of. The PEs with imports are filtered; the unfiltered ones get the whole table.
 *
 * @param station whether there is a BMP station, which only xrtc is set up for
 * @param cores how many cores the daemon may use
 * @param proxied whether the sessions reach the daemon through examples/proxy
 */
record Topology(
        VpnTable table,
        List<Imports> imports,
        int unfiltered,
        int holdSeconds,
        boolean station,
        int cores,
        boolean proxied) {
    static final int ALL_CORES = Runtime.getRuntime().availableProcessors();

    private static final int LONG_HOLD_SECONDS = 240;

    static Topology filtered(VpnTable table, List<Imports> imports) {
        return new Topology(table, imports, 0, LONG_HOLD_SECONDS, false, ALL_CORES, false);
    }

    /** 100 PEs that each import 2% of the VPNs. */
    static Topology filtered(VpnTable table) {
        return filtered(table, Imports.draw(100, table.vpns() / 50, table.vpns()));
    }

    static Topology unfiltered(VpnTable table, int clients) {
        return new Topology(table, List.of(), clients, LONG_HOLD_SECONDS, false, ALL_CORES, false);
    }

    Topology withHoldTime(int seconds) {
        return new Topology(table, imports, unfiltered, seconds, station, cores, proxied);
    }

    Topology withStation() {
        return new Topology(table, imports, unfiltered, holdSeconds, true, cores, proxied);
    }

    Topology withCores(int count) {
        return new Topology(table, imports, unfiltered, holdSeconds, station, count, proxied);
    }

    Topology behindProxy() {
        return new Topology(table, imports, unfiltered, holdSeconds, station, cores, true);
    }

    /** A daemon behind the proxy filters no PE. */
    Topology seenByDaemon() {
        return proxied
                ? new Topology(table, List.of(), imports.size() + unfiltered, holdSeconds, station, cores, false)
                : this;
    }

    /** In a provider's network the PEs announce the routes themselves. */
    boolean hasSource() {
        return table.sites().isEmpty();
    }

    /** The source is the first session. The filtered PEs follow, and then the unfiltered ones. */
    int sessions() {
        return (hasSource() ? 1 : 0) + imports.size() + unfiltered;
    }
}
