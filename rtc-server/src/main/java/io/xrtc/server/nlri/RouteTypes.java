package io.xrtc.server.nlri;

import static io.xrtc.server.nlri.Field.ADDRESS;
import static io.xrtc.server.nlri.Field.MAC;
import static io.xrtc.server.nlri.Field.RD;
import static io.xrtc.server.nlri.Field.key;
import static io.xrtc.server.nlri.Field.payload;

import io.xrtc.server.nlri.Field.Kind;
import java.util.List;

/**
 * The route types of the families whose NLRI is a type, a length and fields. A type with several shapes has a row for
 * each.
 *
 * @param maxLength the length of the longest NLRI
 */
record RouteTypes(int maxLength, List<Shape> shapes) {
    private static final Field ESI = key(Kind.OCTETS, 10);
    private static final Field TAG = key(Kind.NUMBER, 4);
    private static final Field SOURCE_AS = key(Kind.NUMBER, 4);
    private static final Field VE = key(Kind.NUMBER, 2);
    private static final Field ROUTE = key(Kind.ROUTE, 0);
    private static final Field IPV4 = key(Kind.BARE_ADDRESS, 4);
    private static final Field IPV6 = key(Kind.BARE_ADDRESS, 16);
    private static final Field LABEL = payload(3);
    private static final Field FLAGS = payload(1);
    private static final Field OWN_ESI = payload(10);

    /** RFC 7432 section 7 (types 1 to 4), RFC 9136 3.1 (type 5), RFC 9251 section 9 (types 6 to 8). */
    static final RouteTypes EVPN = new RouteTypes(
            81,
            List.of(
                    shape(1, "ethernet-ad", RD, ESI, TAG, LABEL),
                    shape(2, "mac-ip", RD, OWN_ESI, TAG, MAC, ADDRESS, LABEL),
                    shape(2, "mac-ip", RD, OWN_ESI, TAG, MAC, ADDRESS, LABEL, LABEL),
                    shape(3, "multicast", RD, TAG, ADDRESS),
                    shape(4, "segment", RD, ESI, ADDRESS),
                    shape(5, "prefix", RD, OWN_ESI, TAG, key(Kind.PREFIX, 4), payload(4), LABEL),
                    shape(5, "prefix", RD, OWN_ESI, TAG, key(Kind.PREFIX, 16), payload(16), LABEL),
                    shape(6, "smet", RD, TAG, ADDRESS, ADDRESS, ADDRESS, FLAGS),
                    shape(7, "report-sync", RD, ESI, TAG, ADDRESS, ADDRESS, ADDRESS, FLAGS),
                    shape(8, "leave-sync", RD, ESI, TAG, ADDRESS, ADDRESS, ADDRESS, payload(5), FLAGS)));

    /**
     * RFC 4761 3.2.2: the VE ID and the block's offset name a block, and its size and label base describe it. The same
     * SAFI carries the auto-discovery routes of RFC 6074. The length has two octets, of which the first, always zero,
     * reads here as a type.
     */
    static final RouteTypes VPLS =
            new RouteTypes(19, List.of(shape(0, "vpls", RD, VE, VE, payload(2), LABEL), shape(0, "vpls-ad", RD, IPV4)));

    /** RFC 6514 section 4. All of the NLRI is the key. */
    static final RouteTypes MCAST_VPN = new RouteTypes(
            257,
            List.of(
                    shape(1, "intra-as", RD, IPV4),
                    shape(1, "intra-as", RD, IPV6),
                    shape(2, "inter-as", RD, SOURCE_AS),
                    shape(3, "s-pmsi", RD, ADDRESS, ADDRESS, IPV4),
                    shape(3, "s-pmsi", RD, ADDRESS, ADDRESS, IPV6),
                    shape(4, "leaf", ROUTE, IPV4),
                    shape(4, "leaf", ROUTE, IPV6),
                    shape(5, "source-active", RD, ADDRESS, ADDRESS),
                    shape(6, "shared-join", RD, SOURCE_AS, ADDRESS, ADDRESS),
                    shape(7, "source-join", RD, SOURCE_AS, ADDRESS, ADDRESS)));

    record Shape(int type, String name, List<Field> fields) {}

    private static Shape shape(int type, String name, Field... fields) {
        return new Shape(type, name, List.of(fields));
    }
}
