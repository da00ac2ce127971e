package io.xrtc.examples.embedding;

import io.xrtc.bgp.netty.NettyRtc;
import io.xrtc.core.Form;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** All that it takes to give a plain reflector RTC and Extra RTC. */
public final class RtcReflector {
    private RtcReflector() {}

    static PlainReflector start(InetSocketAddress address) {
        NettyRtc rtc = NettyRtc.of(Speaker.of(PlainReflector.AS, PlainReflector.ROUTER_ID));
        return new PlainReflector(
                address,
                pipeline -> pipeline.addAfter("frames", "rtc", rtc.handler(Relation.CLIENT, Form.RTC, Form.EXTRA_RTC)));
    }

    /** Serves on loopback, on the port given or on 1790, until it is interrupted. */
    public static void main(String[] args) {
        int port = args.length == 0 ? 1790 : Integer.parseInt(args[0]);
        var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
        System.out.println("reflecting on " + start(address).address());
    }
}
