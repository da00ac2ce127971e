package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.server.config.Config;
import io.xrtc.server.routing.RoutingLoop;
import io.xrtc.server.session.MessageReceiver;
import io.xrtc.server.session.Sessions;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A fault of our own, while we read one neighbor's message. */
class SessionFaultTest {
    private final AtomicReference<Throwable> nextFault = new AtomicReference<>();

    @AutoClose
    private final SocketLab lab = new FaultyLab();

    static Stream<Throwable> faults() {
        return Stream.of(new IllegalStateException("planted"), new StackOverflowError("planted"))
                .peek(fault -> fault.setStackTrace(new StackTraceElement[0]));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void itEndsThatSessionAloneAndTheNeighborMayComeBack(Throwable fault) {
        LabPeer unlucky = lab.client();
        // Enough that some are likely to share its event loop.
        List<LabPeer> others = Stream.generate(() -> lab.client().speaks(VPNV4))
                .limit(Math.min(200, 2L * Runtime.getRuntime().availableProcessors()))
                .toList();
        lab.start();
        unlucky.announce(vpnv4(1));
        lab.forgetNews();

        nextFault.set(fault);
        unlucky.announce(vpnv4(2));
        assertThat(unlucky.notification()).isEqualTo("0600");
        assertThat(others).allSatisfy(pe -> assertThat(pe.news()).containsExactly(vpnv4(1).withdrawn()));
        assertThat(lab.logged(" ERROR ")).singleElement().asString().contains(unlucky.address, "internal error");

        unlucky.join();
        unlucky.announce(vpnv4(2));
        assertThat(others).allSatisfy(pe -> assertThat(pe.routes()).containsExactly(vpnv4(2)));
    }

    /** The sessions and the router, and between them something that throws in place of reading the next UPDATE. */
    private final class FaultyLab extends SocketLab {
        private RoutingLoop router;
        private Sessions sessions;

        @Override
        void run(Config config) {
            router = new RoutingLoop(config, System::nanoTime);
            sessions = Sessions.start(config, session -> faulty(router.established(session)));
            router.start(Throwable::printStackTrace);
        }

        @Override
        RoutingLoop router() {
            return router;
        }

        @Override
        Sessions sessions() {
            return sessions;
        }

        @Override
        void stop() {
            super.stop();
            sessions.close();
            router.close();
        }

        private MessageReceiver faulty(MessageReceiver sound) {
            Class<?>[] types = {MessageReceiver.class};
            return (MessageReceiver) Proxy.newProxyInstance(
                    getClass().getClassLoader(), types, (proxy, method, arguments) -> {
                        Throwable fault = method.getName().equals("update") ? nextFault.getAndSet(null) : null;
                        if (fault != null) {
                            throw fault;
                        }
                        return method.invoke(sound, arguments);
                    });
        }
    }
}
