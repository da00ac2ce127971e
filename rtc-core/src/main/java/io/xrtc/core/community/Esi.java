package io.xrtc.core.community;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * An Ethernet Segment Identifier (RFC 7432 section 5).
 *
 * @param bits its ten octets, the type in the most significant
 */
public record Esi(BigInteger bits) {
    /**
     * Checks that the number has at most ten octets.
     *
     * @throws IllegalArgumentException if it has more, or is negative
     */
    public Esi {
        CommunityLayouts.ESI.check(bits);
    }

    /**
     * Reads ten octets in hex, with colons, dots, dashes or nothing between them.
     *
     * @throws IllegalArgumentException if the text is anything else
     */
    public static Esi parse(String text) {
        String digits = text.strip().toLowerCase(Locale.ROOT).replace(":", "");
        return new Esi(CommunityLayouts.ESI.take(new ArrayList<>(List.of(digits))));
    }

    /** Returns the octets in hex, with colons between them. */
    @Override
    public String toString() {
        return CommunityLayouts.ESI.print(bits);
    }
}
