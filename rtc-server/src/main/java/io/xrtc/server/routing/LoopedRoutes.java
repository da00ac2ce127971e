package io.xrtc.server.routing;

import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import io.xrtc.core.path.AsPath;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Speaker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;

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
    public record DroppedCount(Check check, int routes, boolean complete) {}

    private final RouteHash names = new RouteHash();
    private final Map<Check, LongHashSet> hashes = new EnumMap<>(Check.class);
    private final List<Check> overflowed = new ArrayList<>(0);

    LoopedRoutes() {}

    /** Returns the checks that drop a route, which is named as it prints, in any letter case. */
    public List<Check> checksAgainst(Family family, String name) {
        long hash = names.of(family, name);
        return hashes.keySet().stream()
                .filter(check -> hashesOf(check).contains(hash))
                .toList();
    }

    public List<DroppedCount> counts() {
        return hashes.keySet().stream()
                .map(check -> new DroppedCount(check, hashesOf(check).size(), !overflowed.contains(check)))
                .toList();
    }

    boolean isEmpty() {
        return hashes.isEmpty();
    }

    long bytes() {
        long routes = 0;
        for (LongHashSet each : hashes.values()) {
            routes += each.size();
        }
        return routes * RouteHash.SLOTS_PER_ROUTE * Long.BYTES;
    }

    void add(NlriList nlri, Check check) {
        LongHashSet remembered = hashesOf(check);
        nlri.names().forEach(name -> {
            long hash = names.of(nlri.family(), name);
            hashes.values().forEach(each -> each.remove(hash));
            if (remembered.size() < MAX_REMEMBERED) {
                remembered.add(hash);
            } else if (!overflowed.contains(check)) {
                overflowed.add(check);
            }
        });
        forgetEmpty();
    }

    /** Notes routes that the neighbor has withdrawn or replaced. */
    void remove(NlriList nlri) {
        if (!hashes.isEmpty()) {
            nlri.names().forEach(name -> {
                long hash = names.of(nlri.family(), name);
                hashes.values().forEach(each -> each.remove(hash));
            });
            forgetEmpty();
        }
    }

    private LongHashSet hashesOf(Check check) {
        return hashes.computeIfAbsent(check, first -> new LongHashSet());
    }

    private void forgetEmpty() {
        hashes.entrySet().removeIf(each -> each.getValue().isEmpty() && !overflowed.contains(each.getKey()));
    }

    /** The checks that tell a route which has been here before (RFC 4271 9.1.2, RFC 4456 section 8). */
    public enum Check {
        AS_PATH("the AS path holds our AS more often than the neighbor's allow-own-as permits"),
        ORIGINATOR_ID("ORIGINATOR_ID is our router ID"),
        CLUSTER_LIST("CLUSTER_LIST holds our cluster ID");

        private final String cause;

        Check(String cause) {
            this.cause = cause;
        }

        /** Returns the check that a received path fails, or null. */
        static @Nullable Check failedBy(PathAttributes path, Speaker speaker, int allowOwnAs) {
            if (!speaker.isLoop(path)) {
                return null;
            }
            if (path.originatorOr(0) == speaker.routerId()) {
                return ORIGINATOR_ID;
            }
            for (int cluster : path.clusterList()) {
                if (cluster == speaker.clusterId()) {
                    return CLUSTER_LIST;
                }
            }
            int times = 0;
            for (AsPath.Segment segment : path.asPath().segments()) {
                long ours = segment.type().isConfederation() ? speaker.asn() : speaker.publicAsn();
                times += Collections.frequency(segment.asns(), ours);
            }
            return times > allowOwnAs ? AS_PATH : null;
        }

        public String cause() {
            return cause;
        }

        /** Returns the name in the API, such as {@code as-path}. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }
}
