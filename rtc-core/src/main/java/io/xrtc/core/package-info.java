/**
 * The engine: which routes pass which peer's membership filter.
 *
 * <p>Any thread announces and withdraws memberships on a {@code Peer}. The requests wait in a bounded queue until the
 * one writer applies them to a trie that all peers share, and publishes an immutable {@code Snapshot}. {@code
 * Snapshot.permits} applies the filter to a {@code Route}, on any thread, without a lock and without allocating. Each
 * publication also lists what changed, and a {@code RouteIndex} turns that into the routes to announce and withdraw.
 */
@NullMarked
package io.xrtc.core;

import org.jspecify.annotations.NullMarked;
