package io.xrtc.bgp.wire;

import static io.xrtc.bgp.wire.NlriField.key;
import static io.xrtc.bgp.wire.NlriField.payload;

import io.xrtc.bgp.wire.NlriField.Encoding;
import java.util.List;

/**
 * The route types of the families whose NLRI is a type, a length and fields. A type with several formats has a row for
 * each, the one with the longer key first.
 *
 * @param maxLength the length of the longest NLRI that we store
 */
record RouteTypes(int maxLength, List<RouteTypeFormat> formats) {
    private static final NlriField RD = key(NlriPart.RD, Encoding.RD, NlriText.RD);
    private static final NlriField ESI = key(NlriPart.ESI, Encoding.OCTETS, 10);
    private static final NlriField TAG = key(NlriPart.TAG, Encoding.NUMBER, 4);
    private static final NlriField MAC = key(NlriPart.MAC, Encoding.MAC, 7);
    private static final NlriField IP = key(NlriPart.IP, Encoding.OPTIONAL_ADDRESS);
    private static final NlriField SOURCE = key(NlriPart.SOURCE, Encoding.OPTIONAL_ADDRESS);
    private static final NlriField GROUP = key(NlriPart.GROUP, Encoding.OPTIONAL_ADDRESS);
    private static final NlriField BIDIR_GROUP = key(NlriPart.GROUP, Encoding.GROUP);
    private static final NlriField ORIGINATOR = key(NlriPart.ORIGINATOR, Encoding.ADDRESS);
    private static final NlriField SOURCE_AS = key(NlriPart.SOURCE_AS, Encoding.NUMBER, 4);
    private static final NlriField ROUTE = key(NlriPart.ROUTE, Encoding.ROUTE);
    private static final NlriField IPV4 = key(NlriPart.ORIGINATOR, Encoding.BARE_ADDRESS, 4);
    private static final NlriField IPV6 = key(NlriPart.ORIGINATOR, Encoding.BARE_ADDRESS, 16);
    private static final NlriField GLOBAL_RD = key(NlriPart.RD, Encoding.GLOBAL_RD, NlriText.RD);
    private static final NlriField GLOBAL_SOURCE = key(NlriPart.SOURCE, Encoding.GLOBAL_ADDRESS);
    private static final NlriField GLOBAL_GROUP = key(NlriPart.GROUP, Encoding.GLOBAL_ADDRESS);
    private static final NlriField IPV4_INGRESS = key(NlriPart.INGRESS, Encoding.BARE_ADDRESS, 4);
    private static final NlriField IPV6_INGRESS = key(NlriPart.INGRESS, Encoding.BARE_ADDRESS, 16);
    private static final NlriField IPV4_PREFIX = key(NlriPart.PREFIX, Encoding.PREFIX, 4);
    private static final NlriField IPV6_PREFIX = key(NlriPart.PREFIX, Encoding.PREFIX, 16);
    private static final NlriField REGION = key(NlriPart.REGION, Encoding.OCTETS, 8);
    private static final NlriField REST = key(NlriPart.FEC, Encoding.REST);
    private static final NlriField LABEL = payload(NlriPart.LABEL, 3);
    private static final NlriField SECOND_LABEL = payload(NlriPart.SECOND_LABEL, 3);
    private static final NlriField IPV4_GATEWAY = payload(NlriPart.GATEWAY, 4);
    private static final NlriField IPV6_GATEWAY = payload(NlriPart.GATEWAY, 16);
    private static final NlriField LEAVE_TIMING = payload(NlriPart.OTHER, 5);
    private static final NlriField FLAGS = payload(NlriPart.OTHER, 1);
    private static final NlriField OWN_ESI = payload(NlriPart.ESI, 10);

