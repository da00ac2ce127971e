/**
 * The command behind {@code scripts/bench}: it chooses the suites, runs them one after another on the main thread, and
 * saves their tables.
 */
@NullMarked
package io.xrtc.bench;

import org.jspecify.annotations.NullMarked;
