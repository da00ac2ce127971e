/** The RTC module that a BGP implementation plugs in. */
module io.xrtc.bgp {
    requires static transitive org.jspecify;
    requires transitive io.xrtc.core;
    requires transitive io.netty.buffer;
    requires transitive io.netty.transport;
    requires io.netty.common;

    exports io.xrtc.bgp;
    exports io.xrtc.bgp.netty;
}
