/** Tables and colours for a terminal. The commands and the demo share them, and print on one thread. */
@NullMarked
package io.xrtc.server.cli.print;

import org.jspecify.annotations.NullMarked;
