package io.xrtc.core;

import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixTrie;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * The entries of one peer and form that their keys do not tell in full.
 *
 * <p>The origin AS, the T bits and the path ID are part of an entry's identity, but not of its key. Nearly always a key
 * has one entry, the plain one, and the peer's slot in the trie says all. Otherwise all the key's entries are spelled
 * out here, and the slot stays until the last one goes.
 */
final class Spellings {
    private static final int[] NO_PATHS = {};

    private final PrefixTrie.Editor<int[]> pathsByNlri =
            PrefixTrie.<int[]>empty().edit();
    private final Map<Prefix, Integer> entriesByKey = new HashMap<>();

    boolean has(Prefix key) {
        return entriesByKey.containsKey(key);
    }

    /** Returns true if the entry is new. */
    boolean add(Prefix key, Prefix nlri, int pathId) {
        int[] paths = paths(nlri);
        if (Arrays.stream(paths).noneMatch(id -> id == pathId)) {
            int[] more = Arrays.copyOf(paths, paths.length + 1);
            more[paths.length] = pathId;
            pathsByNlri.put(nlri, more);
        }
        if (paths.length == 0) {
            entriesByKey.merge(key, 1, Integer::sum);
        }
        return paths.length == 0;
    }

    /** Returns true if that was the entry's last path. */
    boolean remove(Prefix key, Prefix nlri, int pathId) {
        int[] paths = paths(nlri);
        int[] rest = Arrays.stream(paths).filter(id -> id != pathId).toArray();
        if (rest.length == paths.length) {
            return false;
        }
        if (rest.length > 0) {
            pathsByNlri.put(nlri, rest);
            return false;
        }
        pathsByNlri.remove(nlri);
        entriesByKey.computeIfPresent(key, (same, count) -> count == 1 ? null : count - 1);
        return true;
    }

    /** Returns how many more entries there are than keys. */
    int surplus() {
        return pathsByNlri.size() - entriesByKey.size();
    }

    PrefixTrie<int[]> snapshot() {
        return pathsByNlri.snapshot();
    }

    private int[] paths(Prefix nlri) {
        int[] paths = pathsByNlri.get(nlri);
        return paths == null ? NO_PATHS : paths;
    }
}
