/**
 * OpenDaylight's BGP speaker as a VPN route reflector, with the xrtc engine as its export filter.
 *
 * <p>The plug is four classes. {@code RtcPolicy} is the routing policy that the RIB asks about each route and peer,
 * {@code RtcPeer} tells it of sessions and memberships, {@code PeerFilter} is one session's place in the engine, and
 * {@code Translator} turns the host's values into the engine's. The rest stands in for Karaf and its configuration.
 */
@NullMarked
package io.xrtc.examples.opendaylight;

import org.jspecify.annotations.NullMarked;
