/** The RTC module that a BGP implementation plugs in. */
module io.xrtc.bgp {
    requires static transitive org.jspecify;
    requires transitive io.xrtc.core;
    requires transitive io.netty.buffer;

    exports io.xrtc.bgp;
}
