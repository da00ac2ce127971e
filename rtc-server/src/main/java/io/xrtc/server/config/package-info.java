/**
 * The configuration, as immutable records that any thread may read, and the TOML file that it comes from.
 *
 * <p>{@code ConfigFile} gives a whole, valid {@code Config}, or else an error that names the file, the line and the
 * fix. A key, its default and its range are stated once, in the line that reads it.
 */
@NullMarked
package io.xrtc.server.config;

import org.jspecify.annotations.NullMarked;
