/**
 * BGP sessions (RFC 4271 section 8), without the routes that they carry.
 *
 * <p>{@code Sessions} listens, and keeps a {@code PeerFsm} for each address. The finite state machine is in two
 * classes: {@code PeerFsm} has Idle, Connect, Active and collision detection, and {@code ConnectionFsm} has OpenSent,
 * OpenConfirm and Established for one TCP connection. Neither does I/O: octets pass through a {@code
 * ConnectionHandler}, and time comes from the executor that they are given.
 *
 * <p>All that concerns one address happens on one event loop, so none of this takes a lock. Other threads use only
 * {@code Sessions} and {@code Session}.
 */
@NullMarked
package io.xrtc.server.session;

import org.jspecify.annotations.NullMarked;
