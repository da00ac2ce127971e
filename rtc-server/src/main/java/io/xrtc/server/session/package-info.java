/**
 * BGP sessions (RFC 4271 section 8), apart from all that they carry.
 *
 * <p>{@code Sessions} listens, and keeps a {@code Peer} for each address. A peer decides when to dial and which of two
 * colliding connections stays. A {@code Connection} is the state machine of one TCP connection. Neither does I/O: octets
 * pass through a {@code Link}, and time comes from the executor that they are given.
 *
 * <p>All that concerns one address happens on one event loop, so none of this takes a lock. Other threads use only
 * {@code Sessions} and {@code Session}.
 */
@NullMarked
package io.xrtc.server.session;

import org.jspecify.annotations.NullMarked;
