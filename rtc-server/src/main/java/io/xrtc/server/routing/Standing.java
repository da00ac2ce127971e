package io.xrtc.server.routing;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Peer;
import io.xrtc.core.PeerProfile;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.rib.Export;
import io.xrtc.server.session.NegotiatedCapabilities;
import java.net.InetAddress;
import java.util.Set;

/** The terms on which a neighbor is served, at one moment. Immutable, and for any thread. */
public final class Standing {
    private final Terms terms;
    private final Peer peer;
    private final boolean up;

    Standing(Terms terms, Peer peer, boolean up) {
        this.terms = terms;
        this.peer = peer;
        this.up = up;
    }

    public InetAddress address() {
        return terms.peering().address();
    }

    public NeighborConfig settings() {
        return terms.neighbor();
    }

    public NegotiatedCapabilities negotiated() {
        return terms.negotiated();
    }

    /** Tells whether it has a session. If not, it is restarting. */
    public boolean isUp() {
        return up;
    }

    /** Returns what a snapshot knows it by. */
    public Peer peer() {
        return peer;
    }

    /** Returns the families of its routes. */
    public Set<Family> families() {
        return terms.routeFamilies();
    }

    /** Returns the forms in which it may announce memberships. */
    public Set<Form> forms() {
        return terms.rtc().forms();
    }

    public PeerProfile profile() {
        return terms.rtc().profile();
    }

    public Export export() {
        return terms.export();
    }

    /** Returns how it would be served under other settings, if it offered no more than it does now. */
    public Standing under(NeighborConfig next) {
        return new Standing(terms.with(next), peer, up);
    }

    /** Tells whether routing can serve the same session under other settings. */
    public boolean survives(NeighborConfig next) {
        return terms.canBecome(terms.with(next));
    }

    /** Tells whether other settings have other inbound rules for something that it sends. */
    public boolean isAskedAgainUnder(NeighborConfig next) {
        return !terms.takenOtherwiseBy(terms.with(next)).isEmpty();
    }

    /** Returns the address. */
    @Override
    public String toString() {
        return Addresses.text(address());
    }
}
