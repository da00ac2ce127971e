package io.xrtc.server.query;

import io.xrtc.bgp.wire.Open;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.history.PeerHistory;
import io.xrtc.server.history.PeerHistory.DropCause;
import io.xrtc.server.history.PeerHistory.LostSession;
import io.xrtc.server.history.PeerHistory.TimedNotification;
import io.xrtc.server.session.GracefulRestart;
import io.xrtc.server.session.NegotiatedCapabilities;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The answer to {@code show peers PEER}.
 *
 * @param drops in all its sessions
 * @param lostSessions the last few, the oldest first
 */
public record PeerDetail(
        PeerView peer,
        PeerSettings settings,
        PeerTimers timers,
        List<CapabilityView> capabilities,
        List<FamilyView> families,
        List<DropView> drops,
        List<LostSessionView> lostSessions,
        @Nullable NotificationView lastNotificationSent,
        @Nullable NotificationView lastNotificationReceived) {

    /**
     * What the config says of the peer.
     *
     * @param neighbor the address or the range of its {@code [[neighbor]]}
     */
    public record PeerSettings(
            String neighbor, String relation, boolean passive, String advertise, long maxRoutes, long maxMemberships) {
        static PeerSettings of(NeighborConfig neighbor) {
            return new PeerSettings(
                    neighbor.address().toString(),
                    neighbor.relation().name().toLowerCase(Locale.ROOT).replace('_', '-'),
                    neighbor.passive(),
                    AdvertisedQuery.setting(neighbor),
                    neighbor.routeLimit().max(),
                    neighbor.membershipLimit().max());
        }
    }

    /**
     * Times in seconds. Those that depend on the peer's OPEN, or on a session, are null without one.
     *
     * @param restartTime how long we keep its routes if its session is lost (RFC 4724)
     * @param longLivedStaleTime the longest that we keep any after that (RFC 9494)
     */
    public record PeerTimers(
            long ourHoldTime,
            @Nullable Long theirHoldTime,
            @Nullable Long holdTime,
            @Nullable Long keepaliveTime,
            long connectRetry,
            @Nullable Long restartTime,
            @Nullable Long longLivedStaleTime) {
        static PeerTimers of(NeighborConfig neighbor, Optional<Open> theirs, Optional<NegotiatedCapabilities> session) {
            long ours = neighbor.holdTime().toSeconds();
            Optional<Long> offered = theirs.map(open -> (long) open.holdTime());
            Optional<Long> agreed = offered.filter(any -> session.isPresent()).map(time -> Math.min(time, ours));
            Optional<GracefulRestart> restart =
                    session.flatMap(NegotiatedCapabilities::gracefulRestart).filter(GracefulRestart::keepsAnyFamily);
            long mostStale = neighbor.restart().longLivedStaleTime().toSeconds();
            return new PeerTimers(
                    ours,
                    offered.orElse(null),
                    agreed.orElse(null),
                    agreed.map(time -> time / 3).orElse(null),
                    neighbor.connectRetry().toSeconds(),
                    restart.map(GracefulRestart::restartTime)
                            .map(Duration::toSeconds)
                            .orElse(null),
                    restart.flatMap(each -> each.staleTimes().values().stream().max(Comparator.naturalOrder()))
                            .map(time -> Math.min(time.toSeconds(), mostStale))
                            .orElse(null));
        }
    }

    /**
     * The routes, or the memberships, of one family.
     *
     * @param endOfRib whether the peer has sent its End-of-RIB in this session
     */
    public record FamilyView(String family, long received, long sent, boolean endOfRib) {}

    /**
     * How much of the peer's input one cause has dropped.
     *
     * @param what {@code routes}, {@code memberships} or {@code updates}
     */
    public record DropView(String what, String reason, String cause, long count) {
        static List<DropView> of(PeerHistory history) {
            return history.drops().entrySet().stream()
                    .map(drop -> of(drop.getKey(), drop.getValue()))
                    .sorted(Comparator.comparingLong(DropView::count).reversed())
                    .toList();
        }

        private static DropView of(DropCause drop, long count) {
            String what = drop.reason().what().name().toLowerCase(Locale.ROOT);
            return new DropView(what, drop.reason().toString(), drop.cause(), count);
        }
    }

    /** When a session ended, after how long, and why. */
    public record LostSessionView(String time, long lastedSeconds, String reason) {
        static LostSessionView of(LostSession lost) {
            return new LostSessionView(PeerView.time(lost.time()), lost.lasted().toSeconds(), lost.reason());
        }
    }

    /** A NOTIFICATION. Its text may quote the peer. */
    public record NotificationView(String time, int code, int subcode, String text) {
        static NotificationView of(TimedNotification timed) {
            return new NotificationView(
                    PeerView.time(timed.time()),
                    timed.notification().code(),
                    timed.notification().subcode(),
                    timed.notification().toString());
        }
    }
}
