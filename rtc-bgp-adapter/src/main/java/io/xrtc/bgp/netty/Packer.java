package io.xrtc.bgp.netty;

import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The messages of one turn. NLRI that follow each other with equal attributes share an UPDATE, as far as it holds. */
final class Packer {
    /** As much as Netty lets wait before it calls a channel unwritable. */
    private static final int TURN_OCTETS = 64 << 10;

    private final int maxLength;
    private final List<byte[]> messages = new ArrayList<>();
    private int octets;

    // The UPDATE in hand. It withdraws if it has no attributes.
    private final ByteArrayOutputStream nlri = new ByteArrayOutputStream();
    private Family family = Family.RTC;
    private @Nullable PathAttributes attributes;

    Packer(int maxLength) {
        this.maxLength = maxLength;
    }

    /** Returns false, and does nothing, if the attributes leave no room for the route. */
    boolean announce(Family of, PathAttributes path, byte[] route) {
        if (Update.announcementLength(path, route.length) > maxLength) {
            return false;
        }
        add(of, path, route, Update.announcementLength(path, nlri.size() + route.length));
        return true;
    }

    void withdraw(Family of, byte[] route) {
        add(of, null, route, Update.withdrawalLength(nlri.size() + route.length));
    }

    void message(byte[] message) {
        endUpdate();
        keep(message);
    }

    boolean isFull() {
        return octets >= TURN_OCTETS;
    }

    List<byte[]> finish() {
        endUpdate();
        return messages;
    }

    private void add(Family of, @Nullable PathAttributes path, byte[] route, int lengthIfJoined) {
        if (lengthIfJoined > maxLength || !of.equals(family) || !Objects.equals(path, attributes)) {
            endUpdate();
            family = of;
            attributes = path;
        }
        nlri.writeBytes(route);
    }

    private void endUpdate() {
        if (nlri.size() > 0) {
            var routes = new Update.Block(family, nlri.toByteArray());
            keep((attributes == null ? Update.withdrawing(routes) : Update.announcing(routes, attributes)).toMessage());
            nlri.reset();
        }
    }

    private void keep(byte[] message) {
        messages.add(message);
        octets += message.length;
    }
}
