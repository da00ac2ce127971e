/**
 * The NLRI of each family of routes: how long one is, which of its octets are the route's key, and how it prints. A
 * route stays the octets that it came as, so a family is one row of {@link io.xrtc.server.nlri.NlriLayout}.
 *
 * <p>Nothing here keeps state, and any thread may call it.
 */
@NullMarked
package io.xrtc.server.nlri;

import org.jspecify.annotations.NullMarked;
