package io.xrtc.bgp.netty;

import io.xrtc.core.path.PathAttributes;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The VPN routes that the speaker has written to one neighbor, and which of them were sent. A route is pending once,
 * however often it changes, and the filter is asked only when the channel is writable: so only real changes are sent.
 */
final class HeldRoutes {
    /** About a millisecond under the lock. */
    private static final int ROUTES_PER_FLUSH = 4096;

    /** As much as Netty buffers before it calls a channel unwritable. */
    private static final int OCTETS_PER_FLUSH = 64 << 10;

    private final Predicate<HeldRouteGroup> isWanted;
    private final Map<HeldNlri, HeldRoute> routes = new HashMap<>();
    private final Map<HeldRouteGroup, Set<HeldRoute>> byGroup = new HashMap<>();
    private final Set<PendingOutput> pending = new LinkedHashSet<>();

    private interface PendingOutput {
        void send(UpdateBatch out);
    }

    HeldRoutes(Predicate<HeldRouteGroup> isWanted) {
        this.isWanted = isWanted;
    }

    /** Takes an announcement. One that only repeats the last is sent too, as a route refresh needs. */
    void put(HeldNlri nlri, PathAttributes attributes, HeldRouteGroup group) {
        HeldRoute route = routes.computeIfAbsent(nlri, HeldRoute::new);
        route.nlri = nlri;
        route.attributes = attributes;
        route.rewritten = true;
        route.moveTo(group);
        pending.add(route);
    }

    void remove(HeldNlri nlri) {
        HeldRoute route = routes.get(nlri);
        if (route == null) {
            return;
        }
        route.moveTo(null);
        if (route.sent) {
            pending.add(route);
        } else {
            pending.remove(route);
            routes.remove(nlri);
        }
    }

    /** Notes that the filter's answer for a group has changed, and tells whether any route here is of that group. */
    boolean filterChanged(HeldRouteGroup group) {
        Set<HeldRoute> members = byGroup.getOrDefault(group, Set.of());
        pending.addAll(members);
        return !members.isEmpty();
    }

    /** Queues a message behind all that is pending now. */
    void thenSend(byte[] marker) {
        pending.add(out -> out.message(marker));
    }

    /** Adds as much of what is pending as one flush takes. Returns true if more is left. */
    boolean send(UpdateBatch out) {
        int full = out.size() + OCTETS_PER_FLUSH;
        Iterator<PendingOutput> next = pending.iterator();
        for (int left = ROUTES_PER_FLUSH; left > 0 && next.hasNext() && out.size() < full; left--) {
            next.next().send(out);
            next.remove();
        }
        return !pending.isEmpty();
    }

    void clear() {
        routes.values().forEach(route -> route.moveTo(null));
        routes.clear();
        pending.clear();
    }

    private final class HeldRoute implements PendingOutput {
        HeldNlri nlri;
        PathAttributes attributes = PathAttributes.NONE;

        /** Null once the speaker has withdrawn it. */
        @Nullable
        HeldRouteGroup group;

        boolean sent;
        boolean rewritten;

        HeldRoute(HeldNlri nlri) {
            this.nlri = nlri;
        }

        void moveTo(@Nullable HeldRouteGroup next) {
            if (next == group) {
                return;
            }
            if (group != null) {
                byGroup.computeIfPresent(
                        group, (old, members) -> members.remove(this) && members.isEmpty() ? null : members);
                group.release();
            }
            if (next != null) {
                byGroup.computeIfAbsent(next, first -> new LinkedHashSet<>()).add(this);
                next.retain();
            }
            group = next;
        }

        @Override
        public void send(UpdateBatch out) {
            boolean stays = group != null
                    && isWanted.test(group)
                    && ((sent && !rewritten) || out.announce(nlri.family, attributes, nlri.octets));
            if (sent && !stays) {
                out.withdraw(nlri.family, nlri.withdrawal());
            }
            sent = stays;
            rewritten = false;
            if (group == null) {
                routes.remove(nlri);
            }
        }
    }
}
