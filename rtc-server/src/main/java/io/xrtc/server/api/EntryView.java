package io.xrtc.server.api;

import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.distribution.FilterEntry;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a peer's filter.
 *
 * @param membership the whole, as the config would take it
 * @param family the one that an Extra RTC entry names
 * @param originAs null in the default membership
 * @param length of the NLRI, in bits
 * @param source {@code learned}, {@code static} or {@code stale}
 */
public record EntryView(
        String membership,
        String form,
        @Nullable String family,
        @Nullable Long originAs,
        String community,
        int length,
        String source,
        long ageSeconds) {

    static EntryView of(FilterEntry entry, long nowNanos) {
        Membership membership = entry.membership();
        return new EntryView(
                membership.toString(),
                membership.form().toString(),
                membership.family().map(Family::toString).orElse(null),
                membership.isDefault() ? null : membership.originAs(),
                membership.communityText(),
                membership.length(),
                entry.source().name().toLowerCase(Locale.ROOT),
                TimeUnit.NANOSECONDS.toSeconds(nowNanos - entry.sinceNanos()));
    }
}
