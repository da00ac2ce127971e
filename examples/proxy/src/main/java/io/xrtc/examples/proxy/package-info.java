/**
 * RTC and Extra RTC for a route reflector that has neither, such as FRR or BIRD. {@code RtcProxy} accepts the PEs, {@code
 * PeRange} says from which address each one reaches the daemon, and a {@code Relay} on either side passes messages on.
 */
@NullMarked
package io.xrtc.examples.proxy;

import org.jspecify.annotations.NullMarked;
