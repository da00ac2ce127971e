package io.xrtc.examples.embedding;

import io.xrtc.bgp.contract.RtcContract;
import java.net.InetSocketAddress;

class RtcReflectorTest extends RtcContract {
    private PlainReflector reflector;

    @Override
    protected InetSocketAddress start() {
        reflector = RtcReflector.start(new InetSocketAddress("127.0.0.1", 0));
        return reflector.address();
    }

    @Override
    protected void stop() {
        reflector.close();
    }
}
