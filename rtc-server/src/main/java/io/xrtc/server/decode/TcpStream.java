package io.xrtc.server.decode;

import io.xrtc.bgp.wire.Plural;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Puts one direction of a connection back in order, with each octet once. */
final class TcpStream {
    /** About what a waiting segment takes beyond its data. */
    private static final int SEGMENT_OVERHEAD = 512;

    private final MessageStream messages;
    /** By position: a sequence number that does not wrap. */
    private final NavigableMap<Long, TcpSegment> early = new TreeMap<>();

    private long first;
    private long next;
    private long held;
    private boolean seen;
    private boolean anchored;

    TcpStream(MessageStream messages) {
        this.messages = messages;
    }

    /** Tells whether a SYN belongs to a later connection between the same two ports. */
    boolean isReplacedBy(TcpSegment syn) {
        return seen && syn.sequence() != (int) first;
    }

    /** Returns about how much memory the waiting segments and an unfinished message take. */
    long held() {
        return held + messages.held();
    }

    void accept(TcpSegment segment) {
        if (!seen && (segment.length() > 0 || segment.has(TcpSegment.SYN))) {
            seen = true;
            first = segment.sequence();
            next = first;
            anchored = segment.has(TcpSegment.SYN);
            if (anchored) {
                messages.atStart();
            }
        }
        if (segment.length() == 0) {
            return;
        }
        long position = positionOf(segment.sequence());
        TcpSegment rival = early.get(position);
        if (rival == null || rival.data().length < segment.data().length) {
            early.put(position, segment);
            held += cost(segment) - (rival == null ? 0 : cost(rival));
        }
        if (anchored) {
            deliver();
        }
    }

    /** Without a SYN, the first segment seen may not be the first one sent. This stops waiting for an earlier one. */
    void anchor() {
        if (!anchored && !early.isEmpty()) {
            anchored = true;
            first = early.firstKey();
            next = first;
            deliver();
        }
    }

    /** The receiver has all before this number, so a hole there will never be sent again: the capture missed it. */
    void acknowledge(int sequence) {
        while (!early.isEmpty() && early.firstKey() < positionOf(sequence)) {
            skipHole();
        }
    }

    /** Stops waiting for what is missing. */
    void flush() {
        anchor();
        while (!early.isEmpty()) {
            skipHole();
        }
    }

    void end() {
        flush();
        messages.end();
    }

    private void skipHole() {
        messages.gap(early.firstKey() - next);
        next = early.firstKey();
        deliver();
    }

    private void deliver() {
        while (!early.isEmpty() && early.firstKey() <= next) {
            Map.Entry<Long, TcpSegment> entry = early.pollFirstEntry();
            held -= cost(entry.getValue());
            deliver(entry.getKey(), entry.getValue());
        }
    }

    private void deliver(long position, TcpSegment segment) {
        // One octet before the window is TCP's own keep-alive.
        if (position < first - 1) {
            messages.note("passed over " + Plural.of(first - position, "octet") + " that came late", true);
            first = position;
        }
        byte[] data = segment.data();
        if (position + data.length > next || position == next) {
            messages.accept(Arrays.copyOfRange(data, (int) (next - position), data.length), segment.place());
            next = position + data.length;
        }
        if (position + segment.length() > next) {
            messages.gap(position + segment.length() - next);
            next = position + segment.length();
        }
    }

    private long positionOf(int sequence) {
        int ahead = sequence - (int) next;
        return next + ahead;
    }

    private static long cost(TcpSegment segment) {
        return (long) segment.data().length + SEGMENT_OVERHEAD;
    }
}
