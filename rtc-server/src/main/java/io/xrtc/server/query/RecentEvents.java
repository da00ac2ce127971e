package io.xrtc.server.query;

import io.xrtc.server.config.Addresses;
import io.xrtc.server.history.EventLog;
import io.xrtc.server.history.EventLog.Event;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The latest events, the oldest first.
 *
 * @param last the number of the latest event of any peer, to pass in the next request
 */
public record RecentEvents(long last, List<EventView> items) {
    /** One event. Its text may quote a peer. */
    public record EventView(
            long number, String time, String kind, @Nullable String peer, String text) {
        private static EventView of(Event event) {
            return new EventView(
                    event.number(),
                    PeerView.time(event.time()),
                    event.kind().toString(),
                    event.peer().map(Addresses::text).orElse(null),
                    event.text());
        }
    }

    /** Returns the last {@code limit} of the events after a number, of one peer or of all. */
    public static RecentEvents of(EventLog log, long after, Optional<InetAddress> peer, int limit) {
        List<Event> all = log.all();
        List<Event> wanted = all.stream()
                .filter(event -> event.number() > after && (peer.isEmpty() || peer.equals(event.peer())))
                .toList();
        return new RecentEvents(
                all.isEmpty() ? 0 : all.get(all.size() - 1).number(),
                wanted.stream()
                        .skip(Math.max(0, wanted.size() - limit))
                        .map(EventView::of)
                        .toList());
    }
}
