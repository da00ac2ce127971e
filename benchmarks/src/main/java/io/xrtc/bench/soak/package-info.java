/**
 * The soak behind {@code scripts/soak}: one reflector under churn and flaps for a long time, with every route checked.
 *
 * <p>{@code Soak} runs {@code SoakRound}s against a {@code ServerProcess}, and compares its {@code Footprint} after the
 * first round with that after the last. One thread does it all.
 */
@NullMarked
package io.xrtc.bench.soak;

import org.jspecify.annotations.NullMarked;
