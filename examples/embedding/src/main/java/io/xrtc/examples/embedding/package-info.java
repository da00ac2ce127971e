/** {@code WhoGetsWhat} uses the engine alone. {@code RtcReflector} adds RTC to {@code PlainReflector}. */
@NullMarked
package io.xrtc.examples.embedding;

import org.jspecify.annotations.NullMarked;
