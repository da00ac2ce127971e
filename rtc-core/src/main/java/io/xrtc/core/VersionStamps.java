package io.xrtc.core;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Reads and writes a snapshot's version in an array that the writer changes under its readers, never half of one. */
final class VersionStamps {
    private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);

    private VersionStamps() {}

    static long get(long[] array, int at) {
        return (long) LONGS.getOpaque(array, at);
    }

    static void set(long[] array, int at, long version) {
        LONGS.setOpaque(array, at, version);
    }
}
