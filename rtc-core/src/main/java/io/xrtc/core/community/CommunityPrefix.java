package io.xrtc.core.community;

import io.xrtc.trie.Prefix;
import java.util.Arrays;

/**
 * The first bits of a community, or all of them: {@code target:65000:*}, {@code target:65000:4096/52}.
 *
 * @param kind the size of the communities that it names
 * @param bits their first bits, counted from the type octet
 */
public record CommunityPrefix(CommunityKind kind, Prefix bits) {
    /**
     * Checks the length.
     *
     * @throws IllegalArgumentException if it has more bits than such a community
     */
    public CommunityPrefix {
        if (bits.length() > kind.bits()) {
            throw new IllegalArgumentException(
                    "the length is 0 to " + kind.bits() + " for " + kind.noun() + ", not " + bits.length());
        }
    }

    /** Returns the prefix that is the whole community. */
    public static CommunityPrefix of(Community community) {
        return new CommunityPrefix(community.kind(), bitsOf(community));
    }

    /**
     * Reads what {@link Community#parse} does, and also a {@code *} for the remaining fields or a {@code /LENGTH}.
     * Of the other texts of {@link CommunityRange}, it reads a {@code LOW-HIGH} that is one prefix.
     *
     * @throws IllegalArgumentException with a message for the user; also if bits are set past the length
     */
    public static CommunityPrefix parse(String text) {
        return CommunityParser.prefix(text);
    }

    /** Tells whether the community starts with these bits. XXCs are compared by {@link Xxc#matchKey}, so without T. */
    public boolean matches(Community community) {
        if (community.kind() != kind) {
            return false;
        }
        if (community instanceof Xxc xxc) {
            Xxc wanted = Xxc.of(bits.word(0), bits.word(1), bits.word(2));
            return bitsOf(wanted.matchKey()).truncate(bits.length()).covers(bitsOf(xxc.matchKey()));
        }
        return bits.covers(bitsOf(community));
    }

    /** Tells whether this names one community. */
    public boolean isWhole() {
        return bits.length() == kind.bits();
    }

    /** Returns the community that has these bits, then zeros. */
    public Community first() {
        return kind.read(Arrays.copyOf(bits.toBytes(), kind.octets()));
    }

    /** Returns the bit at which the Global Administrator ends, or the community's size if its type has none we know. */
    public int administratorEnd() {
        return CommunityLayouts.administratorEnd(first());
    }

    /** Returns the printed form as part of an NLRI: a length also counts the {@code offset} bits that go before. */
    public String toString(int offset) {
        return CommunityLayouts.of(this).print(this, offset);
    }

    /** Returns the printed form, which {@link #parse} reads back. */
    @Override
    public String toString() {
        return toString(0);
    }

    /** Returns the end of the text of an XXC whose T is not 0, or else nothing. */
    String transitivitySuffix() {
        return first() instanceof Xxc xxc && xxc.transitivity() != Transitivity.TRANSITIVE
                ? "@" + xxc.transitivity()
                : "";
    }

    CommunityPrefix withTransitivity(Transitivity transitivity) {
        if (!(first() instanceof Xxc xxc)) {
            throw new IllegalArgumentException("only an XXC takes a transitivity after \"@\"");
        }
        return new CommunityPrefix(
                kind, Prefix.of(xxc.withTransitivity(transitivity).toBytes(), bits.length()));
    }

    CommunityPrefix withoutTransitivity() {
        return kind == CommunityKind.EXTRA ? withTransitivity(Transitivity.TRANSITIVE) : this;
    }

    private static Prefix bitsOf(Community community) {
        if (community instanceof ExtendedCommunity small) {
            return Prefix.of(small.bits(), 0, 0, 0, 64);
        }
        if (community instanceof Xxc xxc) {
            return Prefix.of(xxc.word(0), xxc.word(1), xxc.word(2), 0, 192);
        }
        return Prefix.of(community.toBytes(), community.kind().bits());
    }
}
