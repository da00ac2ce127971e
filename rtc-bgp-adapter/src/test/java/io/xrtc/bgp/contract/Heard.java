package io.xrtc.bgp.contract;

import io.xrtc.core.Family;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What a PE has heard from the host. */
final class Heard {
    private static final int MP_REACH_NLRI = 14;
    private static final int MP_UNREACH_NLRI = 15;

    final Set<Integer> routes = new TreeSet<>();
    final List<Integer> announced = new ArrayList<>();
    final List<Integer> withdrawn = new ArrayList<>();
    final Set<Family> ended = new HashSet<>();

    /** For each route, the value of its XXC attribute in hex. */
    final Map<Integer, String> xxcs = new HashMap<>();

    boolean keepalive;

    /** The code of a NOTIFICATION, or 0. */
    int error;

    void take(int type, ByteBuffer body) {
        if (type == Octets.UPDATE) {
            takeUpdate(attributes(body));
        } else if (type == Octets.NOTIFICATION) {
            error = body.get();
        } else if (type == Octets.KEEPALIVE) {
            keepalive = true;
        }
    }

    private void takeUpdate(Map<Integer, byte[]> attributes) {
        if (attributes.containsKey(MP_UNREACH_NLRI)) {
            ByteBuffer value = ByteBuffer.wrap(attributes.get(MP_UNREACH_NLRI));
            Family family = family(value);
            if (!value.hasRemaining()) {
                ended.add(family);
            }
            while (family.equals(Family.VPNV4) && value.hasRemaining()) {
                int route = Octets.readRoute(value);
                routes.remove(route);
                withdrawn.add(route);
            }
        }
        if (attributes.containsKey(MP_REACH_NLRI)) {
            ByteBuffer value = ByteBuffer.wrap(attributes.get(MP_REACH_NLRI));
            Family family = family(value);
            value.get(new byte[value.get() + 1]);
            while (family.equals(Family.VPNV4) && value.hasRemaining()) {
                int route = Octets.readRoute(value);
                routes.add(route);
                announced.add(route);
                xxcs.put(route, Octets.HEX.formatHex(attributes.getOrDefault(255, new byte[0])));
            }
        }
    }

    private static Map<Integer, byte[]> attributes(ByteBuffer body) {
        body.get(new byte[body.getShort()]);
        int end = body.getShort() + body.position();
        Map<Integer, byte[]> attributes = new HashMap<>();
        while (body.position() < end) {
            boolean extended = (body.get() & 0x10) != 0;
            int type = body.get() & 0xFF;
            byte[] value = new byte[extended ? body.getShort() : body.get() & 0xFF];
            body.get(value);
            attributes.put(type, value);
        }
        return attributes;
    }

    private static Family family(ByteBuffer value) {
        return new Family(value.getShort(), value.get() & 0xFF);
    }
}
