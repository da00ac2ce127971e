package io.xrtc.core;

import io.xrtc.trie.Prefix;

/**
 * A leaf of the {@link MembershipTrie}: {@link PackedKeys}, and a short log of the edits made since they were packed.
 *
 * <p>Each edit adds one peer to a key or removes it, and bears the version of the first snapshot that shows it. The
 * writer appends in place, and a reader stops at the first edit that is later than its snapshot. So snapshots share a
 * bucket until its log is full, and only then are the keys and the path to them copied.
 *
 * <pre>
 * | version | tail (32), slot (16) | version | tail (32), slot (16) | ... | 0 ...
 * </pre>
 */
final class Bucket {
    private static final int MIN_EDITS = 2;
    private static final int MAX_EDITS = 24;

    /** Keeps the log a little smaller than the keys. */
    private static final int CHARS_PER_EDIT = 14;

    private static final int EDIT = 2;

    private final char[] keys;
    private final long[] log;
    private final int start;

    // Only the writer uses these.
    private int logged;
    private int memberships;

    Bucket(char[] keys) {
        this.keys = keys;
        this.log = new long[EDIT * Math.min(MAX_EDITS, MIN_EDITS + keys.length / CHARS_PER_EDIT)];
        this.start = PackedKeys.start(keys);
        this.memberships = PackedKeys.memberships(keys);
    }

    /** Tells whether, in that version, the peer holds a key that covers this one. */
    boolean matches(Prefix key, int slot, long version) {
        return radiiHeld(KeyTail.of(key, start), slot, version) != 0;
    }

    /** Tells whether, in that version, the peer holds just this key, which must be of the bucket's band. */
    boolean holds(Prefix key, int slot, long version) {
        long tail = KeyTail.of(key, start);
        return (radiiHeld(tail, slot, version) & KeyTail.radius(tail)) != 0;
    }

    /** Adds the peers that, in the audience's version, hold a key that covers this one. */
    void collect(Prefix key, PeerSet audience) {
        long tail = KeyTail.of(key, start);
        long edited = 0;
        int end = 0;
        for (; isVisible(end, audience.version()); end += EDIT) {
            edited |= KeyTail.covers(tailAt(end), tail) ? KeyTail.radius(tailAt(end)) : 0;
        }
        PackedKeys.collect(keys, tail, ~edited, audience);
        audience.admitCandidates();
        // Each edited key by itself, since a peer that left one may still hold another.
        for (; edited != 0; edited &= edited - 1) {
            collectEdited(tail, Long.lowestOneBit(edited), end, audience);
        }
    }

    /** Logs an edit that changes something. The bucket must be replaced afterwards if it {@link #needsPacking}. */
    void append(Prefix key, int slot, boolean present, long version) {
        log[logged + 1] = KeyTail.of(key, start) << Character.SIZE | slot;
        VersionStamps.set(log, logged, version);
        logged += EDIT;
        memberships += present ? 1 : -1;
    }

    /** Reads where the next edit will go. */
    long fetch() {
        return log[logged];
    }

    boolean needsPacking() {
        return logged == log.length || memberships == 0;
    }

    /** Returns the keys with all edits applied. */
    char[] packed(PackedKeys.Editor editor) {
        editor.load(keys);
        for (int at = 0; at < logged; at += EDIT) {
            editor.toggle(tailAt(at), slotAt(at));
        }
        return editor.result();
    }

    /** Returns the length of the keys without the edits. */
    int packedLength() {
        return keys.length;
    }

    private long radiiHeld(long tail, int slot, long version) {
        long radii = PackedKeys.radiiHeld(keys, tail, slot);
        for (int at = 0; isVisible(at, version); at += EDIT) {
            if (slotAt(at) == slot && KeyTail.covers(tailAt(at), tail)) {
                radii ^= KeyTail.radius(tailAt(at));
            }
        }
        return radii;
    }

    private void collectEdited(long tail, long radius, int end, PeerSet audience) {
        PackedKeys.collect(keys, tail, radius, audience);
        for (int at = 0; at < end; at += EDIT) {
            if (KeyTail.radius(tailAt(at)) == radius && KeyTail.covers(tailAt(at), tail)) {
                audience.toggleCandidate(slotAt(at));
            }
        }
        audience.admitCandidates();
    }

    /** An edit of this version or an earlier one was written before the snapshot was published, so it is whole. */
    private boolean isVisible(int at, long version) {
        long stamp = at < log.length ? VersionStamps.get(log, at) : 0;
        return stamp != 0 && stamp <= version;
    }

    private long tailAt(int at) {
        return log[at + 1] >>> Character.SIZE;
    }

    private int slotAt(int at) {
        return (char) log[at + 1];
    }
}
