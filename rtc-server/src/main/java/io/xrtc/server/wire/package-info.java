/**
 * The octets of every BGP message but UPDATE: the header, OPEN with its capabilities, NOTIFICATION and ROUTE-REFRESH.
 *
 * <p>All types are immutable, and any thread may use them. A {@code decode} reads the body that follows the header; an
 * {@code encode} writes the whole message.
 */
@NullMarked
package io.xrtc.server.wire;

import org.jspecify.annotations.NullMarked;
