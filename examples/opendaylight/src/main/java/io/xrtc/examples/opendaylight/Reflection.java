package io.xrtc.examples.opendaylight;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.opendaylight.protocol.bgp.rib.spi.policy.BGPRibRoutingPolicy;
import org.opendaylight.protocol.bgp.rib.spi.policy.BGPRouteEntryExportParameters;
import org.opendaylight.protocol.bgp.rib.spi.policy.BGPRouteEntryImportParameters;
import org.opendaylight.yang.gen.v1.http.openconfig.net.yang.bgp.types.rev151009.AfiSafiType;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.path.attributes.Attributes;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.path.attributes.AttributesBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.path.attributes.attributes.ClusterId;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.path.attributes.attributes.ClusterIdBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.path.attributes.attributes.OriginatorIdBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.types.rev200120.ClusterIdentifier;

/** RFC 4456 between clients. Under Karaf, the host's OpenConfig policy stands in this place. */
final class Reflection implements BGPRibRoutingPolicy {
    private final ClusterIdentifier cluster;

    Reflection(String routerId) {
        cluster = new ClusterIdentifier(routerId);
    }

    @Override
    public Optional<Attributes> applyImportPolicies(
            BGPRouteEntryImportParameters from, Attributes attributes, AfiSafiType type) {
        // Loops are stopped on export: refuse a new route here, and the host may drop those that came with it.
        if (attributes.getOriginatorId() != null) {
            return Optional.of(attributes);
        }
        // On export the sender may be gone, and asking for its ID would take its lock inside the receiver's.
        var sender = new OriginatorIdBuilder().setOriginator(((RtcPeer) from).routerId());
        return Optional.of(new AttributesBuilder(attributes)
                .setOriginatorId(sender.build())
                .build());
    }

    @Override
    public Optional<Attributes> applyExportPolicies(
            BGPRouteEntryExportParameters export, Attributes attributes, AfiSafiType type) {
        if (clusters(attributes).contains(cluster)) {
            return Optional.empty();
        }
        var clusters = new ArrayList<>(List.of(cluster));
        clusters.addAll(clusters(attributes));
        return Optional.of(new AttributesBuilder(attributes)
                .setClusterId(new ClusterIdBuilder().setCluster(clusters).build())
                .build());
    }

    private static List<ClusterIdentifier> clusters(Attributes attributes) {
        ClusterId list = attributes.getClusterId();
        return list == null || list.getCluster() == null ? List.of() : list.getCluster();
    }
}
