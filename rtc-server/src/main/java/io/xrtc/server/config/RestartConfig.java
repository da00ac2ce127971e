package io.xrtc.server.config;

import java.time.Duration;

/**
 * What a neighbor's config adds to helping it restart. Each is off at zero or false.
 *
 * @param restartTime how long it is asked to keep our routes while we restart (RFC 4724)
 * @param longLivedStaleTime the longest that routes are kept after a restart time has run out (RFC 9494)
 * @param notification whether we offer graceful notification (RFC 8538)
 */
public record RestartConfig(Duration restartTime, Duration longLivedStaleTime, boolean notification) {
    // The capabilities have 12 and 24 bits for these.
    private static final int MAX_RESTART_SECONDS = 0xFFF;
    private static final int MAX_STALE_SECONDS = 0xFF_FFFF;

    static RestartConfig read(ConfigTable neighbor) {
        var config = new RestartConfig(
                Duration.ofSeconds(neighbor.number("restart-time", 0, MAX_RESTART_SECONDS, 0)),
                Duration.ofSeconds(neighbor.number("long-lived-stale-time", 0, MAX_STALE_SECONDS, 0)),
                neighbor.flag("graceful-notification", false));
        if (!neighbor.flag("graceful-restart", true)) {
            refuseIf(config.keepsOurRoutes(), neighbor, "restart-time");
            refuseIf(config.isLongLived(), neighbor, "long-lived-stale-time");
            refuseIf(config.notification, neighbor, "graceful-notification");
        }
        return config;
    }

    /** Tells whether the neighbor is asked to keep our routes while we restart. */
    public boolean keepsOurRoutes() {
        return !restartTime.isZero();
    }

    public boolean isLongLived() {
        return !longLivedStaleTime.isZero();
    }

    private static void refuseIf(boolean on, ConfigTable neighbor, String key) {
        if (on) {
            throw neighbor.error(key, key + " needs graceful restart; remove this line, or graceful-restart = false");
        }
    }
}
