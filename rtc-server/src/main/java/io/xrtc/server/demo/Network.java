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
final class Network implements AutoCloseable {
    static final int AS = 65_000;
    static final String REFLECTOR = "reflector";
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final long POLL_MILLIS = 20;

    private final List<Pe.Heard> traffic = Collections.synchronizedList(new ArrayList<>());
    private final List<Pe> pes = new ArrayList<>();
    private final Server server;
    private final ApiClient api;

    Network(List<Pe.Plan> plans, InetSocketAddress apiAddress) throws IOException {
        requireAddresses(plans);
        server = start(config(plans, apiAddress));
        api = new ApiClient(server.apiAddress());
        try {
            plans.forEach(plan -> pes.add(new Pe(plan, server.bgpAddress(), traffic)));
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

    /** BGP tells peers apart by address. Linux answers on all of 127/8; macOS and the BSDs must be told. */
    private static void requireAddresses(List<Pe.Plan> plans) throws IOException {
        for (Pe.Plan plan : plans) {
            try (var probe = new Socket()) {
                probe.bind(new InetSocketAddress(Addresses.parse(plan.address()), 0));
            } catch (IOException e) {
                String all = plans.stream().map(Pe.Plan::address).collect(joining(" "));
                throw new IOException(
                        "each PE of the demo needs a loopback address of its own; add them with: for a in " + all
                                + "; do sudo ifconfig lo0 alias $a; done",
                        e);
            }
        }
    }

    private static String config(List<Pe.Plan> plans, InetSocketAddress api) {
        var text = new StringBuilder("""
                asn = %s
                router-id = "192.0.2.254"
                listen = "127.0.0.1:0"
                api.listen = "%s"
                """.formatted(AS, Addresses.text(api)));
        for (Pe.Plan plan : plans) {
            text.append("""
                    [[neighbor]]
                    address = "%s"
                    description = "%s"
                    asn = %s
                    passive = true
                    route-reflector-client = true
                    """.formatted(plan.address(), plan.name(), AS));
            if (!plan.speaksRtc()) {
                text.append(plan.memberships().stream()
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

    List<Pe> pes() {
        return pes;
    }

    PeerView view(Pe pe) throws IOException {
        return api.peer(Addresses.parse(pe.plan().address()));
    }

    /** Returns the routes that a reflector without filters would send the PE. */
    List<VpnRoute> routesOfOthers(Pe pe) {
        return pes.stream()
                .filter(other -> !other.equals(pe))
                .flatMap(other -> other.plan().routes().stream())
                .toList();
    }

    /** Returns the UPDATEs since the last call. */
    List<Pe.Heard> takeTraffic() {
        synchronized (traffic) {
            List<Pe.Heard> taken = List.copyOf(traffic);
            traffic.clear();
            return taken;
        }
    }

    /** Waits until the reflector has heard every PE out, and each holds exactly what it asks for. */
    void settle() throws IOException, InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        for (int next = 0; next < pes.size(); ) {
            Pe pe = pes.get(next);
            if (isSettled(pe)) {
                next++;
            } else if (System.nanoTime() - deadline > 0) {
                throw new IOException("the demo failed: " + pe.plan().name() + " holds " + pe.table() + ", not "
                        + wanted(pe) + "; the reflector says " + view(pe));
            } else {
                Thread.sleep(POLL_MILLIS);
                next = 0;
            }
        }
    }

    private boolean isSettled(Pe pe) throws IOException {
        PeerView view = view(pe);
        Set<String> filter =
                api.filter(view).stream().map(EntryView::membership).collect(toSet());
        return filter.equals(pe.memberships().stream().map(Object::toString).collect(toSet()))
                && view.received() == pe.plan().routes().size()
                && view.sent() == pe.table().size()
                && view.sent() + view.spared() == routesOfOthers(pe).size()
                && pe.table().equals(wanted(pe));
    }

    /** All routes here are VPNv4 from one AS, so only the community decides. */
    private Set<VpnRoute> wanted(Pe pe) {
        return routesOfOthers(pe).stream()
                .filter(route -> pe.memberships().stream()
                        .anyMatch(membership -> membership.community().matches(route.target())))
                .collect(toSet());
    }

    @Override
    public void close() {
        server.close();
        pes.forEach(Pe::close);
    }
}
