/**
 * The settings and results of exchanging memberships between speakers (RFC 4684 section 3): the {@link
 * io.xrtc.core.distribution.SessionTerms} of each neighbor, and what becomes of the memberships on that session. The
 * adapter's {@code RtcModule} does the work.
 *
 * <p>All but the builder is immutable, and any thread may use it. A method takes constant time unless it says otherwise.
 */
@NullMarked
package io.xrtc.core.distribution;

import org.jspecify.annotations.NullMarked;
