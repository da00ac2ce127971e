/** Two programs that embed xrtc. They run on the class path too. */
module io.xrtc.examples.embedding {
    requires io.xrtc.bgp;
    requires io.netty.codec;
    requires io.netty.common;
}
