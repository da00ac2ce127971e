/**
 * The routes, and what each neighbor has been sent of them. All of it belongs to the routing thread.
 *
 * <p>A path is a row of primitives: its NLRI and the number of its {@code AttributeSet}. Sets that a filter cannot tell
 * apart form a {@code RouteGroup}, whose audience the RTC module keeps. A neighbor's {@code Outbox} has a bit for each
 * route that it holds, and one for each that may have to change.
 *
 * <p>One invariant makes withdrawals exact: <em>a neighbor that holds a route is in the audience of the route's group, or
 * has the route pending</em>. A new best path marks the route pending for the old audience and the new; a changed filter
 * marks the group's routes. What to send is decided only when the socket can take it, from the table as it is then.
 */
@NullMarked
package io.xrtc.server.rib;

import org.jspecify.annotations.NullMarked;
