package io.xrtc.bench.load;

import java.nio.ByteBuffer;

/** What a PE says on its session, and makes of what it receives. A message's body lies between the two offsets. */
public interface PeBehavior {
    ByteBuffer open(int routerId, int holdSeconds);

    default void receiveOpen(ByteBuffer in, int body, int end) {}

    /** Sends what a session begins with. */
    void established(PeSession session);

    /** Throws {@link RunFailed} at a wrong route. */
    void receiveUpdate(ByteBuffer in, int body, int end);
}
