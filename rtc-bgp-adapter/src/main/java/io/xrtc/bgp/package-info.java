/**
 * What a BGP implementation needs to speak RTC and Extra RTC.
 *
 * <p>Start at {@link io.xrtc.bgp.RtcExporter}, which says what to send to whom. {@link io.xrtc.bgp.RtcModule} is its
 * lower half, for a speaker that keeps its own Adj-RIBs-Out. {@link io.xrtc.bgp.netty.NettyRtc} serves a speaker on Netty
 * that knows nothing of RTC.
 *
 * <p>The codecs keep no state, so any thread may call them, at a cost that follows the octets. They never retain or
 * release a buffer. Bad octets throw nothing: a decoder returns a {@link io.xrtc.bgp.Decoded} that says what the
 * specification wants done.
 */
@NullMarked
package io.xrtc.bgp;

import org.jspecify.annotations.NullMarked;
