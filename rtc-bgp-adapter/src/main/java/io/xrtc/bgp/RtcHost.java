package io.xrtc.bgp;

import io.xrtc.core.Family;

/**
 * What a BGP implementation does for its {@link RtcExporter} or {@link RtcModule}. Every call comes from {@code doWork},
 * on the host's own thread. A method may send at once, or take note and send when the socket is writable.
 *
 * <p>An exporter calls {@link #announce} and {@link #withdraw} for one route at a time, whatever the cause, so its host
 * sends nothing else. A module calls them for a group of routes, and <b>only when a filter changes</b>: a route that comes,
 * changes or goes is for its host to send.
 *
 * <p>A method may use the exporter or module and its sessions, except for {@code doWork}. One that blocks holds up that
 * thread alone: the snapshot is out by then. One that throws ends {@code doWork} with its exception. That call counts as
 * made, and the next {@code doWork} makes all the others.
 *
 * @param <S> the host's handle for a session
 * @param <R> the host's key for a route, in an exporter; its handle for a group of routes, in a module
 */
public interface RtcHost<S, R> {
    /**
     * The neighbor is to have these routes: send them as they are now, with the communities that {@link
     * io.xrtc.core.community.Crossing#outbound} leaves. Where the host's own export policy refuses one, withdraw what it
     * sent before.
     */
    void announce(S session, R routes);

    /** The neighbor is no longer to have these routes: withdraw those that were sent. */
    void withdraw(S session, R routes);

    /**
     * There are memberships to send to the neighbor, without which it sends us no VPN route. Call {@link
     * RtcSession#tell} until it returns false, before sending that session any route; this callback is not repeated
     * meanwhile.
     */
    void membershipsWait(S session);

    /**
     * The neighbor's membership End-of-RIB has arrived or timed out, and all matching routes have been announced to the
     * host: send the route families' End-of-RIB after them (RFC 4684 section 6).
     */
    void routesComplete(S session);

    /**
     * As {@link #routesComplete}, for one family, and before it. A family waits only for the forms that constrain it, so
     * unicast is complete whatever the neighbor's memberships. Send End-of-RIB from one of the two methods.
     */
    default void familyComplete(S session, Family family) {}

    /** The session now has {@link RtcSession#undrawn} memberships, and may lack routes: warn the operator. */
    default void demandUndrawn(S session) {}
}
