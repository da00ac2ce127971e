/**
 * The VPN route reflector. {@link io.xrtc.server.Server} puts its parts together.
 *
 * <pre>
 * the way of a route:   session, routing (which applies policy), rib
 * the way of a query:   cli, api, query (with search, text and history)
 * its settings:         config, and control for changes while it runs
 * what else it writes:  bmp, mrt, log
 * without a server:     decode; demo, which starts its own
 * </pre>
 *
 * <p>The BGP codec is the adapter's {@code io.xrtc.bgp.wire}.
 */
@NullMarked
package io.xrtc.server;

import org.jspecify.annotations.NullMarked;
