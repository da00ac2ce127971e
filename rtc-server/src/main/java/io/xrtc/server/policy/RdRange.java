package io.xrtc.server.policy;

import io.xrtc.bgp.wire.NlriText;

/** Route Distinguishers of one administrator, from the first to the last, as their eight octets (RFC 4364 4.2). */
public record RdRange(long first, long last) {
    /** Returns the greatest Assigned Number of an RD's type, which is also the mask of that field. */
    public static long maxNumber(long distinguisher) {
        return distinguisher >>> 48 == 0 ? 0xFFFF_FFFFL : 0xFFFF;
    }

    public boolean contains(long distinguisher) {
        return distinguisher >= first && distinguisher <= last;
    }

    /** Returns {@code 65000:1}, {@code 65000:100-199} or {@code 65000:*}. */
    @Override
    public String toString() {
        String text = NlriText.routeDistinguisher(first);
        if (last - first == maxNumber(first)) {
            return text.substring(0, text.lastIndexOf(':')) + ":*";
        }
        return first == last ? text : text + "-" + (last & maxNumber(first));
    }
}
