/**
 * Every query that the API, the commands and the page make of a running reflector. The answers are records, which are
 * also their JSON. Start at a class whose name ends in {@code Query}, or at {@code Audit}.
 *
 * <p>No rule is stated twice. The code that sends a route also decides whether {@code explain} calls it sent, and a
 * {@code ScratchEngine} evaluates which routes an entry matches, or would match.
 *
 * <p>Any thread may run a query, except the routing thread. That one only hands out a snapshot, or copies what matches in a
 * slice of a table; the caller does all parsing, sorting and formatting. So a filter is always read at one instant, while a walk
 * over the routes sees each route as it is when its slice is copied.
 */
@NullMarked
package io.xrtc.server.query;

import org.jspecify.annotations.NullMarked;