    /**
     * RFC 7432 section 7 (types 1 to 4), RFC 9136 3.1 (type 5), RFC 9251 section 9 (types 6 to 8) and RFC 9572 section 3
     * (types 9 to 11). The longest is a leaf that answers a route with three IPv6 addresses.
     */
    static final RouteTypes EVPN = new RouteTypes(
            85,
            List.of(
                    format(1, "ethernet-ad", RD, ESI, TAG, LABEL),
                    format(2, "mac-ip", RD, OWN_ESI, TAG, MAC, IP, LABEL),
                    format(2, "mac-ip", RD, OWN_ESI, TAG, MAC, IP, LABEL, SECOND_LABEL),
                    format(3, "multicast", RD, TAG, ORIGINATOR),
                    format(4, "segment", RD, ESI, ORIGINATOR),
                    format(5, "prefix", RD, OWN_ESI, TAG, IPV6_PREFIX, IPV6_GATEWAY, LABEL),
                    format(5, "prefix", RD, OWN_ESI, TAG, IPV4_PREFIX, IPV4_GATEWAY, LABEL),
                    format(6, "smet", RD, TAG, SOURCE, GROUP, ORIGINATOR, FLAGS),
                    format(7, "report-sync", RD, ESI, TAG, SOURCE, GROUP, ORIGINATOR, FLAGS),
                    format(8, "leave-sync", RD, ESI, TAG, SOURCE, GROUP, ORIGINATOR, LEAVE_TIMING, FLAGS),
                    format(9, "per-region", RD, TAG, REGION),
                    format(10, "s-pmsi", RD, TAG, SOURCE, BIDIR_GROUP, ORIGINATOR),
                    format(11, "leaf", ROUTE, ORIGINATOR)));

    /**
     * RFC 6514 section 4, with the leaves of RFC 7524 6.2.2 and the types of RFC 7441 section 3, whose mLDP FEC we need
     * not read. All of the NLRI is the key.
     */
    static final RouteTypes MCAST_VPN = new RouteTypes(
            257,
            List.of(
                    format(1, "intra-as", RD, IPV6),
                    format(1, "intra-as", RD, IPV4),
                    format(2, "inter-as", RD, SOURCE_AS),
                    format(3, "s-pmsi", RD, SOURCE, BIDIR_GROUP, IPV6),
                    format(3, "s-pmsi", RD, SOURCE, BIDIR_GROUP, IPV4),
                    format(4, "global-leaf", GLOBAL_RD, GLOBAL_SOURCE, GLOBAL_GROUP, IPV6_INGRESS, IPV6),
                    format(4, "global-leaf", GLOBAL_RD, GLOBAL_SOURCE, GLOBAL_GROUP, IPV4_INGRESS, IPV4),
                    format(4, "leaf", ROUTE, IPV6),
                    format(4, "leaf", ROUTE, IPV4),
                    format(5, "source-active", RD, SOURCE, GROUP),
                    format(6, "shared-join", RD, SOURCE_AS, SOURCE, GROUP),
                    format(7, "source-join", RD, SOURCE_AS, SOURCE, GROUP),
                    format(0x43, "mldp-s-pmsi", RD, REST),
                    format(0x44, "mldp-leaf", ROUTE, IPV6),
                    format(0x44, "mldp-leaf", ROUTE, IPV4),
                    format(0x47, "mldp-source-join", RD, SOURCE_AS, REST)));

    /**
     * One form of a route type.
     *
     * @param throughKey its fields up to the last one of the key; those after it have fixed sizes
     */
    record RouteTypeFormat(int type, String name, List<NlriField> fields, List<NlriField> throughKey) {
        /** Returns the number of octets after the key. */
        int trailer() {
            return fields.stream()
                    .skip(throughKey.size())
                    .mapToInt(NlriField::size)
                    .sum();
        }
    }

    private static RouteTypeFormat format(int type, String name, NlriField... fields) {
        int count = fields.length;
        while (!fields[count - 1].inKey()) {
            count--;
        }
        return new RouteTypeFormat(
                type, name, List.of(fields), List.copyOf(List.of(fields).subList(0, count)));
    }
}
