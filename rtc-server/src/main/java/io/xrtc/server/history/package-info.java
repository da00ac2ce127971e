/**
 * What has happened since the server started: the latest events, and what each peer has been through. It outlives the
 * sessions, and all of it is bounded. Any thread may write or read it.
 */
@NullMarked
package io.xrtc.server.history;

import org.jspecify.annotations.NullMarked;
