/**
 * An operator's questions about a running reflector, and the answers as records that are also their JSON.
 *
 * <p>No rule is stated twice. Whether a route goes to a peer is asked of the code that sends it, and what an entry
 * draws, or would, is asked of a spare engine (a {@code Trial}).
 *
 * <p>Any thread may ask but the routing thread. That one only hands out a snapshot, or copies a slice of a table; all
 * matching, sorting and printing is done by whoever asks. So a filter is always seen at one moment, while a walk over
 * the routes sees each route as it is when its slice comes up.
 */
@NullMarked
package io.xrtc.server.query;

import org.jspecify.annotations.NullMarked;
