/**
 * How a path travels between BGP speakers: its attributes, and the rules of reflection, confederations and AS borders.
 * Memberships and the routes that they draw follow the same rules, in opposite directions.
 *
 * <p>Everything here is immutable, and any thread may use it.
 */
@NullMarked
package io.xrtc.core.path;

import org.jspecify.annotations.NullMarked;
