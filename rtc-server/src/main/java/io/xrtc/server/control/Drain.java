package io.xrtc.server.control;

import io.xrtc.server.config.Addresses;
import io.xrtc.server.rib.RibWalk;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.Routing;
import java.net.InetAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The start or the end of a drain (RFC 8326) that an operator requested.
 *
 * @param peer null for all peers
 * @param resent the peers whose routes are sent again because of it
 */
public record Drain(@Nullable String peer, boolean drained, List<String> resent) {
    private static final Logger LOG = LoggerFactory.getLogger(Drain.class);

    /** Drains one peer or all, or ends that. */
    public static Drain perform(Routing routing, Optional<InetAddress> peer, boolean drained) {
        routing.order(reflector -> peer.ifPresentOrElse(
                one -> reflector.drained().set(one, drained),
                () -> reflector.drained().setAll(drained)));
        Set<InetAddress> changed = new HashSet<>();
        for (InetAddress address : peer.map(List::of).orElseGet(() -> routing.ask(Reflector::neighbors))) {
            routing.order(reflector -> {
                if (reflector.applyDrain(address)) {
                    changed.add(address);
                }
            });
        }
        if (!drained && !changed.isEmpty()) {
            // A route that had no room for the community was withdrawn, and fits again.
            RibWalk walk = routing.ask(reflector -> reflector.walk(any -> true));
            while (!walk.isDone()) {
                routing.order(reflector -> walk.markWithheld(changed));
            }
        }
        Optional<String> name = peer.map(Addresses::text);
        LOG.info(
                "{}: {} by the operator",
                name.map(text -> "peer " + text).orElse("all peers"),
                drained ? "drained" : "undrained");
        return new Drain(
                name.orElse(null),
                drained,
                changed.stream().sorted(Addresses.ORDER).map(Addresses::text).toList());
    }
}
