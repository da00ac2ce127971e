/** What the API reports, as text for a terminal. The commands and the demo print from here, on one thread. */
@NullMarked
package io.xrtc.server.cli.print;

import org.jspecify.annotations.NullMarked;
