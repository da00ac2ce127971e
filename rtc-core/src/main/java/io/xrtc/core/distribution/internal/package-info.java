/**
 * The table behind the adapter's {@code RtcModule}: which of the memberships that we hear count toward a filter, and
 * which we advertise (RFC 4684 section 3). It is no API, and is exported to the adapter alone.
 *
 * <p>One law stands behind the rules: asking for too much costs memory, and asking for too little loses a VPN. In
 * doubt, we ask for more.
 *
 * <p>A {@code MembershipTable} and its neighbors belong to one thread.
 */
@NullMarked
package io.xrtc.core.distribution.internal;

import org.jspecify.annotations.NullMarked;
