/**
 * The engine beside its baselines, in JMH and JOL. All of them are filled from one seeded {@link
 * io.xrtc.bench.engine.Workload}, and get their keys ready-made, so that only the work itself is timed. The threads are
 * JMH's: one for queries, and a writer beside a reader for churn.
 */
@NullMarked
package io.xrtc.bench.engine;

import org.jspecify.annotations.NullMarked;
