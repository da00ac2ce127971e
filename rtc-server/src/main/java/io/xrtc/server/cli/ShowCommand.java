package io.xrtc.server.cli;

import static java.util.stream.Collectors.groupingBy;

import io.xrtc.server.api.ApiClient;
import io.xrtc.server.cli.print.PeerReport;
import io.xrtc.server.cli.print.PeerTables;
import io.xrtc.server.cli.print.PeerTables.PeerWithFilter;
import io.xrtc.server.cli.print.TextTable;
import io.xrtc.server.policy.PatternWarnings;
import io.xrtc.server.query.EntryView;
import io.xrtc.server.query.FilterQuery.InterestedPeer;
import io.xrtc.server.query.PeerDetail;
import io.xrtc.server.query.PeerView;
import io.xrtc.server.text.MembershipText;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "show",
        description = "Show the peers, a VPN, the filters, the routes or the latest events of a running server.",
        subcommands = {
            ShowRoutesCommand.class,
            ShowVpnCommand.class,
            ShowAdvertisedCommand.class,
            ShowEventsCommand.class
        })
final class ShowCommand {
    private static final String NO_PEERS =
            "No peers: the config names no single neighbor, and none of a range has connected.";

    @Command(
            description =
                    "List the peers, or show one in full: why it is down or flaps, its capabilities, timers and drops.",
            footer = {
                "",
                "ENTRIES are the memberships in its filter. SPARED counts the routes that its filter keeps from it.",
                "",
                "Examples:",
                "  rtc show peers",
                "  rtc show peers 192.0.2.1",
                "  rtc show peers --search active --api 127.0.0.1:8179"
            })
    void peers(
            @Parameters(paramLabel = "PEER", arity = "0..1", defaultValue = "", description = "An address.")
                    String peer,
            @Option(
                            names = "--search",
                            paramLabel = "TEXT",
                            defaultValue = "",
                            description = "Only those with this in their address, AS, state or description.")
                    String search,
            @Mixin ApiOptions options)
            throws IOException {
        if (peer.isEmpty()) {
            String ifEmpty = search.isEmpty() ? NO_PEERS : "No peer matches.";
            options.print(
                    options.client().peers(search),
                    ifEmpty,
                    (out, peers) -> PeerTables.peers(out, peers, options.hints()));
        } else if (search.isEmpty()) {
            String path = ApiClient.pathOf(peer) + "/detail";
            options.print(
                    options.client().get(path, Map.of(), PeerDetail.class),
                    (out, detail) -> PeerReport.print(out, detail, options.hints()));
        } else {
            throw new IllegalArgumentException("give PEER or --search, not both");
        }
    }

    @Command(
            description = "List the memberships in a peer's filter, or in all, and how many routes each matches.",
            footer = {"", "Examples:", "  rtc show filters 192.0.2.1", "  rtc show filters --search stale"})
    void filters(
            @Parameters(paramLabel = "PEER", arity = "0..1", defaultValue = "", description = "An address.")
                    String peer,
            @Option(
                            names = "--search",
                            paramLabel = "TEXT",
                            defaultValue = "",
                            description = "Only entries with this in their text or their source.")
                    String search,
            @Mixin ApiOptions options)
            throws IOException {
        ApiClient api = options.client();
        List<PeerView> peers = peer.isEmpty() ? api.peers() : List.of(api.peer(peer));
        Map<String, List<EntryView>> entries =
                api.entries(peer, search).stream().collect(groupingBy(EntryView::peer));
        List<PeerWithFilter> filters = peers.stream()
                .map(each -> new PeerWithFilter(each, entries.getOrDefault(each.address(), List.of())))
                .filter(filter -> search.isEmpty() || !filter.entries().isEmpty())
                .toList();
        options.print(filters, peers.isEmpty() ? NO_PEERS : "No entry matches.", ShowCommand::print);
    }

    @Command(
            description = "List the peers whose filters match a community, and the entries that do.",
            footer = {
                "",
                "Examples:",
                "  rtc show askers target:65000:1",
                "  rtc show askers target:65000:100-199",
                "  rtc show askers 'xtarget:as:65000:*'"
            })
    void askers(
            @Parameters(paramLabel = "COMMUNITY", description = "A Route Target, an XXC, or a range of either.")
                    String community,
            @Mixin ApiOptions options)
            throws IOException {
        var found = options.client().list("/v1/askers", Map.of("community", community), InterestedPeer.class);
        options.print(found.items(), "No peer asks for " + community + ".", ShowCommand::printInterested);
        options.warn(community, PatternWarnings::ofTargets);
    }

    private static void print(PrintWriter out, List<PeerWithFilter> filters) {
        for (int i = 0; i < filters.size(); i++) {
            out.print(i == 0 ? "" : System.lineSeparator());
            PeerTables.filter(out, filters.get(i));
        }
    }

    private static void printInterested(PrintWriter out, List<InterestedPeer> peers) {
        var table = new TextTable("PEER", "ENTRY", "DESCRIPTION");
        peers.forEach(peer -> table.add(
                peer.peer(),
                peer.entry() == null ? "(not filtered)" : MembershipText.of(peer.entry()),
                peer.description()));
        table.print(out, "");
    }
}
