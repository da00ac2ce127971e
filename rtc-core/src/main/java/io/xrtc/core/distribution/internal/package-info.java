/**
 * The membership RIBs behind the adapter's {@code RtcModule}: which received memberships are part of a filter, and
 * which are advertised (RFC 4684 section 3). It is no API, and is exported to the adapter alone.
 *
 * <p>A received path goes from {@code MembershipNeighbor} (import checks) into its {@code MembershipAdjRibIn} and the
 * {@code MembershipLocRib}; then through each other neighbor's {@code MembershipAdvertiser} (export rules) into that
 * one's {@code MembershipAdjRibOut}. One law stands behind the rules: too wide a membership costs memory, and too
 * narrow a one loses a VPN. In doubt, we advertise the wider.
 *
 * <p>A {@code MembershipLocRib} and its neighbors belong to one thread.
 */
@NullMarked
package io.xrtc.core.distribution.internal;

import org.jspecify.annotations.NullMarked;
