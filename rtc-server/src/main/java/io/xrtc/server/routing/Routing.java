package io.xrtc.server.routing;

import java.util.function.Consumer;
import java.util.function.Function;

/** How other threads reach the {@link Reflector}. A test that has no routing thread runs the rounds itself. */
public interface Routing {
    /** Has a question answered between two rounds, and waits for that. Routing waits too, so keep it short. */
    <T> T ask(Function<Reflector, T> question);

    /** Has one short step change the tables, and waits for that. If it throws, they may be half changed: routing fails. */
    void order(Consumer<Reflector> step);
}
