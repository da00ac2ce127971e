/**
 * The engine: which peer may have which route.
 *
 * <p>Any thread tells a {@code Peer} what it asks for. The requests wait in a bounded queue until the one writer
 * applies them to a trie that all peers share, and publishes an immutable {@code Snapshot}. Any thread may ask a
 * snapshot about a {@code Route}, without a lock and without allocating. Each publication also lists what changed, and
 * a {@code RouteIndex} turns that into the routes to announce and withdraw.
 */
@NullMarked
package io.xrtc.core;

import org.jspecify.annotations.NullMarked;
