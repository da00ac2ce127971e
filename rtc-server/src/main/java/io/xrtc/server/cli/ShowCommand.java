package io.xrtc.server.cli;

import io.xrtc.server.api.ApiClient;
import io.xrtc.server.api.Json;
import io.xrtc.server.api.PeerView;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.show.Filter;
import io.xrtc.server.show.Tables;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "show", description = "Show the peers or the filters of a running server.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ShowCommand {
    private static final String NO_PEERS =
            "No peers: the config names no single neighbor, and none of a range has connected.";

    @Spec
    private CommandSpec spec;

    @Command(
            description = "List the peers, with the state of each session and its counts.",
            footer = "%nExample:%n  rtc show peers --api 127.0.0.1:8179")
    void peers(@Mixin ApiOptions options) throws IOException {
        List<PeerView> peers = options.client().peers();
        if (options.json()) {
            out().println(Json.of(peers));
        } else if (peers.isEmpty()) {
            out().println(NO_PEERS);
        } else {
            Tables.peers(out(), peers);
        }
    }

    @Command(
            description = "List what a peer asks for, or what each one does.",
            footer = "%nExample:%n  rtc show filters 192.0.2.1")
    void filters(
            @Parameters(paramLabel = "PEER", arity = "0..1", description = "An address.") @Nullable String address,
            @Mixin ApiOptions options)
            throws IOException {
        ApiClient api = options.client();
        List<PeerView> peers = address == null ? api.peers() : List.of(api.peer(Addresses.parse(address)));
        if (options.json()) {
            var filters = new ArrayList<Filter>();
            for (PeerView peer : peers) {
                filters.add(Filter.read(api, peer));
            }
            out().println(Json.of(filters));
        } else if (peers.isEmpty()) {
            out().println(NO_PEERS);
        } else {
            for (int i = 0; i < peers.size(); i++) {
                out().print(i == 0 ? "" : System.lineSeparator());
                Tables.filter(out(), Filter.read(api, peers.get(i)));
            }
        }
    }

    private PrintWriter out() {
        return spec.commandLine().getOut();
    }
}
