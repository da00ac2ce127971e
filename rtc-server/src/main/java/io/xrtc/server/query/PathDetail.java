package io.xrtc.server.query;

import io.xrtc.bgp.wire.Aigp;
import io.xrtc.bgp.wire.Attribute;
import io.xrtc.bgp.wire.Forwarding;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.rib.RoutePath;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link PathView} leaves out unless it is asked for. A field is null or empty where the path lacks it.
 *
 * @param ageSeconds since it was received, or last changed
 * @param pathId under which it was received (RFC 7911), or 0
 * @param labels the MPLS labels; of a VPLS route, its label base
 * @param vnis what an EVPN route has in their place, if its encapsulation has VNIs
 * @param sids the SRv6 Service SIDs
 */
public record PathDetail(
        long ageSeconds,
        long pathId,
        boolean longLivedStale,
        String origin,
        long localPref,
        @Nullable Long med,
        @Nullable Long aigp,
        @Nullable String originator,
        List<String> clusterList,
        List<Integer> labels,
        List<Integer> vnis,
        @Nullable String esi,
        @Nullable String gateway,
        @Nullable String pmsiTunnel,
        List<String> sids,
        @Nullable Long labelIndex) {
    private static final List<String> ORIGINS = List.of("igp", "egp", "incomplete");

    static PathDetail of(RoutePath path) {
        PathAttributes attributes = path.set().attributes();
        Forwarding forwarding = Forwarding.of(path.family(), path.nlri(), 0, attributes);
        return new PathDetail(
                path.age().toSeconds(),
                Integer.toUnsignedLong(path.pathId()),
                path.set().isLongLivedStale(),
                origin(attributes),
                attributes.localPref(),
                attributes.has(Attribute.MULTI_EXIT_DISC.type) ? attributes.med() : null,
                aigp(attributes),
                attributes.has(Attribute.ORIGINATOR_ID.type) ? Addresses.dotted(attributes.originatorOr(0)) : null,
                Arrays.stream(attributes.clusterList())
                        .mapToObj(Addresses::dotted)
                        .toList(),
                forwarding.labels(),
                forwarding.vnis(),
                forwarding.esi(),
                forwarding.gateway(),
                forwarding.pmsiTunnel() == null ? null : Objects.toString(forwarding.pmsiTunnel()),
                forwarding.sids().stream().map(Object::toString).toList(),
                forwarding.labelIndex());
    }

    static String origin(PathAttributes attributes) {
        return ORIGINS.get(attributes.origin());
    }

    static @Nullable Long aigp(PathAttributes attributes) {
        long metric = Aigp.metric(attributes);
        return metric == -1 ? null : metric;
    }
}
