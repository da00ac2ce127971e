/**
 * What an operator changes in a running reflector: its config, and single sessions. Any thread may call it but the
 * routing thread and the event loops, for which it waits.
 *
 * <p>A reload is all or nothing. Everything that can refuse it comes first: reading the file, the settings that need a
 * restart, and the passwords and TTL security of the listening socket. What follows cannot fail.
 */
@NullMarked
package io.xrtc.server.control;

import org.jspecify.annotations.NullMarked;
