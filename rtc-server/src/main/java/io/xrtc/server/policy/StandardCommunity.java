package io.xrtc.server.policy;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The names and the text of RFC 1997 communities, which are held as plain integers. */
public final class StandardCommunity {
    /** Not to leave the AS or confederation. */
    public static final int NO_EXPORT = 0xFFFFFF01;
    /** Not to be sent to any neighbor. */
    public static final int NO_ADVERTISE = 0xFFFFFF02;
    /** Not to leave the member AS. */
    public static final int NO_EXPORT_SUBCONFED = 0xFFFFFF03;

    /** The only names that JSON output uses. */
    private static final Map<Integer, String> RFC_1997_NAMES =
            Map.of(NO_EXPORT, "no-export", NO_ADVERTISE, "no-advertise", NO_EXPORT_SUBCONFED, "no-export-subconfed");

    /** From RFC 8326, 7611, 9494 and 7999. */
    private static final Map<Integer, String> LATER_NAMES = Map.of(
            GracefulShutdown.COMMUNITY,
            "graceful-shutdown",
            0xFFFF0001,
            "accept-own",
            0xFFFF0006,
            "llgr-stale",
            0xFFFF0007,
            "no-llgr",
            0xFFFF029A,
            "blackhole");

    private StandardCommunity() {}

    /** Returns a name from RFC 1997 such as {@code no-export}, or {@code community:65000:1}. */
    public static String text(int community) {
        return RFC_1997_NAMES.getOrDefault(community, "community:" + (community >>> 16) + ":" + (community & 0xFFFF));
    }

    /** Returns the same, or a later well-known name such as {@code accept-own}. */
    static String name(int community) {
        return LATER_NAMES.getOrDefault(community, text(community));
    }

    static Optional<Integer> named(String name) {
        return Stream.concat(RFC_1997_NAMES.keySet().stream(), LATER_NAMES.keySet().stream())
                .filter(code -> name.equals(name(code)))
                .findFirst();
    }
}
