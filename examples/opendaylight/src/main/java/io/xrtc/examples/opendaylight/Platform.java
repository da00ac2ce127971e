package io.xrtc.examples.opendaylight;

import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.opendaylight.mdsal.binding.dom.codec.impl.BindingCodecContext;
import org.opendaylight.mdsal.binding.runtime.spi.BindingRuntimeHelpers;
import org.opendaylight.protocol.bgp.openconfig.spi.BGPTableTypeRegistryConsumer;
import org.opendaylight.protocol.bgp.openconfig.spi.DefaultBGPTableTypeRegistryConsumer;
import org.opendaylight.protocol.bgp.parser.spi.BGPExtensionConsumerContext;
import org.opendaylight.protocol.bgp.parser.spi.pojo.DefaultBGPExtensionConsumerContext;
import org.opendaylight.protocol.bgp.rib.impl.BGPDispatcherImpl;
import org.opendaylight.protocol.bgp.rib.impl.BGPNettyGroups;
import org.opendaylight.protocol.bgp.rib.impl.ConstantCodecsRegistry;
import org.opendaylight.protocol.bgp.rib.impl.RIBImpl;
import org.opendaylight.protocol.bgp.rib.impl.StrictBGPPeerRegistry;
import org.opendaylight.protocol.bgp.rib.spi.DefaultRIBExtensionConsumerContext;
import org.opendaylight.protocol.bgp.rib.spi.policy.BGPRibRoutingPolicy;
import org.opendaylight.yang.gen.v1.urn.ietf.params.xml.ns.yang.ietf.inet.types.rev130715.AsNumber;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.rib.rev180329.RibId;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.types.rev200120.BgpId;
import org.opendaylight.yangtools.yang.common.Uint32;

/** What Karaf would supply: the YANG models on the class path, a data store in memory, and the BGP extensions. */
final class Platform implements AutoCloseable {
    /** Parsing the models takes seconds, so it is done once. */
    private static final BindingCodecContext CODEC =
            new BindingCodecContext(BindingRuntimeHelpers.createRuntimeContext());

    final BGPExtensionConsumerContext parsers = new DefaultBGPExtensionConsumerContext();
    final BGPTableTypeRegistryConsumer tableTypes = new DefaultBGPTableTypeRegistryConsumer();

    /** Runs the store's listeners, some of which block on a commit. */
    final ExecutorService tasks = Executors.newCachedThreadPool();

    private final BGPNettyGroups eventLoops = new BGPNettyGroups();

    RIBImpl newRib(long localAs, String routerId, BGPRibRoutingPolicy policy) {
        var store = new OrderedStore(tasks);
        store.onModelContextUpdated(CODEC.getRuntimeContext().modelContext());
        return new RIBImpl(
                tableTypes,
                new RibId("reflector"),
                new AsNumber(Uint32.valueOf(localAs)),
                new BgpId(routerId),
                new DefaultRIBExtensionConsumerContext(CODEC),
                new BGPDispatcherImpl(parsers, eventLoops, new StrictBGPPeerRegistry()),
                new ConstantCodecsRegistry(CODEC),
                store.newBroker(),
                policy,
                Tables.ALL,
                /* bestPathSelectionStrategies= */ Map.of());
    }

    @Override
    public void close() {
        eventLoops.close();
        tasks.shutdown();
    }
}
