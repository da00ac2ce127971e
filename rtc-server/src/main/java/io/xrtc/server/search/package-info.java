/**
 * What an operator knows of a route, turned into a test for the rows of the table. {@code RouteSpellings} lists how
 * routers print routes, {@code RouteReader} reads such text into {@code RoutePattern}s, and {@code RouteSearch} joins
 * those with the other conditions. Text is read on the caller's thread; only the tests run on the routing thread.
 */
@NullMarked
package io.xrtc.server.search;

import org.jspecify.annotations.NullMarked;
