package io.xrtc.server.rib;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import java.net.InetAddress;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/**
 * The places in a Loc-RIB's indexes that some UPDATEs will touch. In a large table each look-up waits for memory. So the
 * event loop lists the places as it decodes, and the routing thread first reads them all in one loop, in which the waits
 * overlap. It is only a hint, and changes no result.
 */
public final class Prefetch {
    final IntArrayList destinations = new IntArrayList();
    final IntArrayList attributeSets = new IntArrayList();

    private final Family family;
    private final NlriLayout layout;
    private final byte[] key;

    public Prefetch(Family family) {
        this.family = family;
        this.layout = NlriLayout.of(family);
        this.key = new byte[layout.maxLength()];
    }

    public Family family() {
        return family;
    }

    public void add(NlriList nlri) {
        for (int at = nlri.first(); at < nlri.end(); at = nlri.next(layout, at)) {
            destinations.add(DestinationIndex.hash(key, layout.key(nlri.octets(), at, key)));
        }
    }

    public void add(InetAddress sender, PathAttributes attributes) {
        byte[] packed = attributes.pack();
        attributeSets.add(AttributeSets.hash(sender, packed, 0, packed.length));
    }
}
