package io.xrtc.examples.opendaylight;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import org.opendaylight.protocol.bgp.rib.impl.spi.RIB;
import org.opendaylight.protocol.bgp.rib.spi.BGPPeerTracker;
import org.opendaylight.protocol.bgp.rib.spi.Peer;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.rib.rev180329.PeerId;
import org.opendaylight.yangtools.concepts.Registration;

/**
 * Keeps a peer in the host's tracker after its session.
 *
 * <p>A peer's routes leave the Loc-RIB some time after it leaves the tracker. A re-evaluation that meets one of them in
 * between throws with its transaction open, and nothing more can be written to the peer that it was for. The host sends
 * nothing to a tracked peer that has no session.
 */
record LastingPeerTracker(BGPPeerTracker tracker) implements BGPPeerTracker {
    /** Returns the RIB as a peer is to see it. The host's class is final, so this is a proxy. */
    static RIB in(RIB rib) {
        var lasting = new LastingPeerTracker(rib.getPeerTracker());
        InvocationHandler calls = (self, method, arguments) ->
                method.getName().equals("getPeerTracker") ? lasting : method.invoke(rib, arguments);
        return (RIB) Proxy.newProxyInstance(RIB.class.getClassLoader(), new Class<?>[] {RIB.class}, calls);
    }

    @Override
    public Registration registerPeer(Peer peer) {
        tracker.registerPeer(peer);
        return () -> {};
    }

    @Override
    public Peer getPeer(PeerId id) {
        return tracker.getPeer(id);
    }

    @Override
    public List<Peer> getPeers() {
        return tracker.getPeers();
    }

    @Override
    public List<Peer> getNonInternalPeers() {
        return tracker.getNonInternalPeers();
    }
}
