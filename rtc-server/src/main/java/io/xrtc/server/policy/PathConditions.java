package io.xrtc.server.policy;

import io.xrtc.bgp.wire.NextHopFormat;
import io.xrtc.core.Family;
import io.xrtc.core.path.AsPath;
import io.xrtc.core.path.PathAttributes;
import java.util.List;

/**
 * What a rule asks of all the routes of an attribute set alike, beside their communities. Each list that is not empty
 * must have a match.
 */
public record PathConditions(List<Family> families, PrefixList nextHops, List<AsPathPattern> asPaths) {
    public static final PathConditions NONE = new PathConditions(List.of(), PrefixList.EMPTY, List.of());

    public PathConditions {
        families = List.copyOf(families);
        asPaths = List.copyOf(asPaths);
    }

    boolean holdFor(Family family, PathAttributes attributes) {
        return (families.isEmpty() || families.contains(family))
                && (nextHops.isEmpty() || namesNextHop(NextHopFormat.address(attributes.nextHop())))
                && (asPaths.isEmpty() || namesAsPath(attributes.asPath()));
    }

    private boolean namesNextHop(byte[] address) {
        return nextHops.contains(address, Byte.SIZE * address.length);
    }

    private boolean namesAsPath(AsPath path) {
        return asPaths.stream().anyMatch(pattern -> pattern.matches(path));
    }
}
