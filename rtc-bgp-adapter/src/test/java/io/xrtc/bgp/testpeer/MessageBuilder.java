package io.xrtc.bgp.testpeer;

import static io.xrtc.bgp.testpeer.Octets.sized;
import static io.xrtc.bgp.testpeer.Octets.u16;
import static io.xrtc.bgp.testpeer.Octets.u32;
import static io.xrtc.bgp.testpeer.Octets.u8;

/** Builds whole BGP messages in hex. Nothing is validated, so a test can build a malformed one. */
public final class MessageBuilder {
    public static final String MARKER = "ff".repeat(16);
    public static final String KEEPALIVE = message(4, "");

    private static final int AS_TRANS = 23_456;

    private MessageBuilder() {}

    /** RFC 4271 4.1. */
    public static String message(int type, String body) {
        String digits = body.replace(" ", "");
        return MARKER + u16(19 + digits.length() / 2) + u8(type) + digits;
    }

    /** RFC 4271 4.2, with all capabilities in one optional parameter (RFC 5492). */
    public static String open(long asn, int holdTime, int routerId, String capabilities) {
        String parameters = capabilities.isEmpty() ? "" : "02" + sized(capabilities);
        return message(
                1, "04" + u16(asn > 0xFFFF ? AS_TRANS : (int) asn) + u16(holdTime) + u32(routerId) + sized(parameters));
    }

    /** RFC 4271 4.3. */
    public static String update(String withdrawn, String attributes, String nlri) {
        return message(2, sized(2, withdrawn) + sized(2, attributes) + nlri);
    }

    public static String update(String attributes) {
        return update("", attributes, "");
    }

    /** RFC 2918 section 3, with the subtype of RFC 7313: 0 is a request, 1 is BoRR and 2 is EoRR. */
    public static String routeRefresh(AfiSafi family, int subtype) {
        return message(5, family.afi() + u8(subtype) + family.safi());
    }
}
