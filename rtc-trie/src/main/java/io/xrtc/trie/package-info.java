/**
 * A persistent patricia trie on bit strings. It knows nothing of BGP.
 *
 * <p>{@link io.xrtc.trie.Prefix} and {@link io.xrtc.trie.PrefixTrie} are immutable, and any thread may read them. An
 * editor belongs to one thread at a time.
 */
@NullMarked
package io.xrtc.trie;

import org.jspecify.annotations.NullMarked;
