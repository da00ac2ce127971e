package io.xrtc.server.config;

import java.time.Duration;

/**
 * The settings of constrained distribution that hold for all neighbors.
 *
 * @param ignoreOrigin whether Extra RTC leaves the origin AS out of matching, as RTC does
 * @param blockIpv6Targets whether a route whose only targets have 20 octets needs the default membership
 * @param externalPaths how many of the best eBGP paths of an RTC NLRI count toward their senders' filters; 0 for all
 * @param endOfRibWait how long a VPN family's End-of-RIB waits for that of the peer's memberships
 * @param routesWaitForEndOfRib whether the routes wait too
 */
public record RtcConfig(
        boolean ignoreOrigin,
        boolean blockIpv6Targets,
        int externalPaths,
        Duration endOfRibWait,
        boolean routesWaitForEndOfRib) {}
