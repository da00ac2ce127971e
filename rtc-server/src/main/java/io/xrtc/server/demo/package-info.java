/**
 * The demo: a reflector and four small PEs in one process, with real BGP between them on loopback.
 *
 * <p>It prints only what it reads from the API and from the PEs. It also works out by a plain scan what each PE should
 * hold, and fails if the network does not come to that. It runs on the calling thread; a PE receives on its event loop.
 */
@NullMarked
package io.xrtc.server.demo;

import org.jspecify.annotations.NullMarked;
