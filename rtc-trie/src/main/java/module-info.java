/** A persistent patricia trie on prefixes of up to 248 bits. */
module io.xrtc.trie {
    requires static transitive org.jspecify;

    exports io.xrtc.trie;
}
