package io.xrtc.examples.opendaylight;

import java.lang.reflect.Proxy;
import java.util.Optional;
import org.opendaylight.mdsal.binding.api.RpcProviderService;
import org.opendaylight.protocol.bgp.parser.spi.RevisedErrorHandlingSupport;
import org.opendaylight.protocol.bgp.parser.spi.pojo.RevisedErrorHandlingSupportImpl;
import org.opendaylight.protocol.bgp.rib.impl.config.BgpPeer;
import org.opendaylight.protocol.bgp.rib.impl.state.BGPStateCollector;

/**
 * The host's holder of a neighbor's OpenConfig settings. Without graceful restart, a session asks it one thing: whether
 * RFC 7606 applies.
 */
final class PeerSettings extends BgpPeer {
    PeerSettings() {
        super(noRpcs(), new BGPStateCollector());
    }

    @Override
    public synchronized Optional<RevisedErrorHandlingSupport> getErrorHandling() {
        return Optional.of(RevisedErrorHandlingSupportImpl.forInternalPeer());
    }

    /** The constructor wants an RPC service, which only a start from OpenConfig would use. */
    private static RpcProviderService noRpcs() {
        Class<RpcProviderService> service = RpcProviderService.class;
        return service.cast(Proxy.newProxyInstance(
                service.getClassLoader(), new Class<?>[] {service}, (self, method, arguments) -> {
                    throw new UnsupportedOperationException("this speaker has no RPCs");
                }));
    }
}
