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
 * The routes that the speaker believes one neighbor to have, and which of them it really has. A route waits once however
 * often it changes, and is judged only when the channel can take it: so only real changes leave.
 */
final class HeldRoutes {
    /** About a millisecond under the lock. */
    private static final int ROUTES_PER_TURN = 4096;

    private final Predicate<RouteGroup> isWanted;
    private final Map<Nlri, Held> routes = new HashMap<>();
    private final Map<RouteGroup, Set<Held>> byGroup = new HashMap<>();
    private final Set<Waiting> waiting = new LinkedHashSet<>();

    private interface Waiting {
        void send(Packer out);
    }

    HeldRoutes(Predicate<RouteGroup> isWanted) {
        this.isWanted = isWanted;
    }

    /** Takes an announcement. One that only repeats the last is sent too, as a route refresh needs. */
    void put(Nlri nlri, PathAttributes attributes, RouteGroup group) {
        Held route = routes.computeIfAbsent(nlri, Held::new);
        route.nlri = nlri;
        route.attributes = attributes;
        route.rewritten = true;
        route.moveTo(group);
        waiting.add(route);
    }

    void remove(Nlri nlri) {
        Held route = routes.get(nlri);
        if (route == null) {
            return;
        }
        route.moveTo(null);
        if (route.sent) {
            waiting.add(route);
        } else {
            waiting.remove(route);
            routes.remove(nlri);
        }
    }

    /** Notes that the filter's answer for a group has changed, and tells whether any route here is of that group. */
    boolean reconsider(RouteGroup group) {
        Set<Held> members = byGroup.getOrDefault(group, Set.of());
        waiting.addAll(members);
        return !members.isEmpty();
    }

    /** Sends a message behind all that waits now. */
    void thenSend(byte[] marker) {
        waiting.add(out -> out.message(marker));
    }

    /** Packs what waits, for one turn. Returns true if more does. */
    boolean send(Packer out) {
        Iterator<Waiting> next = waiting.iterator();
        for (int left = ROUTES_PER_TURN; left > 0 && next.hasNext() && !out.isFull(); left--) {
            next.next().send(out);
            next.remove();
        }
        return !waiting.isEmpty();
    }

    void clear() {
        routes.values().forEach(route -> route.moveTo(null));
        routes.clear();
        waiting.clear();
    }

    private final class Held implements Waiting {
        Nlri nlri;
        PathAttributes attributes = PathAttributes.NONE;

        /** Null once the speaker has withdrawn it. */
        @Nullable
        RouteGroup group;

        boolean sent;
        boolean rewritten;

        Held(Nlri nlri) {
            this.nlri = nlri;
        }

        void moveTo(@Nullable RouteGroup next) {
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
        public void send(Packer out) {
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
