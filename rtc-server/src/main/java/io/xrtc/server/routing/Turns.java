package io.xrtc.server.routing;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayDeque;
import java.util.Queue;

/** The senders that have something to write, served in turn so that none starves another. */
final class Turns {
    /** How many write before input is looked at again. */
    private static final int PER_ROUND = 512;

    private final Queue<Sender> waiting = new ArrayDeque<>();
    private final ByteBuf buffer = Unpooled.buffer();

    void add(Sender sender) {
        waiting.add(sender);
    }

    /** Returns the buffer in which a turn's messages gather, emptied; the socket then gets one of the right size. */
    ByteBuf buffer() {
        return buffer.clear();
    }

    /** Returns true if senders still wait. */
    boolean serve() {
        for (int left = Math.min(PER_ROUND, waiting.size()); left > 0; left--) {
            waiting.remove().takeTurn();
        }
        return !waiting.isEmpty();
    }
}
