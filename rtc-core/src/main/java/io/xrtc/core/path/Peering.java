package io.xrtc.core.path;

import java.net.InetAddress;
import java.util.Objects;

/**
 * The properties of a session that the rules for passing on paths depend on.
 *
 * @param relation the kind of session
 * @param asn the AS in its OPEN
 * @param routerId its BGP identifier
 * @param address its address
 * @param localAddress our end of the session
 */
public record Peering(Relation relation, long asn, int routerId, InetAddress address, InetAddress localAddress) {
    /**
     * Checks the values.
     *
     * @throws IllegalArgumentException if the AS does not fit four octets
     */
    public Peering {
        Objects.requireNonNull(relation, "relation");
        Objects.requireNonNull(address, "address");
        Objects.requireNonNull(localAddress, "localAddress");
        if (asn < 0 || asn > 0xFFFF_FFFFL) {
            throw new IllegalArgumentException("an AS number is 0 to 4294967295, not " + asn + "; read it unsigned");
        }
    }
}
