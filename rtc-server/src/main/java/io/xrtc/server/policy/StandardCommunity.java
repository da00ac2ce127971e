package io.xrtc.server.policy;

import java.util.Map;
import java.util.Optional;

/** The names and the text of RFC 1997 communities, which are held as plain integers. */
public final class StandardCommunity {
    /** Not to leave the AS or confederation. */
    public static final int NO_EXPORT = 0xFFFFFF01;
    /** Not to be sent to any neighbor. */
    public static final int NO_ADVERTISE = 0xFFFFFF02;
    /** Not to leave the member AS. */
    public static final int NO_EXPORT_SUBCONFED = 0xFFFFFF03;

    private static final Map<Integer, String> NAMES =
            Map.of(NO_EXPORT, "no-export", NO_ADVERTISE, "no-advertise", NO_EXPORT_SUBCONFED, "no-export-subconfed");

    private StandardCommunity() {}

    /** Returns a well-known name such as {@code no-export}, or {@code community:65000:1}. */
    public static String text(int community) {
        return NAMES.getOrDefault(community, "community:" + (community >>> 16) + ":" + (community & 0xFFFF));
    }

    static Optional<Integer> named(String name) {
        return NAMES.keySet().stream()
                .filter(code -> name.equals(NAMES.get(code)))
                .findFirst();
    }
}
