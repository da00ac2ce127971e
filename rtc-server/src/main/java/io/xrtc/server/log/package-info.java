/**
 * The log: an SLF4J provider that writes one line for each event to standard error, as text or JSON.
 *
 * <p>Any thread may log. Whatever a peer or the config put into a message, it stays one line of harmless text.
 */
@NullMarked
package io.xrtc.server.log;

import org.jspecify.annotations.NullMarked;
