/**
 * Whole-process scenarios. Each run starts a daemon cold, drives it with the load generator, and reads its costs from
 * {@code /proc}. For the main thread alone.
 */
@NullMarked
package io.xrtc.bench.process;

import org.jspecify.annotations.NullMarked;
