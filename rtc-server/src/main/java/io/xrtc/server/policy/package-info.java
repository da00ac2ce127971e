/**
 * Route policy: an ordered list of rules that match, change, accept and reject.
 *
 * <p>It knows no config file and no session. All types are immutable and equal by value, so any thread may apply a
 * policy, and neighbors with equal policies can share the result.
 */
@NullMarked
package io.xrtc.server.policy;

import org.jspecify.annotations.NullMarked;
