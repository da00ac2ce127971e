/**
 * The {@code rtc} command, with a class for each subcommand, which parses its arguments, calls the API and prints the
 * answer. All of it runs on the main thread.
 *
 * <p>A command that cannot go on throws, and {@code Main} turns that into one line and an exit status.
 */
@NullMarked
package io.xrtc.server.cli;

import org.jspecify.annotations.NullMarked;
