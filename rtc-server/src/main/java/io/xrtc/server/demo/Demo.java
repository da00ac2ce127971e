package io.xrtc.server.demo;

import io.xrtc.core.Membership;
import io.xrtc.core.community.Community;
import io.xrtc.server.cli.print.Hints;
import io.xrtc.server.cli.print.PeerTables;
import io.xrtc.server.cli.print.PeerTables.PeerWithFilter;
import io.xrtc.server.cli.print.TextTable;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.ApiConfig;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The steps that {@code rtc demo} runs and prints. */
public final class Demo {
    // Four VPNs: two under Route Targets of 8 octets, and two under targets of 24.
    private static final String RED = "target:65000:1";
    private static final String BLUE = "target:65000:2";
    private static final String GREEN = "xtarget:as:65000:3";
    private static final String GOLD = "xtarget:as:65000:4";
    private static final List<String> VPNS = List.of(RED, BLUE, GREEN, GOLD);

    private final PrintWriter out;
    private final DemoNetwork network;

    private Demo(PrintWriter out, DemoNetwork network) {
        this.out = out;
        this.network = network;
    }

    /**
     * Runs the demo to its end.
     *
     * @throws IOException with one line for the user, if the network cannot start or a PE does not get what it asks for
     */
    public static void run(PrintWriter out) throws IOException, InterruptedException {
        try (var network = new DemoNetwork(setups(), Addresses.parseWithPort("127.0.0.1:0"))) {
            new Demo(out, network).runSteps();
            out.println("To see it in a browser, add --serve. To run one of your own, see docs/configuration.md.");
        }
    }

    /** Does the same with its API at an address, and then keeps changing memberships until the latch opens. */
    public static void serve(PrintWriter out, InetSocketAddress api, CountDownLatch stop)
            throws IOException, InterruptedException {
        try (var network = new DemoNetwork(setups(), api)) {
            var demo = new Demo(out, network);
            demo.runSteps();
            var churn = new MembershipChurn(network);
            demo.printHowToQuery();
            do {
                churn.changeMemberships();
            } while (!stop.await(1, TimeUnit.SECONDS));
        }
    }

    /** Runs the demo, and then gives the address of its API to a caller, while its sessions are still up. */
    public static void runThenAsk(PrintWriter out, Consumer<InetSocketAddress> caller)
            throws IOException, InterruptedException {
        try (var network = new DemoNetwork(setups(), Addresses.parseWithPort("127.0.0.1:0"))) {
            new Demo(out, network).runSteps();
            caller.accept(network.server().apiAddress());
        }
    }

    private static List<DemoPe.PeSetup> setups() {
        return List.of(
                setup(1, "['vpnv4', 'rtc', 'extra-rtc']", RED, BLUE, GREEN, GOLD),
                setup(2, "['vpnv4', 'rtc']", RED),
                setup(3, "['vpnv4', 'extra-rtc']", GREEN),
                setup(4, "['vpnv4']", BLUE));
    }

    /** A PE imports each of its VPNs, and has one site in each. */
    private static DemoPe.PeSetup setup(int number, String families, String... targets) {
        return new DemoPe.PeSetup(
                "pe" + number,
                "127.0.1." + number,
                families,
                families.contains("rtc"),
                Stream.of(targets).map(Demo::membership).toList(),
                Stream.of(targets)
                        .map(target -> site(number, VPNS.indexOf(target) + 1, target))
                        .toList());
    }

    static VpnRoute site(int pe, int vpn, String target) {
        return new VpnRoute(DemoNetwork.AS + ":" + vpn + ":10." + vpn + "." + pe + ".0/24", Community.parse(target));
    }

    static Membership membership(String target) {
        return Membership.parse(target.startsWith("xtarget") ? "vpnv4 " + target : target, DemoNetwork.AS);
    }

    private void runSteps() throws IOException, InterruptedException {
        network.awaitConvergence();
        heading("1. A reflector on " + Addresses.text(network.server().bgpAddress()) + ", and its PEs");
        PeerTables.peers(out, network.api().peers(), Hints.NONE);
        out.println();

        heading("2. What each PE asks for, and the routes that it got and was spared");
        for (DemoPe pe : network.pes()) {
            show(pe);
        }
        change("3. RTC: pe2 leaves one VPN for another", network.pes().get(1), RED, BLUE);
        change("4. Extra RTC: pe3 widens its target to a range", network.pes().get(2), GREEN, "xtarget:as:65000:*");

        int held = network.pes().stream().mapToInt(pe -> pe.table().size()).sum();
        int all = network.pes().stream()
                .mapToInt(pe -> network.routesOfOthers(pe).size())
                .sum();
        out.println("The PEs hold " + held + " routes; a reflector without filters would have sent them " + all + ".");
    }

    private void printHowToQuery() {
        String api = Addresses.text(network.server().apiAddress());
        String option = api.equals(ApiConfig.DEFAULT_LISTEN) ? "" : " --api " + api;
        out.println();
        heading("5. It keeps running, and pe2 and pe3 join and leave more VPNs");
        out.println("Ask it from another terminal:");
        out.println("  ./rtc show filters 127.0.1.2" + option);
        out.println("  ./rtc explain 127.0.1.2 65000:1:10.1.1.0/24" + option);
        out.println("Or open http://" + api + "/ in a browser. Ctrl-C stops it.");
        out.flush();
    }

    private void change(String title, DemoPe pe, String from, String to) throws IOException, InterruptedException {
        heading(title);
        network.takeUpdateLog();
        pe.replace(membership(from), membership(to));
        network.awaitConvergence();
        out.println("The memberships and routes that moved, in the whole network:");
        var updates = new TextTable("FROM", "TO", "UPDATE", "");
        network.takeUpdateLog().forEach(each -> updates.add(each.from(), each.to(), each.verb(), each.what()));
        updates.print(out, "  ");
        out.println();
        show(pe);
    }

    private void show(DemoPe pe) throws IOException {
        PeerTables.filter(out, PeerWithFilter.read(network.api(), network.view(pe)));
        Set<VpnRoute> held = pe.table();
        var routes = new ArrayList<>(network.routesOfOthers(pe));
        routes.sort(
                Comparator.comparing((VpnRoute route) -> !held.contains(route)).thenComparing(VpnRoute::name));
        var table = new TextTable(pe.setup().name().toUpperCase(Locale.ROOT), "ROUTE", "TARGET");
        routes.forEach(route -> table.add(held.contains(route) ? "got" : "spared", route.name(), route.target()));
        out.println();
        table.print(out, "  ");
        out.println();
    }

    private void heading(String title) {
        out.println(title);
        out.println("-".repeat(title.length()));
        out.flush();
    }
}
