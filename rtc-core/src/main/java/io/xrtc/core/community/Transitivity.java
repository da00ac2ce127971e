package io.xrtc.core.community;

import java.util.List;
import java.util.Locale;

/** How far an XXC travels (section 3 of the XXC draft). The constants are in the order of their T values. */
public enum Transitivity {
    /** T = 0: everywhere. */
    TRANSITIVE(0, "transitive", 3),
    /** T = 1: within the AS or confederation. */
    NON_TRANSITIVE(1, "non-transitive", 0),
    /** T = 2: among the ASes of one administration. */
    ADMINISTRATION(2, "administration", 1),
    /** T = 3: into the neighboring administration, and no further. */
    ONE_TIME(3, "one-time", 2);

    private static final List<Transitivity> BY_BITS = List.of(values());

    private final int bits;
    private final String label;
    private final int reach;

    Transitivity(int bits, String label, int reach) {
        this.bits = bits;
        this.label = label;
        this.reach = reach;
    }

    static Transitivity of(int bits) {
        return BY_BITS.get(bits);
    }

    /**
     * Reads a name such as {@code one-time}, or a T value.
     *
     * @throws IllegalArgumentException if the text is neither
     */
    public static Transitivity parse(String text) {
        String name = text.strip().toLowerCase(Locale.ROOT);
        for (Transitivity each : BY_BITS) {
            if (name.equals(each.label) || name.equals(Integer.toString(each.bits))) {
                return each;
            }
        }
        throw new IllegalArgumentException(
                "unknown transitivity \"" + text + "\"; use one of " + BY_BITS + ", or 0 to 3");
    }

    /** Returns the T value, 0 to 3. */
    public int bits() {
        return bits;
    }

    /** Tells whether an XXC of this transitivity may cross the boundary, in either direction. */
    boolean crosses(Boundary boundary) {
        return switch (boundary) {
            case INTERNAL -> true;
            case SAME_ADMINISTRATION -> this != NON_TRANSITIVE;
            case OTHER_ADMINISTRATION -> this == TRANSITIVE || this == ONE_TIME;
        };
    }

    boolean outreaches(Transitivity other) {
        return reach > other.reach;
    }

    /** Returns the name that {@link #parse} reads. */
    @Override
    public String toString() {
        return label;
    }
}
