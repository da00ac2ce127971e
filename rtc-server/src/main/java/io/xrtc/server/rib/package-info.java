/**
 * The three RIBs of RFC 4271 3.2. All of it belongs to the routing thread.
 *
 * <pre>
 * AdjRibIn   the paths that one neighbor has sent, and which of them are stale
 * LocRib     the destinations of one family, each with its paths in the order of the DecisionProcess
 * AdjRibOut  the paths that one neighbor has been sent; it asks the neighbor's RTC filter which those should be
 * </pre>
 *
 * <p>A path is stored once, as a row of the {@code PathTable}: its NLRI and the number of its {@code AttributeSet}. Sets
 * that no filter can tell apart form a {@code RouteGroup}. The RTC module keeps each group's <em>audience</em>, the
 * neighbors whose filters permit it.
 *
 * <p>One invariant makes withdrawals exact: <em>an advertised path is a best path with the neighbor in its audience, or
 * it is pending for that neighbor</em>. A new best path marks the old and the new one pending for their audiences, and a
 * changed filter marks the group's paths. Under a {@code PathSelection} that is per filter, every changed path is
 * marked. What to send is decided only when the socket has room, from the Loc-RIB as it is then.
 */
@NullMarked
package io.xrtc.server.rib;

import org.jspecify.annotations.NullMarked;
