package io.xrtc.server.rib;

import io.xrtc.bgp.wire.NlriLayout;
import java.util.Arrays;
import org.eclipse.collections.api.list.primitive.IntList;

/** From a destination's key to its first row. */
final class DestinationIndex {
    private final NlriLayout layout;
    private final PathTable paths;
    private final HashIndex rows = new HashIndex();
    private final byte[] key;
    private final byte[] otherKey;

    DestinationIndex(NlriLayout layout, PathTable paths) {
        this.layout = layout;
        this.paths = paths;
        this.key = new byte[layout.maxLength()];
        this.otherKey = new byte[layout.maxLength()];
    }

    /** Returns the first row of the destination that the NLRI names, or {@link PathTable#NONE}. */
    int find(byte[] nlri, int at) {
        int length = layout.key(nlri, at, key);
        for (int row = rows.first(hash(key, length)); row != HashIndex.NONE; row = rows.next()) {
            if (hasKey(row, length)) {
                return row;
            }
        }
        return PathTable.NONE;
    }

    /** Adds a row under the key that {@link #find} has just missed. */
    void addFound(int row) {
        rows.addFound(row);
    }

    void remove(int row) {
        int length = layout.key(paths.octets(row), paths.offset(row), key);
        rows.remove(hash(key, length), row);
    }

    void prefetch(IntList hashes) {
        rows.prefetch(hashes);
    }

    static int hash(byte[] key, int length) {
        return HashIndex.hash(0, key, 0, length);
    }

    private boolean hasKey(int row, int length) {
        return layout.key(paths.octets(row), paths.offset(row), otherKey) == length
                && Arrays.equals(key, 0, length, otherKey, 0, length);
    }
}
