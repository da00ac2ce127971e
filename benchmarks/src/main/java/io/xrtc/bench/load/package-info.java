/**
 * A load generator for any BGP daemon on loopback. It shares no code with the reflector that it measures.
 *
 * <p>One thread drives a {@link io.xrtc.bench.load.LoadGenerator} of sessions through one selector. It competes with
 * the daemon for cores, so all but the largest tables are encoded before the clock starts, and a route that arrives
 * costs one bit in a {@link io.xrtc.bench.load.ExpectedRoutes} and no allocation. Nothing here is thread-safe.
 */
@NullMarked
package io.xrtc.bench.load;

import org.jspecify.annotations.NullMarked;
