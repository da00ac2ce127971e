/**
 * Memberships between speakers: which of those that we hear count toward a filter, and which we advertise (RFC 4684
 * section 3).
 *
 * <p>One law stands behind the rules: asking for too much costs memory, and asking for too little loses a VPN. In
 * doubt, we ask for more.
 *
 * <p>The settings are immutable. A {@code MembershipTable} and its neighbors belong to one thread.
 */
@NullMarked
package io.xrtc.core.distribution;

import org.jspecify.annotations.NullMarked;
