package io.xrtc.server.query;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a peer's filter.
 *
 * @param membership the whole NLRI, as the config would take it
 * @param family the one that an Extra RTC entry names
 * @param originAs null in the default membership
 * @param range the community as text for people, with {@code LOW-HIGH} in place of a length
 * @param length of the NLRI, in bits
 * @param source {@code learned}, {@code static} or {@code stale}; or {@code gone} if it went while the list was made
 * @param routes the best paths of other peers that it matches, in this peer's families
 */
public record EntryView(
        String peer,
        String membership,
        String form,
        @Nullable String family,
        @Nullable Long originAs,
        String community,
        String range,
        int length,
        String source,
        long ageSeconds,
        long routes) {

    /** An older server's answer has no range. */
    public EntryView {
        range = Objects.requireNonNullElse(range, community);
    }
}
