/**
 * The routing thread, and the two ends that join it to the sessions.
 *
 * <pre>
 * event loop:      UpdateReceiver  decodes UPDATEs, applies the ImportPolicy, and queues a batch
 * routing thread:  RoutingLoop     takes the batches in turn, and lets the Reflector work
 *                  Neighbor        puts one neighbor's routes and memberships into its Adj-RIB-In
 *                  UpdateSender    writes from its Adj-RIB-Out, while its socket has room
 * </pre>
 *
 * <p>Other threads use only {@code RoutingLoop} and its {@code ChangeLog}. Nothing here opens a socket or reads the time
 * by itself, so a whole network of these can run in one thread on a virtual clock.
 */
@NullMarked
package io.xrtc.server.routing;

import org.jspecify.annotations.NullMarked;
