package io.xrtc.core;

import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.community.Xxc;
import io.xrtc.trie.Prefix;

/**
 * The keys of the two tries: just the bits that take part in matching. A membership matches a route when its key covers
 * one of the route's.
 *
 * <pre>
 * RTC         | "has a target" (64) | target (64) |
 * Extra RTC   | AFI (16) | SAFI (8) | origin AS (32) | XXC, its T bits and ignored fields cleared (192) |
 * </pre>
 *
 * <p>RTC's origin AS is that of the membership, not of the route, so a constant replaces it. That keeps /32, every
 * route that has a target, apart from /0, every route.
 *
 * @param localAs the origin of the membership that a key stands for, where the key holds none
 * @param ignoreOrigin whether Extra RTC leaves the origin out of matching too
 */
record MatchKeys(long localAs, boolean ignoreOrigin) {
    private static final long HAS_TARGET = Long.MIN_VALUE;
    private static final long EXTRA_ORIGIN = 0xFFFF_FFFFL << 8;

    /** The key of a route whose only targets have 20 octets, which RTC cannot express. */
    static final Prefix SOME_TARGET = Prefix.of(HAS_TARGET, 0, 0, 0, 64);

    /** Returns the length of a key that names one whole community. */
    static int wholeLength(Form form) {
        return form == Form.RTC ? 128 : form.maxLength();
    }

    static Prefix of(ExtendedCommunity target) {
        return Prefix.of(HAS_TARGET, target.bits(), 0, 0, wholeLength(Form.RTC));
    }

    static Prefix of(Family family, long originAs) {
        return Prefix.of(head(family, originAs), 0, 0, 0, Form.EXTRA_RTC.minLength());
    }

    static Prefix of(Family family, long originAs, Xxc xxc) {
        return extra(head(family, originAs), xxc, Form.EXTRA_RTC.maxLength());
    }

    Prefix of(Membership membership) {
        Prefix nlri = membership.nlri();
        if (membership.isDefault()) {
            return Prefix.EMPTY;
        }
        if (membership.form() == Form.RTC) {
            return Prefix.of(HAS_TARGET, (nlri.word(0) << 32) | (nlri.word(1) >>> 32), 0, 0, nlri.length() + 32);
        }
        Xxc xxc = Xxc.of(
                (nlri.word(0) << 56) | (nlri.word(1) >>> 8),
                (nlri.word(1) << 56) | (nlri.word(2) >>> 8),
                (nlri.word(2) << 56) | (nlri.word(3) >>> 8));
        long head = nlri.word(0) & ~0xFFL;
        return extra(ignoreOrigin ? head & ~EXTRA_ORIGIN : head, xxc, nlri.length());
    }

    /** Of the NLRI that share a key, returns the plain one: from our AS, with nothing set that matching ignores. */
    Prefix plainNlri(Form form, Prefix key) {
        if (key.length() == 0) {
            return key;
        }
        if (form == Form.RTC) {
            return Prefix.of((localAs << 32) | (key.word(1) >>> 32), key.word(1) << 32, 0, 0, key.length() - 32);
        }
        return ignoreOrigin
                ? Prefix.of(key.word(0) | (localAs << 8), key.word(1), key.word(2), key.word(3), key.length())
                : key;
    }

    /** Returns the route with the keys that this engine matches on. */
    Route keyed(Route route) {
        return ignoreOrigin ? route.withoutOrigin() : route;
    }

    private static long head(Family family, long originAs) {
        return ((long) family.afi() << 48) | ((long) family.safi() << 40) | (originAs << 8);
    }

    private static Prefix extra(long head, Xxc xxc, int length) {
        Xxc bits = xxc.matchKey();
        return Prefix.of(
                head | (bits.word(0) >>> 56),
                (bits.word(0) << 8) | (bits.word(1) >>> 56),
                (bits.word(1) << 8) | (bits.word(2) >>> 56),
                bits.word(2) << 8,
                length);
    }
}
