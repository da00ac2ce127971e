package io.xrtc.bgp.wire;

import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Separates the usable NLRI in one field of an UPDATE from the rest. A session carries thousands of VPNs, so a route that cannot be used is
 * dropped alone, and only NLRI whose end cannot be found fail the field.
 */
final class NlriReader {
    private final Family family;
    private final NlriLayout layout;
    private final byte[] message;
    private final boolean announces;

    /** The octets of a path ID, or 0 without ADD-PATH. */
    private final int pathId;

    private final List<Update.DroppedNlri> dropped = new ArrayList<>(0);

    /** The usable NLRI so far. It stays null while they are all sound, and so can be used where they lie. */
    private @Nullable ByteArrayOutputStream usable;

    private @Nullable ByteArrayOutputStream replaced;

    NlriReader(Family family, byte[] message, boolean announces, boolean addPath) {
        this.pathId = addPath ? NlriList.PATH_ID : 0;
        this.family = family;
        this.layout = NlriLayout.of(family);
        this.message = message;
        this.announces = announces;
    }

    /**
     * Returns the routes that are announced or withdrawn, each in its standard form.
     *
     * @throws IllegalArgumentException if an NLRI is cut short
     */
    NlriList read(int start, int end) {
        for (int entry = start; entry < end; ) {
            int at = entry + pathId;
            int length = layout.measure(message, at, end);
            if (length == NlriLayout.MALFORMED) {
                throw new IllegalArgumentException(
                        "the " + family + " NLRI at octet " + (entry - start) + " is malformed or cut short");
            }
            if (announces ? layout.isSoundAnnouncement(message, at) : layout.isSound(message, at)) {
                layout.normalize(message, at);
                if (usable != null) {
                    usable.write(message, entry, pathId + length);
                }
            } else {
                if (usable == null) {
                    usable = new ByteArrayOutputStream();
                    usable.write(message, start, entry - start);
                }
                repair(at, length, usable);
            }
            entry = at + length;
        }
        return usable == null ? new NlriList(family, message, start, end, pathId > 0) : nlri(usable);
    }

    /** Returns the routes whose announcement was dropped, and whose earlier path is therefore withdrawn; or null. */
    @Nullable
    NlriList replaced() {
        return replaced == null ? null : nlri(replaced);
    }

    /** Returns a fault for each NLRI that was dropped. */
    List<Update.DroppedNlri> dropped() {
        return dropped;
    }

    private void repair(int at, int length, ByteArrayOutputStream kept) {
        NlriLayout.NlriRepair repair = layout.repair(message, at);
        byte[] route = repair.route();
        if (route != null) {
            layout.normalize(route, 0);
            if (!announces || repair.flaw() == null) {
                kept.write(message, at - pathId, pathId);
                kept.writeBytes(route);
                return;
            }
            replaced = replaced == null ? new ByteArrayOutputStream() : replaced;
            replaced.write(message, at - pathId, pathId);
            replaced.writeBytes(route);
        }
        dropped.add(new Update.DroppedNlri(
                "a route of " + family + " is dropped, as " + repair.flaw(),
                HexFormat.of().formatHex(message, at, at + length)));
    }

    private NlriList nlri(ByteArrayOutputStream octets) {
        return new NlriList(family, octets.toByteArray(), 0, octets.size(), pathId > 0);
    }
}
