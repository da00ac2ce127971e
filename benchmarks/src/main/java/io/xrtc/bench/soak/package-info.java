/**
 * The soak behind {@code scripts/soak}: one reflector under churn and restarts for a long time, with every route checked.
 *
 * <p>{@code Soak} runs {@code SoakRound}s against a {@code ServerProcess}, and compares its {@code Footprint} after the
 * first round with that after the last. Each {@code SoakPe} holds what it is sent to the {@code RouteModel}. One
 * thread does it all, and shares no code with the reflector.
 */
@NullMarked
package io.xrtc.bench.soak;

import org.jspecify.annotations.NullMarked;
