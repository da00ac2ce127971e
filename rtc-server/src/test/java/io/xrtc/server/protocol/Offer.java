package io.xrtc.server.protocol;

import static io.xrtc.server.protocol.Af.RTC;
import static io.xrtc.server.protocol.Af.VPNV4;
import static io.xrtc.server.protocol.Octets.hex;
import static io.xrtc.server.protocol.Octets.message;
import static io.xrtc.server.protocol.Octets.sized;
import static io.xrtc.server.protocol.Octets.u16;
import static io.xrtc.server.protocol.Octets.u32;
import static io.xrtc.server.protocol.Octets.u8;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The capabilities in a PE's OPEN. */
final class Offer {
    Set<Af> families = EnumSet.of(VPNV4, RTC);
    boolean fourOctetAs = true;
    boolean xxc = true;
    boolean enhancedRefresh = true;
    boolean addPath;
    boolean extendedMessages;
    boolean extendedNextHop;

    /** In seconds; with 0 graceful restart is not offered. */
    int restartTime;

    boolean forwardingKept = true;

    /** RFC 4271 4.2 and RFC 5492, with a hold time of 0 and one more family. */
    String open(long asn, String routerId, Af spare) {
        String capabilities = each(family -> multiprotocol(family))
                + multiprotocol(spare)
                + capability(true, 2, "")
                + capability(fourOctetAs, 65, u32(asn))
                + capability(xxc, 239, "")
                + capability(enhancedRefresh, 70, "")
                + capability(addPath, 69, each(family -> family.isMembership() ? family.code + "03" : ""))
                + capability(extendedMessages, 6, "")
                // RFC 8950 section 4: AFI, a SAFI of two octets, and the next hop's AFI.
                + capability(extendedNextHop, 5, hex("0001 0001 0002  0001 0080 0002"))
                + capability(
                        restartTime > 0,
                        64,
                        u16(restartTime) + each(family -> family.code + (forwardingKept ? "80" : "00")));
        return message(
                1,
                "04" + u16(asn > 0xFFFF ? 23_456 : (int) asn) + "0000" + routerId + sized("02" + sized(capabilities)));
    }

    private String each(Function<Af, String> entry) {
        return families.stream().map(entry).collect(Collectors.joining());
    }

    private static String multiprotocol(Af family) {
        return capability(true, 1, family.afi() + "00" + family.safi());
    }

    private static String capability(boolean offered, int code, String value) {
        return offered ? u8(code) + sized(value) : "";
    }
}
