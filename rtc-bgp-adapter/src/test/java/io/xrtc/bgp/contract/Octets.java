package io.xrtc.bgp.contract;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The messages that a PE sends, spelled in hex from the specifications rather than by the codecs under test. */
final class Octets {
    static final int OPEN = 1;
    static final int UPDATE = 2;
    static final int NOTIFICATION = 3;
    static final int KEEPALIVE = 4;
    static final int ROUTE_REFRESH = 5;
    static final HexFormat HEX = HexFormat.of();

    private static final String AS_65000 = "fde8";
    private static final String ORIGIN_PATH_AND_PREFERENCE = "40010100" + "400200" + "40050400000064";

    private Octets() {}

    static Family family(Form form) {
        return form == Form.RTC ? Family.RTC : new Family(1, 241);
    }

    static byte[] message(int type, String body) {
        return HEX.parseHex("ff".repeat(16) + "%04x%02x".formatted(19 + body.length() / 2, type) + body);
    }

    /** Offers VPNv4, route refresh, four-octet AS numbers, graceful restart (for End-of-RIB) and the forms. */
    static byte[] open(byte[] routerId, Set<Form> forms) {
        var capabilities = new StringBuilder("010400010080" + "0200" + "41040000" + AS_65000 + "40020000");
        forms.forEach(form ->
                capabilities.append("0104000100%02x".formatted(family(form).safi())));
        if (forms.contains(Form.EXTRA_RTC)) {
            capabilities.append("ef00");
        }
        String parameters = sized("02" + sized(capabilities.toString()));
        return message(OPEN, "04" + AS_65000 + "00f0" + HEX.formatHex(routerId) + parameters);
    }

    static byte[] announcement(Family family, String nextHop, String nlri, Communities communities) {
        String reach = attribute(0x80, 14, code(family) + sized(nextHop) + "00" + nlri);
        return update(
                reach + ORIGIN_PATH_AND_PREFERENCE + list(16, communities.extended()) + list(255, communities.extra()));
    }

    /** With no NLRI, this is End-of-RIB. */
    static byte[] withdrawal(Family family, String nlri) {
        return update(attribute(0x80, 15, code(family) + nlri));
    }

    /** Returns the NLRI of 10.x.y.0/24, where x.y is the route's number, with label 16 and RD 65000:1. */
    static String route(int number) {
        return "70" + "000101" + "0000" + AS_65000 + "00000001" + "0a%04x".formatted(number);
    }

    /** Reads an NLRI that {@link #route} made, with whatever label, and returns its number. */
    static int readRoute(ByteBuffer nlri) {
        int bits = nlri.get() & 0xFF;
        if (bits != 0x70) {
            throw new AssertionError("the host sent a VPNv4 route of " + bits + " bits, which nobody announced");
        }
        return nlri.position(nlri.position() + 12).getShort() & 0xFFFF;
    }

    private static byte[] update(String attributes) {
        return message(UPDATE, "0000%04x".formatted(attributes.length() / 2) + attributes);
    }

    private static String list(int type, List<? extends Community> communities) {
        String value =
                communities.stream().map(each -> HEX.formatHex(each.toBytes())).collect(Collectors.joining());
        return value.isEmpty() ? "" : attribute(0xC0, type, value);
    }

    private static String attribute(int flags, int type, String value) {
        return "%02x%02x%04x".formatted(flags | 0x10, type, value.length() / 2) + value;
    }

    private static String code(Family family) {
        return "%04x%02x".formatted(family.afi(), family.safi());
    }

    private static String sized(String value) {
        return "%02x".formatted(value.length() / 2) + value;
    }
}
