/**
 * The BGP codec: framing, OPEN and its capabilities, NOTIFICATION, ROUTE-REFRESH, and UPDATE with its path attributes
 * and NLRI. A path attribute is a row of {@link io.xrtc.bgp.wire.Attribute}, and a family is a row of
 * {@link io.xrtc.bgp.wire.NlriLayout}.
 *
 * <p>The package is not exported, and may change in any release. The Netty handler uses it, and so does the reflector,
 * which runs on the class path.
 *
 * <p>A {@code decode} reads the body that follows the header; an {@code encode} writes the whole message. An
 * {@link io.xrtc.bgp.wire.UpdateWriter} belongs to one thread. Any thread may call the rest.
 */
@NullMarked
package io.xrtc.bgp.wire;

import org.jspecify.annotations.NullMarked;
