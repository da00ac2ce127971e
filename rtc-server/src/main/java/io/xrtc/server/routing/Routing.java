package io.xrtc.server.routing;

import java.util.function.Consumer;
import java.util.function.Function;

/** The routing thread, as another thread that can wait sees it. */
public interface Routing {
    /** Has a question answered between two rounds, and waits for that. Routing waits too, so keep it short. */
    <T> T ask(Function<Reflector, T> question);

    /** Has one short step taken, and waits for that. */
    default void order(Consumer<Console> step) {
        ask(reflector -> {
            step.accept(reflector.console());
            return step;
        });
    }

    static Routing of(Router router) {
        return new Routing() {
            @Override
            public <T> T ask(Function<Reflector, T> question) {
                return router.ask(question).join();
            }
        };
    }
}
