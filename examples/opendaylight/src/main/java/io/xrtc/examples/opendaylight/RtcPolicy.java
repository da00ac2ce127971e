package io.xrtc.examples.opendaylight;

import io.xrtc.core.Family;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.opendaylight.protocol.bgp.rib.spi.policy.BGPRibRoutingPolicy;
import org.opendaylight.protocol.bgp.rib.spi.policy.BGPRouteEntryExportParameters;
import org.opendaylight.protocol.bgp.rib.spi.policy.BGPRouteEntryImportParameters;
import org.opendaylight.yang.gen.v1.http.openconfig.net.yang.bgp.types.rev151009.AfiSafiType;
import org.opendaylight.yang.gen.v1.http.openconfig.net.yang.bgp.types.rev151009.L3VPNIPV4UNICAST;
import org.opendaylight.yang.gen.v1.http.openconfig.net.yang.bgp.types.rev151009.L3VPNIPV6UNICAST;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.path.attributes.Attributes;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.rib.rev180329.PeerId;

/** Withholds each VPN route from the peers that did not ask for it, and leaves all else to the policy that it wraps. */
final class RtcPolicy implements BGPRibRoutingPolicy {
    private static final Map<AfiSafiType, Family> VPN_FAMILIES =
            Map.of(L3VPNIPV4UNICAST.VALUE, Family.VPNV4, L3VPNIPV6UNICAST.VALUE, Family.VPNV6);

    private final BGPRibRoutingPolicy inner;
    private final Translator translator;
    private final Map<PeerId, PeerFilter> filters = new ConcurrentHashMap<>();

    RtcPolicy(BGPRibRoutingPolicy inner, Translator translator) {
        this.inner = inner;
        this.translator = translator;
    }

    void add(PeerId peer, PeerFilter filter) {
        filters.put(peer, filter);
    }

    void remove(PeerFilter filter) {
        filters.values().remove(filter);
    }

    @Override
    public Optional<Attributes> applyImportPolicies(
            BGPRouteEntryImportParameters from, Attributes attributes, AfiSafiType type) {
        return inner.applyImportPolicies(from, attributes, type);
    }

    @Override
    public Optional<Attributes> applyExportPolicies(
            BGPRouteEntryExportParameters export, Attributes attributes, AfiSafiType type) {
        Family family = VPN_FAMILIES.get(type);
        if (family != null) {
            PeerFilter filter = filters.get(export.getToPeerId());
            if (filter == null || !filter.permits(export.getRouteKey(), translator.route(family, attributes))) {
                return Optional.empty();
            }
        }
        return inner.applyExportPolicies(export, attributes, type);
    }
}
