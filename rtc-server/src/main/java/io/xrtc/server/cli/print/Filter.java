package io.xrtc.server.cli.print;

import io.xrtc.server.api.ApiClient;
import io.xrtc.server.query.EntryView;
import io.xrtc.server.query.PeerView;
import java.io.IOException;
import java.util.List;

/** A peer's whole filter table. */
public record Filter(PeerView peer, List<EntryView> entries) {
    public static Filter read(ApiClient api, PeerView peer) throws IOException {
        return new Filter(peer, peer.entries() == 0 ? List.of() : api.filter(peer));
    }
}
