/**
 * Memberships and ranges as people read and type them: the text that is printed for them, and warnings about text that
 * is valid but likely a mistake; and the words of a suggested command. Nothing here has state, so any thread may call
 * it.
 */
@NullMarked
package io.xrtc.server.text;

import org.jspecify.annotations.NullMarked;
