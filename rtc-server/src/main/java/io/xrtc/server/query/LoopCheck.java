package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.routing.Routing;
import java.util.List;

/** What the loop checks drop, for {@code explain} and {@code audit}. */
public final class LoopCheck {
    /** One dropped path of a route. */
    public record Path(String from, String check, String cause) {
        String sentence() {
            return from + " sent it, and a loop check dropped it, as " + cause;
        }
    }

    /**
     * The routes that a peer announces now, and one check drops.
     *
     * @param complete false if there were more than are counted
     */
    public record Total(String peer, String check, String cause, int routes, boolean complete) {}

    private LoopCheck() {}

    static List<Path> paths(Routing routing, Family family, String route) {
        return routing.ask(reflector -> reflector.looped().entrySet().stream()
                .flatMap(peer -> peer.getValue().checksAgainst(family, route).stream()
                        .map(loop -> new Path(Addresses.text(peer.getKey()), loop.toString(), loop.cause())))
                .toList());
    }

    static List<Total> totals(Routing routing) {
        return routing.ask(reflector -> reflector.looped().entrySet().stream()
                .flatMap(peer -> peer.getValue().counts().stream()
                        .map(count -> new Total(
                                Addresses.text(peer.getKey()),
                                count.check().toString(),
                                count.check().cause(),
                                count.routes(),
                                count.complete())))
                .toList());
    }
}
