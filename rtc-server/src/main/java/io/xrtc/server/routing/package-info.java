/**
 * The routing thread, and the two ends that join it to the sessions.
 *
 * <pre>
 * event loop:      Intake    decodes UPDATEs and applies the inbound rules, then queues a batch
 * routing thread:  Router    takes the batches in turn, and lets the Reflector work
 *                  Adjacency puts one neighbor's routes and memberships into the tables
 *                  Sender    writes what one neighbor has to be told, while its socket takes it
 * </pre>
 *
 * <p>Only {@code Router} and its {@code ChangeLog} are for other threads. Nothing here opens a socket or reads the time by itself, so
 * a whole network of these can run in one thread on a virtual clock.
 */
@NullMarked
package io.xrtc.server.routing;

import org.jspecify.annotations.NullMarked;
