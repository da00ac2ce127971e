package io.xrtc.server.query;

import io.xrtc.core.Change;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.routing.ChangeLog;
import java.net.InetAddress;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The changes to the filters after a given sequence number.
 *
 * @param last the sequence number to pass in the next request
 * @param missed how many changes, of any peer, are no longer kept
 */
public record FilterChanges(long last, long missed, List<FilterChange> items) {
    private static final DateTimeFormatter TIME =
            new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

    /**
     * One change.
     *
     * @param change {@code gained}, {@code lost}, {@code connected}, or {@code disconnected}, with all its entries
     */
    public record FilterChange(
            long number,
            String time,
            String peer,
            String change,
            @Nullable String entry) {}

    public static FilterChanges of(ChangeLog.Tail tail, Optional<InetAddress> peer) {
        Instant now = Instant.now();
        List<FilterChange> items = new ArrayList<>();
        for (ChangeLog.Item item : tail.items()) {
            InetAddress address = Addresses.parse(item.change().peer().name());
            if (peer.map(address::equals).orElse(true)) {
                items.add(describe(item, now, Addresses.text(address)));
            }
        }
        return new FilterChanges(tail.last(), tail.missed(), items);
    }

    private static FilterChange describe(ChangeLog.Item item, Instant now, String peer) {
        String time = TIME.format(now.minus(item.age()));
        if (item.change() instanceof Change.Gained gained) {
            return new FilterChange(
                    item.number(), time, peer, "gained", gained.membership().toString());
        }
        if (item.change() instanceof Change.Lost lost) {
            return new FilterChange(
                    item.number(), time, peer, "lost", lost.membership().toString());
        }
        String change = item.change() instanceof Change.Connected ? "connected" : "disconnected";
        return new FilterChange(item.number(), time, peer, change, null);
    }
}
