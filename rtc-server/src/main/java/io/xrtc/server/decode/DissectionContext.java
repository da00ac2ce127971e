package io.xrtc.server.decode;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;

/**
 * What must be known to read an UPDATE, and is not in it.
 *
 * @param codePoints the numbers of Extra RTC and XXCs
 * @param asSize how wide the numbers in AS_PATH are
 * @param pathIds tells in which families a path identifier precedes each route
 */
public record DissectionContext(CodePoints codePoints, AsSize asSize, PathIds pathIds) {
    /** The width of an AS number. */
    public enum AsSize {
        TWO_OCTETS,
        FOUR_OCTETS,
        /** Four octets if the path can be read so, and else two. */
        UNKNOWN
    }

    DissectionContext with(AsSize size) {
        return new DissectionContext(codePoints, size, pathIds);
    }

    DissectionContext with(AsSize size, PathIds others) {
        return new DissectionContext(codePoints, size, others);
    }

    DissectionContext forAnotherSession() {
        return with(asSize, pathIds.forAnotherSession());
    }

    String name(Family family) {
        return codePoints.form(family).map(Object::toString).orElseGet(family::toString);
    }
}
