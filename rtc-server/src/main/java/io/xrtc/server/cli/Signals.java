package io.xrtc.server.cli;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * POSIX signals. A shutdown hook would not do: it cannot set the exit status, nor tell a signal from a failure. The JDK
 * keeps {@code sun.misc.Signal} for this (JEP 260), but javac warns at any mention of it, so it is called by name.
 */
final class Signals {
    private Signals() {}

    /** Runs the action, on a thread of the JVM's, whenever a signal such as {@code TERM} arrives. */
    static void on(String name, Runnable action) throws ReflectiveOperationException {
        Class<?> signal = Class.forName("sun.misc.Signal");
        Class<?> handler = Class.forName("sun.misc.SignalHandler");
        var run = MethodHandles.publicLookup()
                .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                .bindTo(action);
        signal.getMethod("handle", signal, handler)
                .invoke(
                        null,
                        signal.getConstructor(String.class).newInstance(name),
                        MethodHandleProxies.asInterfaceInstance(handler, MethodHandles.dropArguments(run, 0, signal)));
    }
}
