package io.xrtc.server.routing;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Peer;
import io.xrtc.core.PeerProfile;
import io.xrtc.core.path.Peering;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.rib.UpdateGroup;
import io.xrtc.server.session.NegotiatedCapabilities;
import java.net.InetAddress;
import java.util.Set;

/** A neighbor's session parameters at one moment. Immutable, and for any thread. */
public final class NeighborSnapshot {
    private final SessionParameters parameters;
    private final Peer peer;
    private final boolean up;

    NeighborSnapshot(SessionParameters parameters, Peer peer, boolean up) {
        this.parameters = parameters;
        this.peer = peer;
        this.up = up;
    }

    public InetAddress address() {
        return parameters.peering().address();
    }

    public Peering peering() {
        return parameters.peering();
    }

    public NeighborConfig settings() {
        return parameters.neighbor();
    }

    public NegotiatedCapabilities negotiated() {
        return parameters.negotiated();
    }

    /** Tells whether it has a session. If not, it is restarting. */
    public boolean isUp() {
        return up;
    }

    /** Returns its handle in the RTC engine. */
    public Peer peer() {
        return peer;
    }

    /** Returns the families of its routes. */
    public Set<Family> families() {
        return parameters.routeFamilies();
    }

    /** Returns the forms in which it may announce memberships. */
    public Set<Form> forms() {
        return parameters.rtc().forms();
    }

    public PeerProfile profile() {
        return parameters.rtc().profile();
    }

    public UpdateGroup updateGroup() {
        return parameters.updateGroup();
    }

    /** Returns its parameters under other settings, if its capabilities stayed the same. */
    public NeighborSnapshot under(NeighborConfig next) {
        return new NeighborSnapshot(parameters.with(next), peer, up);
    }

    /** Tells whether routing can serve the same session under other settings. */
    public boolean survives(NeighborConfig next) {
        return parameters.canBecome(parameters.with(next));
    }

    /** Tells whether other settings change its import policy, and so need a route refresh. */
    public boolean isAskedAgainUnder(NeighborConfig next) {
        return !parameters.importChanges(parameters.with(next)).isEmpty();
    }

    /** Returns the address. */
    @Override
    public String toString() {
        return Addresses.text(address());
    }
}
