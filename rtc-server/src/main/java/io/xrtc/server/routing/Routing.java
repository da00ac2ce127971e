package io.xrtc.server.routing;

import java.util.function.Consumer;
import java.util.function.Function;

/** The routing thread, as another thread that can wait sees it. */
public interface Routing {
    /** Has a question answered between two rounds, and waits for that. Routing waits too, so keep it short. */
    <T> T ask(Function<Reflector, T> question);

    /** Has one short step taken that changes the tables, and waits for that. If it throws, routing has failed. */
    void order(Consumer<Console> step);

    static Routing of(Router router) {
        return new Routing() {
            @Override
            public <T> T ask(Function<Reflector, T> question) {
                return router.ask(question).join();
            }

            @Override
            public void order(Consumer<Console> step) {
                router.order(step).join();
            }
        };
    }
}
