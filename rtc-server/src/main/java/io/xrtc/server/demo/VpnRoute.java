package io.xrtc.server.demo;

import io.xrtc.bgp.wire.PrefixLayout;
import io.xrtc.core.Family;
import io.xrtc.core.community.Community;
import io.xrtc.server.config.AddressRange;

/**
 * A VPNv4 route with one target.
 *
 * @param name its RD, of type 0, and its prefix, as in {@code 65000:1:10.0.0.0/24}
 */
record VpnRoute(String name, Community target) {
    private static final int LABEL = 100;

    byte[] nlri() {
        String[] parts = name.split(":", 3);
        long distinguisher = (Long.parseLong(parts[0]) << 32) | Long.parseLong(parts[1]);
        AddressRange prefix = AddressRange.parse(parts[2]);
        return PrefixLayout.ofPrefixes(Family.VPNV4)
                .encode(LABEL, distinguisher, prefix.first().getAddress(), prefix.length());
    }
}
