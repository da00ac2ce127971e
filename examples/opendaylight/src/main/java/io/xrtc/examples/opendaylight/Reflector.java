package io.xrtc.examples.opendaylight;

import com.google.common.util.concurrent.Futures;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.xrtc.core.RtcEngine;
import io.xrtc.core.Snapshot;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.opendaylight.protocol.bgp.parser.spi.MultiprotocolCapabilitiesUtil;
import org.opendaylight.protocol.bgp.rib.impl.RIBImpl;
import org.opendaylight.protocol.bgp.rib.impl.spi.BGPSessionPreferences;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.open.message.BgpParametersBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.open.message.bgp.parameters.OptionalCapabilitiesBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.open.message.bgp.parameters.optional.capabilities.CParameters;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.open.message.bgp.parameters.optional.capabilities.CParametersBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.open.message.bgp.parameters.optional.capabilities.c.parameters.As4BytesCapabilityBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.multiprotocol.rev180329.BgpTableType;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.multiprotocol.rev180329.CParameters1Builder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.multiprotocol.rev180329.mp.capabilities.MultiprotocolCapabilityBuilder;

/** OpenDaylight's speaker as a route reflector of VPNv4 and VPNv6, wired by hand, with the engine in its policy. */
final class Reflector implements AutoCloseable {
    private static final int HOLD_SECONDS = 90;

    private final Platform platform = new Platform();
    private final RtcEngine engine;
    private final RIBImpl rib;
    private final List<RtcPeer> peers = new ArrayList<>();
    private final List<Channel> listeners = new ArrayList<>();

    Reflector(long localAs, String routerId, List<Client> clients) {
        engine = RtcEngine.builder().localAs(localAs).build();
        var translator = new Translator(platform.parsers.getExtendedCommunityRegistry(), localAs);
        var policy = new RtcPolicy(new Reflection(routerId), translator);
        rib = platform.newRib(localAs, routerId, policy);
        rib.instantiateServiceInstance();

        var shared =
                new RtcPeer.Shared(LastingPeerTracker.in(rib), platform.tableTypes, engine, policy, platform.tasks);
        for (Client client : clients) {
            var peer = new RtcPeer(shared, client, new PeerSettings());
            peer.instantiateServiceInstance();
            rib.getDispatcher().getBGPPeerRegistry().addPeer(client.hostAddress(), peer, offer());
            peers.add(peer);
        }
    }

    /** Accepts sessions at the address, and returns it with the port that was bound. */
    InetSocketAddress listen(InetSocketAddress address) throws IOException {
        ChannelFuture bound = rib.getDispatcher().createServer(address).awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new IOException(
                    "cannot listen on " + address + ": " + bound.cause().getMessage(), bound.cause());
        }
        listeners.add(bound.channel());
        return (InetSocketAddress) bound.channel().localAddress();
    }

    /** Returns what each peer asks for now. */
    Snapshot filters() {
        return engine.snapshot();
    }

    @Override
    public void close() {
        listeners.forEach(listener -> listener.close().awaitUninterruptibly());
        peers.forEach(peer -> Futures.getUnchecked(peer.close()));
        Futures.getUnchecked(rib.closeServiceInstance());
        platform.close();
        engine.close();
    }

    /** Returns what our OPEN says. */
    private BGPSessionPreferences offer() {
        var capabilities = new ArrayList<CParameters>();
        capabilities.add(MultiprotocolCapabilitiesUtil.RR_CAPABILITY);
        capabilities.add(new CParametersBuilder()
                .setAs4BytesCapability(new As4BytesCapabilityBuilder()
                        .setAsNumber(rib.getLocalAs())
                        .build())
                .build());
        for (BgpTableType table : Tables.ALL) {
            var family = new MultiprotocolCapabilityBuilder(table).build();
            capabilities.add(new CParametersBuilder()
                    .addAugmentation(new CParameters1Builder()
                            .setMultiprotocolCapability(family)
                            .build())
                    .build());
        }
        var parameters = new BgpParametersBuilder()
                .setOptionalCapabilities(capabilities.stream()
                        .map(each -> new OptionalCapabilitiesBuilder()
                                .setCParameters(each)
                                .build())
                        .toList())
                .build();
        return new BGPSessionPreferences(
                rib.getLocalAs(), HOLD_SECONDS, rib.getBgpIdentifier(), rib.getLocalAs(), List.of(parameters));
    }
}
