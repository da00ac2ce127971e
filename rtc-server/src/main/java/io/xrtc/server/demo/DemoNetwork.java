package io.xrtc.server.demo;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import io.xrtc.server.Server;
import io.xrtc.server.api.ApiClient;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.query.EntryView;
import io.xrtc.server.query.PeerView;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** A reflector and its PEs, running. */
final class DemoNetwork implements AutoCloseable {
    static final int AS = 65_000;
    static final String REFLECTOR = "reflector";
    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final long POLL_MILLIS = 20;

    private final List<DemoPe.LoggedUpdate> updateLog = Collections.synchronizedList(new ArrayList<>());
    private final List<DemoPe> pes = new ArrayList<>();
    private final Server server;
    private final ApiClient api;

    DemoNetwork(List<DemoPe.PeSetup> setups, InetSocketAddress apiAddress) throws IOException {
        requireAddresses(setups);
        server = start(config(setups, apiAddress));
        api = new ApiClient(server.apiAddress());
        try {
            setups.forEach(setup -> pes.add(new DemoPe(setup, server.bgpAddress(), updateLog)));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private static Server start(String config) throws IOException {
        try {
            return Server.start(ConfigFile.parse("the demo's config", config));
        } catch (UncheckedIOException e) {
            // The user has no config to mend.
            throw new IOException(String.valueOf(e.getMessage()).replace("listen in [api]", "--api"), e);
        }
    }

    /** BGP tells peers apart by address. Linux answers on all of 127/8; macOS and the BSDs need aliases. */
    private static void requireAddresses(List<DemoPe.PeSetup> setups) throws IOException {
        for (DemoPe.PeSetup setup : setups) {
            try (var probe = new Socket()) {
                probe.bind(new InetSocketAddress(Addresses.parse(setup.address()), 0));
            } catch (IOException e) {
                String all = setups.stream().map(DemoPe.PeSetup::address).collect(joining(" "));
                throw new IOException(
                        "each PE of the demo needs a loopback address of its own; add them with: for a in " + all
                                + "; do sudo ifconfig lo0 alias $a; done",
                        e);
            }
        }
    }

    private static String config(List<DemoPe.PeSetup> setups, InetSocketAddress api) {
        var text = new StringBuilder("""
                asn = %s
                router-id = "192.0.2.254"
                listen = "127.0.0.1:0"
                api.listen = "%s"
                """.formatted(AS, Addresses.text(api)));
        for (DemoPe.PeSetup setup : setups) {
            text.append("""
                    [[neighbor]]
                    address = "%s"
                    description = "%s"
                    asn = %s
                    passive = true
                    route-reflector-client = true
                    """.formatted(setup.address(), setup.name(), AS));
            if (!setup.speaksRtc()) {
                text.append(setup.memberships().stream()
                        .map(membership -> '"' + membership.toString() + '"')
                        .collect(joining(", ", "static-membership = [", "]\n")));
            }
        }
        return text.toString();
    }

    Server server() {
        return server;
    }

    ApiClient api() {
        return api;
    }

    List<DemoPe> pes() {
        return pes;
    }

    PeerView view(DemoPe pe) throws IOException {
        return api.peer(Addresses.parse(pe.setup().address()));
    }

    /** Returns the routes that a reflector without filters would send the PE. */
    List<VpnRoute> routesOfOthers(DemoPe pe) {
        return pes.stream()
                .filter(other -> !other.equals(pe))
                .flatMap(other -> other.setup().routes().stream())
                .toList();
    }

    /** Returns the UPDATEs since the last call. */
    List<DemoPe.LoggedUpdate> takeUpdateLog() {
        synchronized (updateLog) {
            List<DemoPe.LoggedUpdate> taken = List.copyOf(updateLog);
            updateLog.clear();
            return taken;
        }
    }

    /** Waits until the reflector has every PE's memberships and routes, and each PE holds exactly the routes that match. */
    void awaitConvergence() throws IOException, InterruptedException {
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        for (int next = 0; next < pes.size(); ) {
            DemoPe pe = pes.get(next);
            if (hasConverged(pe)) {
                next++;
            } else if (System.nanoTime() - deadline > 0) {
                throw new IOException("the demo failed: " + pe.setup().name() + " holds " + pe.table() + ", not "
                        + wanted(pe) + "; the reflector says " + view(pe));
            } else {
                Thread.sleep(POLL_MILLIS);
                next = 0;
            }
        }
    }

    private boolean hasConverged(DemoPe pe) throws IOException {
        PeerView view = view(pe);
        Set<String> filter =
                api.filter(view).stream().map(EntryView::membership).collect(toSet());
        return filter.equals(pe.memberships().stream().map(Object::toString).collect(toSet()))
                && view.received() == pe.setup().routes().size()
                && view.sent() == pe.table().size()
                && view.sent() + view.spared() == routesOfOthers(pe).size()
                && pe.table().equals(wanted(pe));
    }

    /** All routes here are VPNv4 from one AS, so only the community decides. */
    private Set<VpnRoute> wanted(DemoPe pe) {
        return routesOfOthers(pe).stream()
                .filter(route -> pe.memberships().stream()
                        .anyMatch(membership -> membership.community().matches(route.target())))
                .collect(toSet());
    }

    @Override
    public void close() {
        server.close();
        pes.forEach(DemoPe::close);
    }
}
