/** What the API reports, as aligned tables for a terminal. The commands and the demo print from here, on one thread. */
@NullMarked
package io.xrtc.server.show;

import org.jspecify.annotations.NullMarked;
