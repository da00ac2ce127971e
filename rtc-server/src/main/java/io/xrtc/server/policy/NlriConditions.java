package io.xrtc.server.policy;

import io.xrtc.bgp.wire.KeyFields;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import java.util.BitSet;
import java.util.List;

/**
 * What a rule asks of a route's NLRI. Each list that is not empty must have a match, and a route that lacks the field
 * has none.
 */
public record NlriConditions(PrefixList prefixes, List<RdRange> distinguishers, List<Integer> evpnTypes) {
    public static final NlriConditions NONE = new NlriConditions(PrefixList.EMPTY, List.of(), List.of());

    public NlriConditions {
        distinguishers = List.copyOf(distinguishers);
        evpnTypes = List.copyOf(evpnTypes);
    }

    /** Returns the indexes of the conditions that a sound NLRI meets. */
    public static BitSet metBy(List<NlriConditions> conditions, Family family, byte[] octets, int at) {
        KeyFields fields = NlriLayout.of(family).keyFields(octets, at);
        var met = new BitSet(conditions.size());
        for (int i = 0; i < conditions.size(); i++) {
            met.set(i, conditions.get(i).holdFor(family, fields));
        }
        return met;
    }

    public boolean isEmpty() {
        return prefixes.isEmpty() && distinguishers.isEmpty() && evpnTypes.isEmpty();
    }

    private boolean holdFor(Family family, KeyFields route) {
        return (evpnTypes.isEmpty() || (family.equals(Family.EVPN) && evpnTypes.contains(route.routeType())))
                && (distinguishers.isEmpty() || route.distinguisher().stream().anyMatch(this::names))
                && (prefixes.isEmpty() || prefixes.contains(route.address(), route.prefixBits()));
    }

    private boolean names(long distinguisher) {
        return distinguishers.stream().anyMatch(range -> range.contains(distinguisher));
    }
}
