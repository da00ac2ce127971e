/** Communities, memberships and the engine that filters routes by them. */
@SuppressWarnings("module") // The adapter is built after this module.
module io.xrtc.core {
    requires static transitive org.jspecify;
    requires transitive io.xrtc.trie;
    requires org.eclipse.collections.impl;
    requires org.jctools.core;

    exports io.xrtc.core;
    exports io.xrtc.core.community;
    exports io.xrtc.core.distribution;
    exports io.xrtc.core.path;
    exports io.xrtc.core.distribution.internal to
            io.xrtc.bgp;
    exports io.xrtc.core.internal to
            io.xrtc.bgp;
}
