/**
 * RTC for a BGP speaker on Netty 4.1 or 4.2 that knows nothing of it: one handler for each connection, made by a {@link
 * io.xrtc.bgp.netty.NettyRtc}. It is a host of {@link io.xrtc.bgp.RtcModule} like any other.
 *
 * <pre>
 * socket - frame decoder - RtcHandler - the speaker's own handlers
 *                            InboundMessages   takes out the memberships, and passes on the rest
 *                            OutboundMessages  keeps the speaker's VPN routes in HeldRoutes, and filters them
 * </pre>
 *
 * <p>Two things outlive a connection. {@code SharedRoutes} stores each route once, and a session's {@code HeldRoutes} has
 * only an octet of flags for it. A {@code HandlerNeighbor} keeps a neighbor's memberships while it restarts.
 *
 * <p>The module and the held routes are under one lock, the monitor of the {@code SharedModule}. The module's callbacks only
 * take note and wake a channel, which then writes on its own event loop. No other handler runs under that lock.
 */
@NullMarked
package io.xrtc.bgp.netty;

import org.jspecify.annotations.NullMarked;
