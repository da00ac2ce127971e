/**
 * Turns hex, as people paste it, into octets. {@link io.xrtc.server.decode.hex.PastedHex} tells the forms apart.
 *
 * <p>Offsets and a column of text look like data, so nothing is dropped or taken on a guess: offsets must add up, text
 * must spell the octets beside it, and a dump that reads in two ways is refused.
 */
@NullMarked
package io.xrtc.server.decode.hex;

import org.jspecify.annotations.NullMarked;
