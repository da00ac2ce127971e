package io.xrtc.examples.opendaylight;

import io.xrtc.core.Membership;
import io.xrtc.core.RtcEngine;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.opendaylight.protocol.bgp.openconfig.spi.BGPTableTypeRegistryConsumer;
import org.opendaylight.protocol.bgp.parser.BGPDocumentedException;
import org.opendaylight.protocol.bgp.rib.impl.BGPPeer;
import org.opendaylight.protocol.bgp.rib.impl.BGPSessionImpl;
import org.opendaylight.protocol.bgp.rib.impl.config.BgpPeer;
import org.opendaylight.protocol.bgp.rib.impl.spi.RIB;
import org.opendaylight.protocol.bgp.rib.spi.BGPSession;
import org.opendaylight.protocol.bgp.rib.spi.BGPTerminationReason;
import org.opendaylight.protocol.bgp.rib.spi.RouterIds;
import org.opendaylight.yang.gen.v1.urn.ietf.params.xml.ns.yang.ietf.inet.types.rev130715.Ipv4AddressNoZone;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.Update;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.multiprotocol.rev180329.BgpTableType;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.rib.rev180329.PeerId;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.rib.rev180329.PeerRole;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.rib.rev180329.rib.TablesKey;
import org.opendaylight.yangtools.yang.binding.Notification;

/**
 * The host's peer, which also tells the engine of its sessions and memberships.
 *
 * <p>Memberships go from the parsed UPDATE to the engine, and stay out of the host's RIB. The list that the host would
 * put into the export parameters outlives the session, and the host can deadlock if a session ends while it stores one.
 */
final class RtcPeer extends BGPPeer {
    /** What the peers of one RIB share. */
    record Shared(
            RIB rib,
            BGPTableTypeRegistryConsumer tableTypes,
            RtcEngine engine,
            RtcPolicy policy,
            Executor reevaluations) {}

    private final Shared shared;
    private final Client client;
    private @Nullable PeerFilter filter;
    private boolean speaksRtc;
    private volatile Ipv4AddressNoZone routerId = new Ipv4AddressNoZone("0.0.0.0");

    RtcPeer(Shared shared, Client client, BgpPeer settings) {
        super(
                shared.tableTypes(),
                client.hostAddress(),
                /* peerGroupName= */ null,
                shared.rib(),
                PeerRole.RrClient,
                /* clusterId= */ null,
                shared.rib().getLocalAs(),
                /* rpcRegistry= */ null,
                shared.rib().getLocalTablesKeys(),
                /* afiSafisGracefulAdvertized= */ Set.of(),
                /* llGracefulTablesAdvertised= */ Map.of(),
                settings);
        this.shared = shared;
        this.client = client;
    }

    @Override
    public synchronized void onSessionUp(BGPSession session) {
        dropFilter();
        routerId = new Ipv4AddressNoZone(session.getBgpId().getValue());
        PeerId id = RouterIds.createPeerId(session.getBgpId());
        speaksRtc = session.getAdvertisedTableTypes().contains(Tables.RTC);
        filter = new PeerFilter(shared.engine(), client, speaksRtc, shared.reevaluations(), () -> reevaluate(id));
        shared.policy().add(id, filter);
        if (speaksRtc) {
            // RFC 4684 section 6: a PE sends only the routes that we ask for. The host follows with the End-of-RIB.
            ((BGPSessionImpl) session)
                    .getLimiter()
                    .write(Translator.defaultMembership(shared.rib().getBgpIdentifier()));
        }
        super.onSessionUp(session);
    }

    @Override
    public synchronized void onMessage(BGPSession session, Notification<?> message) throws BGPDocumentedException {
        if (speaksRtc && filter != null && message instanceof Update update) {
            List<Membership> withdrawn = Translator.withdrawnMemberships(update);
            List<Membership> announced = Translator.announcedMemberships(update);
            if (!withdrawn.isEmpty() || !announced.isEmpty()) {
                filter.learn(withdrawn, announced);
            }
        }
        super.onMessage(session, message instanceof Update update ? Translator.withoutMemberships(update) : message);
    }

    @Override
    public synchronized void onSessionDown(BGPSession session, Exception cause) {
        dropFilter();
        super.onSessionDown(session, cause);
    }

    @Override
    public synchronized void onSessionTerminated(@Nullable BGPSession session, BGPTerminationReason cause) {
        dropFilter();
        super.onSessionTerminated(session, cause);
    }

    /** Returns the BGP Identifier of its latest session. Unlike the host's {@code getPeerId}, this takes no lock. */
    Ipv4AddressNoZone routerId() {
        return routerId;
    }

    private void reevaluate(PeerId id) {
        for (BgpTableType table : Tables.VPN) {
            shared.rib().refreshTable(new TablesKey(table.getAfi(), table.getSafi()), id);
        }
    }

    private void dropFilter() {
        if (filter != null) {
            shared.policy().remove(filter);
            filter.close();
            filter = null;
        }
    }
}
