package io.xrtc.server.routing;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;

/**
 * The routes that one neighbor announces now and its {@code policy-in} rejects, so that an operator can be told the rule.
 * Rejections are everyday, and every accepted route is looked up here. So unlike {@link RefusedRoutes}, it keeps a path
 * under a hash of its key, which needs no name.
 */
public final class RejectedRoutes {
    /** This bounds the memory at 8 MiB. */
    private static final int MAX_REMEMBERED = 250_000;

    /** A value is the hash of the route's name, with the number of the rule in these bits. */
    private static final int RULE_BITS = 0xFFFF;

    private final RouteHash hash = new RouteHash();
    private final List<String> rules = new ArrayList<>(0);
    private LongLongHashMap byPath = new LongLongHashMap(0);

    RejectedRoutes() {}

    /** Returns the rules that reject a route, which is named as it prints, in any letter case. */
    public List<String> rulesAgainst(Family family, String name) {
        long wanted = hash.of(family, name) & ~RULE_BITS;
        List<String> found = new ArrayList<>();
        byPath.forEachValue(value -> {
            if ((value & ~RULE_BITS) == wanted) {
                found.add(rules.get((int) value & RULE_BITS));
            }
        });
        return found.stream().distinct().toList();
    }

    boolean isEmpty() {
        return byPath.isEmpty();
    }

    long bytes() {
        return (long) byPath.size() * RouteHash.SLOTS_PER_ROUTE * 2 * Long.BYTES;
    }

    void add(NlriList nlri, String rule) {
        if (!rules.contains(rule)) {
            if (rules.size() > RULE_BITS) {
                return;
            }
            rules.add(rule);
        }
        int number = rules.indexOf(rule);
        NlriLayout layout = NlriLayout.of(nlri.family());
        byte[] key = new byte[layout.maxLength()];
        for (int at = nlri.first(); at < nlri.end() && byPath.size() < MAX_REMEMBERED; at = nlri.next(layout, at)) {
            long name = hash.of(nlri.family(), layout.describe(nlri.octets(), at));
            byPath.put(pathHash(nlri, layout, at, key), (name & ~RULE_BITS) | number);
        }
    }

    /** Notes routes that the neighbor has withdrawn or replaced. */
    void remove(NlriList nlri) {
        if (isEmpty()) {
            return;
        }
        NlriLayout layout = NlriLayout.of(nlri.family());
        byte[] key = new byte[layout.maxLength()];
        for (int at = nlri.first(); at < nlri.end(); at = nlri.next(layout, at)) {
            byPath.remove(pathHash(nlri, layout, at, key));
        }
        if (isEmpty()) {
            byPath = new LongLongHashMap(0);
            rules.clear();
        }
    }

    private long pathHash(NlriList nlri, NlriLayout layout, int at, byte[] key) {
        return hash.of(nlri.family(), key, layout.key(nlri.octets(), at, key)) + nlri.pathId(at);
    }
}
