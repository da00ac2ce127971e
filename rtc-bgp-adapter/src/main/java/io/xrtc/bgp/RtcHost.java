package io.xrtc.bgp;

import io.xrtc.core.Family;

/**
 * What a BGP implementation does for its {@link RtcModule}. Every call comes from {@link RtcModule#doWork}, on the
 * host's own thread. A method may send at once, or take note and send when the socket is writable.
 *
 * <p>A method may use the module and its sessions, except for {@code doWork}. One that blocks holds up that thread
 * alone: the snapshot is out by then. One that throws ends {@code doWork} with its exception. That call counts as made,
 * and the next {@code doWork} makes all the others.
 *
 * @param <S> what the host knows a session by
 * @param <R> what the host knows a group of routes by
 */
public interface RtcHost<S, R> {
    /** The session's filter now lets these routes through: announce those that the host's other rules allow. */
    void announce(S session, R routes);

    /** The session's filter now blocks these routes: withdraw those that were sent. */
    void withdraw(S session, R routes);

    /**
     * There are memberships to tell the neighbor. Call {@link RtcSession#tell} until it returns false, before sending
     * that session any route; the host is not reminded meanwhile.
     */
    void membershipsWait(S session);

    /**
     * The neighbor has said what it wants, or was waited for long enough, and all routes for that have been announced
     * to the host: send the route families' End-of-RIB after them (RFC 4684 section 6).
     */
    void routesComplete(S session);

    /**
     * As {@link #routesComplete}, for one family, and before it. A family waits only for the forms that constrain it, so
     * unicast is complete whatever the neighbor's memberships. Send End-of-RIB from one of the two methods.
     */
    default void familyComplete(S session, Family family) {}

    /** The session has come to have {@link RtcSession#undrawn} demand, and may lack routes: warn the operator. */
    default void demandUndrawn(S session) {}
}
