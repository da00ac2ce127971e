/**
 * The table as an MRT dump (RFC 6396, TABLE_DUMP_V2). {@code TableDump} asks the routing thread for a few thousand paths
 * at a time, and only when its reader wants more; {@code MrtWriter} encodes them on the reader's thread.
 */
@NullMarked
package io.xrtc.server.mrt;

import org.jspecify.annotations.NullMarked;
