/**
 * How a path travels between BGP speakers: its attributes, and the rules of reflection, confederations and AS borders.
 * Memberships and the routes that they match follow the same rules, in opposite directions.
 *
 * <p>Everything here is immutable, and any thread may use it. A method's cost is linear in the size of the path that it
 * reads, and one that returns a path or an array makes a new one: call them once for an attribute set, not for each
 * route.
 */
@NullMarked
package io.xrtc.core.path;

import org.jspecify.annotations.NullMarked;
