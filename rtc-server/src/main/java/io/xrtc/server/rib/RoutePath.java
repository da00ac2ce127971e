package io.xrtc.server.rib;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A copy of one path, for any thread. */
public final class RoutePath {
    /** By family, then by destination, and the best path first. */
    public static final Comparator<RoutePath> ORDER = Comparator.<RoutePath>comparingInt(
                    path -> path.family().hashCode())
            .thenComparing(RoutePath::sortKey, Arrays::compareUnsigned)
            .thenComparing(path -> !path.isBest());

    /** Valid only in the step of the routing thread that made the copy. */
    final int row;

    private final AttributeSet set;
    private final NlriLayout layout;
    private final byte[] nlri;
    private final int pathId;
    private final Duration age;
    private final DecisionProcess.@Nullable Step lostAt;
    private byte @Nullable [] sortKey;

    RoutePath(LocRib locRib, int row, DecisionProcess.@Nullable Step lostAt) {
        byte[] octets = locRib.paths.octets(row);
        int at = locRib.paths.offset(row);
        this.row = row;
        this.set = locRib.setOf(row);
        this.layout = locRib.layout;
        this.nlri = Arrays.copyOfRange(octets, at, at + layout.length(octets, at));
        this.pathId = locRib.paths.pathId(row);
        this.age = locRib.ageOf(row);
        this.lostAt = lostAt;
    }

    /** Copies the paths of a row's destination, which has at least one, in order of preference. */
    static List<RoutePath> allOf(LocRib locRib, int row) {
        if (locRib.paths.nextInRing(row) == row) {
            return List.of(new RoutePath(locRib, row, null));
        }
        List<DecisionProcess.Candidate> ranked = locRib.ranked(row, any -> true);
        return ranked.stream()
                .map(path -> new RoutePath(locRib, path.row(), DecisionProcess.lostAt(path, ranked)))
                .toList();
    }

    public AttributeSet set() {
        return set;
    }

    public Family family() {
        return set.route().family();
    }

    public byte[] nlri() {
        return nlri.clone();
    }

    /** Returns the path ID under which it was received (RFC 7911), or 0. */
    public int pathId() {
        return pathId;
    }

    /** Returns how long ago it was received, in whole seconds. A repetition that changes nothing does not count. */
    public Duration age() {
        return age;
    }

    public boolean isBest() {
        return lostAt == null;
    }

    /** Returns the step of the decision process at which it lost, unless it is best. */
    public Optional<DecisionProcess.Step> lostAt() {
        return Optional.ofNullable(lostAt);
    }

    /** Returns the destination, as in {@code 65000:1:10.0.0.0/24}. */
    public String name() {
        return layout.describe(nlri, 0);
    }

    boolean isMacRoute() {
        return family().equals(Family.EVPN) && nlri[0] == LocRib.MAC_IP_ROUTE;
    }

    /** A key starts with a length or a type, which goes last here, so that the routes of an RD stand together. */
    private byte[] sortKey() {
        if (sortKey == null) {
            byte[] key = new byte[layout.maxLength() + 1];
            layout.key(nlri, 0, key);
            key[key.length - 1] = key[0];
            key[0] = 0;
            sortKey = key;
        }
        return sortKey;
    }
}
