package io.xrtc.bgp.testpeer;

import static io.xrtc.bgp.testpeer.Octets.sized;
import static io.xrtc.bgp.testpeer.Octets.u16;
import static io.xrtc.bgp.testpeer.Octets.u32;
import static io.xrtc.bgp.testpeer.Octets.u8;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The capabilities in a scripted peer's OPEN. A further one is a field, and a line of {@link #encode}. */
public final class PeerCapabilities {
    public Set<AfiSafi> families = EnumSet.of(AfiSafi.VPNV4, AfiSafi.RTC);
    public boolean routeRefresh = true;
    public boolean fourOctetAs = true;
    public boolean xxc = true;
    public boolean enhancedRefresh = true;

    /** Offers ADD-PATH in both directions, for memberships. */
    public boolean addPath;

    /** The same for the families of routes. */
    public boolean addPathForRoutes;

    public boolean extendedMessages;
    public boolean extendedNextHop;

    /** In seconds; with 0 graceful restart is not offered. */
    public int restartTime;

    public boolean forwardingKept = true;

    /** The Restart State bit (RFC 4724 section 3). */
    public boolean restarted;

    /** The Graceful Notification bit (RFC 8538 section 2). */
    public boolean gracefulNotification;

    /** In seconds; with 0 long-lived graceful restart (RFC 9494) is not offered. */
    public int longLivedStaleTime;

    /** Whole capabilities in hex, sent after the others. */
    public String raw = "";

    /** RFC 4760 section 8. */
    public static String multiprotocol(AfiSafi family) {
        return capability(true, 1, family.afi() + "00" + family.safi());
    }

    /** Leaves only VPNv4 and four-octet AS numbers. */
    public PeerCapabilities minimal() {
        families = EnumSet.of(AfiSafi.VPNV4);
        routeRefresh = false;
        xxc = false;
        enhancedRefresh = false;
        return this;
    }

    /** Tells whether each NLRI of a family starts with a path identifier (RFC 7911 section 3). */
    public boolean hasPathIds(AfiSafi family) {
        return family.isMembership() ? addPath : addPathForRoutes;
    }

    public int maxMessageLength() {
        return extendedMessages ? 65_535 : 4096;
    }

    /** RFC 5492 section 4. */
    public String encode(long asn) {
        return each(PeerCapabilities::multiprotocol)
                + capability(routeRefresh, 2, "")
                + capability(fourOctetAs, 65, u32(asn))
                + capability(xxc, 239, "")
                + capability(enhancedRefresh, 70, "")
                + capability(
                        addPath || addPathForRoutes, 69, each(family -> hasPathIds(family) ? family.code + "03" : ""))
                + capability(extendedMessages, 6, "")
                // RFC 8950 section 4: AFI, a SAFI of two octets, and the next hop's AFI.
                + capability(extendedNextHop, 5, "0001 0001 0002  0001 0080 0002")
                + capability(
                        restartTime > 0,
                        64,
                        u16((restarted ? 0x8000 : 0) | (gracefulNotification ? 0x4000 : 0) | restartTime)
                                + each(this::withForwardingState))
                + capability(
                        longLivedStaleTime > 0,
                        71,
                        each(family -> withForwardingState(family) + "%06x".formatted(longLivedStaleTime)))
                + raw;
    }

    private String withForwardingState(AfiSafi family) {
        return family.code + (forwardingKept ? "80" : "00");
    }

    private String each(Function<AfiSafi, String> entry) {
        return families.stream().map(entry).collect(Collectors.joining());
    }

    private static String capability(boolean offered, int code, String value) {
        return offered ? u8(code) + sized(value) : "";
    }
}
