package io.xrtc.examples.embedding;

import io.xrtc.bgp.contract.RtcContract;
import java.net.InetSocketAddress;

class ExportingReflectorTest extends RtcContract {
    private BgpListener listener;

    @Override
    protected InetSocketAddress start() {
        listener = new ExportingReflector().listen(new InetSocketAddress("127.0.0.1", 0));
        return listener.address();
    }

    @Override
    protected void stop() {
        listener.close();
    }
}
