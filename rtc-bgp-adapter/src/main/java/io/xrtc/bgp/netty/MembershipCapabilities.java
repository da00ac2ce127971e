package io.xrtc.bgp.netty;

import io.xrtc.bgp.wire.Capability;
import io.xrtc.bgp.wire.Capability.AddPath;
import io.xrtc.bgp.wire.Capability.GracefulRestartCapability;
import io.xrtc.bgp.wire.Capability.LongLivedRestartCapability;
import io.xrtc.bgp.wire.Open;
import io.xrtc.core.Family;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives the membership families the ADD-PATH and the graceful restart that the speaker offers for any VPN family. */
record MembershipCapabilities(Open speaker, Set<Family> memberships) {
    /** Returns the capabilities that replace the speaker's own, since an OPEN may have only one of each. */
    List<Capability> extended() {
        return Stream.of(addPath(), gracefulRestart(), longLivedRestart())
                .flatMap(Optional::stream)
                .toList();
    }

    private Optional<Capability> addPath() {
        Set<Family> send = addPath(AddPath::send);
        Set<Family> receive = addPath(AddPath::receive);
        return hasVpn(send) || hasVpn(receive)
                ? Optional.of(new AddPath(extend(send), extend(receive)))
                : Optional.empty();
    }

    private Set<Family> addPath(Function<AddPath, Set<Family>> direction) {
        return speaker.all(AddPath.class).map(direction).flatMap(Set::stream).collect(Collectors.toSet());
    }

    private Optional<Capability> gracefulRestart() {
        return NegotiatedRestart.last(speaker, GracefulRestartCapability.class)
                .filter(own -> hasVpn(own.families()))
                .map(own -> new GracefulRestartCapability(
                        own.restarted(),
                        own.notification(),
                        own.seconds(),
                        extend(own.families()),
                        extend(own.forwardingKept())));
    }

    private Optional<Capability> longLivedRestart() {
        return NegotiatedRestart.last(speaker, LongLivedRestartCapability.class)
                .filter(own -> hasVpn(own.seconds().keySet()))
                .map(own -> new LongLivedRestartCapability(extend(own.seconds()), extend(own.forwardingKept())));
    }

    /** The memberships last as long as the routes that last longest. */
    private Map<Family, Integer> extend(Map<Family, Integer> seconds) {
        Map<Family, Integer> all = new HashMap<>(seconds);
        seconds.forEach((family, time) -> {
            if (family.isVpn()) {
                memberships.forEach(membership -> all.merge(membership, time, Math::max));
            }
        });
        return all;
    }

    private Set<Family> extend(Set<Family> families) {
        Set<Family> all = new HashSet<>(families);
        if (hasVpn(families)) {
            all.addAll(memberships);
        }
        return all;
    }

    private static boolean hasVpn(Set<Family> families) {
        return families.stream().anyMatch(Family::isVpn);
    }
}
