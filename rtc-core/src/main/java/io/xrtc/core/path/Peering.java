package io.xrtc.core.path;

import java.net.InetAddress;

/**
 * A session, as far as the rules for paths care.
 *
 * @param relation what the neighbor is to us
 * @param asn the AS in its OPEN
 * @param routerId its BGP identifier
 * @param address its address
 * @param localAddress our end of the session
 */
public record Peering(Relation relation, long asn, int routerId, InetAddress address, InetAddress localAddress) {}
