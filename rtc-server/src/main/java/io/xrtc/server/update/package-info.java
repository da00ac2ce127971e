/**
 * The UPDATE message: reading it as RFC 7606 says, and writing it.
 *
 * <p>A decoder belongs to its session's event loop, and a writer to the routing thread. The rest keeps no state.
 */
@NullMarked
package io.xrtc.server.update;

import org.jspecify.annotations.NullMarked;
