package io.xrtc.server.decode;

import io.xrtc.core.Family;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/**
 * In which families one direction of a session has a path ID before each route (RFC 7911). An UPDATE does not say, so
 * without the OPENs this starts from the user's word and follows what the routes show.
 */
public final class PathIds {
    private final Predicate<Family> expected;
    private final boolean agreed;
    private final Map<Family, Boolean> shown = new HashMap<>(0);

    private PathIds(Predicate<Family> expected, boolean agreed) {
        this.expected = expected;
        this.agreed = agreed;
    }

    /** Returns what the user expects of input that does not say. */
    public static PathIds assumed(Predicate<Family> families) {
        return new PathIds(families, false);
    }

    /** Returns what the OPENs or an MRT subtype state. */
    static PathIds agreed(Predicate<Family> families) {
        return new PathIds(families, true);
    }

    /** Returns the same expectation for a session that has shown nothing yet. */
    PathIds forAnotherSession() {
        return new PathIds(expected, agreed);
    }

    boolean areIn(Family family) {
        return shown.getOrDefault(family, expected.test(family));
    }

    boolean areAgreed() {
        return agreed;
    }

    void learn(Family family, boolean present) {
        shown.put(family, present);
    }
}
