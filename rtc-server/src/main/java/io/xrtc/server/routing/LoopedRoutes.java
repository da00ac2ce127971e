package io.xrtc.server.routing;

import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;

/**
 * The routes that one neighbor announces now and a loop check drops, so that an operator can be told why they are
 * missing. The other reflector of a cluster sends a whole table of them, so each is kept as a hash of its name.
 */
public final class LoopedRoutes {
    /** For each check, which bounds the memory at 16 MiB. */
    private static final int MAX_REMEMBERED = 1_000_000;

    /**
     * The routes that one check drops.
     *
     * @param complete false if there were more than we remember
     */
    public record Count(Loop loop, int routes, boolean complete) {}

    private final long seed = ThreadLocalRandom.current().nextLong();
    private final Map<Loop, LongHashSet> hashes = new EnumMap<>(Loop.class);
    private final List<Loop> overflowed = new ArrayList<>(0);

    LoopedRoutes() {}

    /** Returns the checks that drop a route, which is named as it prints, in any letter case. */
    public List<Loop> checksAgainst(Family family, String name) {
        long hash = hash(family, name);
        return hashes.keySet().stream()
                .filter(loop -> hashesOf(loop).contains(hash))
                .toList();
    }

    public List<Count> counts() {
        return hashes.keySet().stream()
                .map(loop -> new Count(loop, hashesOf(loop).size(), !overflowed.contains(loop)))
                .toList();
    }

    boolean isEmpty() {
        return hashes.isEmpty();
    }

    void add(NlriList nlri, Loop loop) {
        LongHashSet remembered = hashesOf(loop);
        nlri.names().forEach(name -> {
            long hash = hash(nlri.family(), name);
            hashes.values().forEach(each -> each.remove(hash));
            if (remembered.size() < MAX_REMEMBERED) {
                remembered.add(hash);
            } else if (!overflowed.contains(loop)) {
                overflowed.add(loop);
            }
        });
        forgetEmpty();
    }

    /** Notes routes that the neighbor has withdrawn or replaced. */
    void remove(NlriList nlri) {
        if (!hashes.isEmpty()) {
            nlri.names().forEach(name -> {
                long hash = hash(nlri.family(), name);
                hashes.values().forEach(each -> each.remove(hash));
            });
            forgetEmpty();
        }
    }

    private LongHashSet hashesOf(Loop loop) {
        return hashes.computeIfAbsent(loop, first -> new LongHashSet());
    }

    private void forgetEmpty() {
        hashes.entrySet().removeIf(each -> each.getValue().isEmpty() && !overflowed.contains(each.getKey()));
    }

    private long hash(Family family, String name) {
        long hash = seed + family.hashCode();
        for (int i = 0; i < name.length(); i++) {
            hash = (hash ^ Character.toLowerCase(name.charAt(i))) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 32;
        }
        return hash;
    }
}
