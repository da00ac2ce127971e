/**
 * Extended Communities of 8, 20 and 24 octets: their values, their text, and how far they travel.
 *
 * <p>A community is its octets, so one of an unknown type passes unchanged. Each known type is one row of a table that
 * gives its name and fields; printing and parsing both read that row, and so cannot disagree. {@link
 * io.xrtc.core.community.Crossing} holds every rule about which community may cross which session.
 *
 * <p>All types are immutable, and any thread may use them. An operation on one community takes constant time, and one
 * on {@code Communities} is linear in their number. Text and the typed forms are for people: they allocate, so keep
 * them off hot paths.
 */
@NullMarked
package io.xrtc.core.community;

import org.jspecify.annotations.NullMarked;
