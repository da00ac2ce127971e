package io.xrtc.core;

import io.xrtc.core.internal.PeerOwner;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * One BGP peer of an {@link RtcEngine}, from {@link RtcEngine#connect} until {@link #close}.
 *
 * <p>Any thread may call these methods. Each queues a request and returns at once; the next publication shows it. Each
 * throws {@link IllegalStateException}, and changes nothing, if the engine is closed or its queue is full, or if
 * the peer is that of an {@code RtcSession}, which alone changes it.
 */
public final class Peer implements AutoCloseable {
    private static final AtomicIntegerFieldUpdater<Peer> CLOSED =
            AtomicIntegerFieldUpdater.newUpdater(Peer.class, "closed");

    private final RtcEngine engine;
    private final String name;
    private final PeerProfile profile;
    private final @Nullable PeerOwner owner;

    /** 1 once closed. Not an AtomicBoolean, which would be a second object to fetch for each request. */
    private volatile int closed;

    // What a query needs of the profile, as plain fields.
    final int slot;
    final int visibility;
    final boolean usesRtc;
    final boolean usesExtraRtc;

    // The latest table of each form's FilterIndex. Only the writer sets them.
    private volatile long[] rtcIndex = IndexTable.EMPTY;
    private volatile long[] extraRtcIndex = IndexTable.EMPTY;

    Peer(RtcEngine engine, String name, PeerProfile profile, int slot, @Nullable PeerOwner owner) {
        this.owner = owner;
        this.engine = engine;
        this.name = name;
        this.profile = profile;
        this.slot = slot;
        this.visibility = Visibility.of(profile.crossing());
        this.usesRtc = profile.forms().contains(Form.RTC);
        this.usesExtraRtc = profile.forms().contains(Form.EXTRA_RTC);
    }

    /** Returns the name that it was connected with. */
    public String name() {
        return name;
    }

    /** Returns how it is filtered. */
    public PeerProfile profile() {
        return profile;
    }

    /**
     * Adds the membership to the peer's filter table. Announcing an entry twice is one entry.
     *
     * @throws IllegalArgumentException if the peer was not connected with the membership's form
     * @throws IllegalStateException if the peer is closed
     */
    public void announce(Membership membership) {
        announce(membership, 0);
    }

    /** As {@link #announce(Membership)} under ADD-PATH (RFC 7911): the entry stays until all its paths go. */
    public void announce(Membership membership, int pathId) {
        engine.submit(new Request.Edit(this, checked(membership), pathId, true));
    }

    /**
     * Withdraws a membership. It throws as {@link #announce(Membership)} does. Withdrawing what was never announced
     * does nothing.
     */
    public void withdraw(Membership membership) {
        withdraw(membership, 0);
    }

    /** Withdraws one path of a membership. */
    public void withdraw(Membership membership, int pathId) {
        engine.submit(new Request.Edit(this, checked(membership), pathId, false));
    }

    /** Withdraws some memberships and then announces others, all in one publication. */
    public void replace(Collection<Membership> withdrawn, Collection<Membership> announced) {
        var request = new Request.Replace(this, List.copyOf(withdrawn), List.copyOf(announced));
        request.withdrawn().forEach(this::checked);
        request.announced().forEach(this::checked);
        engine.submit(request);
    }

    /** Removes the peer and its memberships. Does nothing if the peer or the engine is closed already. */
    @Override
    public void close() {
        checkOwner();
        if (engine.isClosed() || !CLOSED.compareAndSet(this, 0, 1)) {
            return;
        }
        try {
            engine.submit(new Request.Disconnect(this));
        } catch (IllegalStateException refused) {
            closed = 0;
            throw refused;
        }
    }

    /** Tells whether the peer gets the route only if one of its memberships matches. */
    boolean isConstrainedFor(Route route) {
        return route.isVpn()
                ? usesRtc || usesExtraRtc
                : usesExtraRtc && profile.extraFamilies().contains(route.family());
    }

    long[] index(Form form) {
        return form == Form.RTC ? rtcIndex : extraRtcIndex;
    }

    void setIndex(Form form, long[] table) {
        if (form == Form.RTC) {
            rtcIndex = table;
        } else {
            extraRtcIndex = table;
        }
    }

    boolean belongsTo(RtcEngine other) {
        return engine == other;
    }

    private void checkOwner() {
        if (owner != null) {
            owner.check(name);
        }
    }

    private Membership checked(Membership membership) {
        checkOwner();
        if (closed != 0) {
            throw new IllegalStateException("peer " + name + " is closed; connect a new one for a new session");
        }
        if (!(membership.form() == Form.RTC ? usesRtc : usesExtraRtc)) {
            throw new IllegalArgumentException("peer " + name + " cannot hold \"" + membership
                    + "\"; connect it with the form " + membership.form());
        }
        return membership;
    }

    /** Returns the name. */
    @Override
    public String toString() {
        return name;
    }
}
