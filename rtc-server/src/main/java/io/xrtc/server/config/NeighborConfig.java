package io.xrtc.server.config;

import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.community.XxcMode;
import io.xrtc.core.distribution.Advertising;
import io.xrtc.core.distribution.MembershipPolicy;
import io.xrtc.core.path.Relation;
import io.xrtc.server.policy.RoutePolicy;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * The settings of one neighbor, or of a range of them. docs/configuration.md explains each under its key.
 *
 * @param families in the order of the file; Extra RTC is there under its configured code point
 * @param ttlSecurity how many hops away the neighbor may be (RFC 5082); 1 is on our link
 * @param addPathSend the most paths of a route that it is sent under ADD-PATH; 0 for no ADD-PATH
 * @param xxc whether we offer the XXC capability, as we do wherever we offer Extra RTC
 * @param keepOneTimeXxc whether a received XXC keeps its one-time transitivity, as on a route server
 * @param stripNonTransitive whether non-transitive Extended Communities are removed on receipt
 * @param extraRtcFamilies the families, beside the VPN ones, that Extra RTC constrains
 * @param advertisesTargets whether it is sent every whole target in use, instead of the memberships that {@code
 *     advertising} selects
 * @param staleTime how long stale routes wait for the End-of-RIB of a neighbor that has restarted
 * @param memoryWeight its share of the memory budget, against the weights of the others
 * @param allowOwnAs how often our AS may be in the path of a route from it
 * @param acceptOwn whether its routes are reflected back to it when they carry ACCEPT_OWN (RFC 7611)
 * @param acceptGracefulShutdown whether its routes get a LOCAL_PREF of 0 when they carry GRACEFUL_SHUTDOWN (RFC 8326)
 * @param basicEncodingsOnly whether routes are withheld from it in encodings that some PEs cannot parse
 */
public record NeighborConfig(
        AddressRange address,
        long asn,
        String description,
        Relation relation,
        Set<Family> families,
        boolean passive,
        int port,
        Optional<InetAddress> localAddress,
        Optional<Secret> password,
        OptionalInt ttlSecurity,
        Duration holdTime,
        Duration connectRetry,
        boolean gracefulRestart,
        Duration staleTime,
        RestartConfig restart,
        boolean addPath,
        boolean addPathReceive,
        int addPathSend,
        boolean bestPerFilter,
        boolean extendedMessages,
        boolean xxc,
        XxcMode xxcMode,
        boolean keepOneTimeXxc,
        boolean stripNonTransitive,
        Optional<List<Membership>> staticMembership,
        Set<Family> extraRtcFamilies,
        Advertising advertising,
        boolean advertisesTargets,
        MembershipPolicy membershipsIn,
        MembershipPolicy membershipsOut,
        RoutePolicy policyIn,
        RoutePolicy policyOut,
        PrefixLimit membershipLimit,
        PrefixLimit routeLimit,
        int memoryWeight,
        int allowOwnAs,
        boolean acceptOwn,
        boolean acceptGracefulShutdown,
        boolean basicEncodingsOnly) {}
