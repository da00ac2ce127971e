package io.xrtc.core;

import io.xrtc.core.community.CommunityKind;
import io.xrtc.core.community.CommunityPrefix;
import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.community.Xxc;
import io.xrtc.trie.Prefix;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A peer's request for routes: the NLRI of RTC (origin AS, Route Target) or of Extra RTC (AFI, SAFI, origin AS, XXC),
 * whole or as a prefix. Immutable. Every bit of the NLRI is part of its identity, also those that take no part in
 * matching.
 *
 * <p>It prints as {@code origin 65000 target:65000:1}, {@code origin 65000 target:65000:4096/84}, {@code vpnv4 origin
 * 65000 xtarget:as:65000:*} or {@code rtc default}. A length counts the bits of the whole NLRI.
 */
public final class Membership implements Comparable<Membership> {
    private static final long MAX_AS = 0xFFFF_FFFFL;

    private final Form form;
    private final Prefix nlri;

    private Membership(Form form, Prefix nlri) {
        this.form = form;
        this.nlri = nlri;
    }

    /**
     * Returns the membership with this NLRI.
     *
     * @throws IllegalArgumentException if the form does not allow its length
     */
    public static Membership of(Form form, Prefix nlri) {
        if (!form.allowsLength(nlri.length())) {
            throw new IllegalArgumentException("an " + form + " membership has 0 or " + form.minLength() + " to "
                    + form.maxLength() + " bits, not " + nlri.length());
        }
        return new Membership(form, nlri);
    }

    /** Returns the membership of length 0, which matches every route. */
    public static Membership defaultOf(Form form) {
        return new Membership(form, Prefix.EMPTY);
    }

    /**
     * Returns the RTC membership for one target.
     *
     * @throws IllegalArgumentException if the origin is no AS number
     */
    public static Membership rtc(long originAs, ExtendedCommunity target) {
        return join(Form.RTC, checkAs(originAs), Prefix.of(target.bits(), 0, 0, 0, 64));
    }

    static Membership rtc(long originAs, Prefix target) {
        return join(Form.RTC, checkAs(originAs), target);
    }

    /**
     * Returns the Extra RTC membership for one XXC.
     *
     * @throws IllegalArgumentException if the origin is no AS number
     */
    public static Membership extraRtc(Family family, long originAs, Xxc xxc) {
        return extraRtc(family, originAs, CommunityPrefix.of(xxc).bits());
    }

    static Membership extraRtc(Family family, long originAs, Prefix xxc) {
        long head = ((long) family.afi() << 40) | ((long) family.safi() << 32) | checkAs(originAs);
        return join(Form.EXTRA_RTC, head, xxc);
    }

    /**
     * Reads the printed form; the community may be spelled in any way that {@link CommunityPrefix#parse} takes. Bits
     * past a length are cleared, as on the wire. An RTC membership without an origin gets origin 0; Extra RTC matches
     * by the origin, and so needs one.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static Membership parse(String text) {
        return MembershipParser.parse(text, OptionalLong.empty());
    }

    /**
     * Reads as {@link #parse(String)} does, with the origin AS for a text that names none, such as {@code 65000:1}.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static Membership parse(String text, long defaultOriginAs) {
        return MembershipParser.parse(text, OptionalLong.of(defaultOriginAs));
    }

    /**
     * Reads as {@link #parse(String, long)} does, and also an inclusive range such as {@code target:65000:100-199}.
     * Returns the fewest memberships that cover it exactly, the lowest first.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static List<Membership> parseRange(String text, long defaultOriginAs) {
        return MembershipParser.parseRange(text, OptionalLong.of(defaultOriginAs));
    }

    /** Returns whether this is RTC or Extra RTC. */
    public Form form() {
        return form;
    }

    /** Returns the bits, as they follow the length octet on the wire. */
    public Prefix nlri() {
        return nlri;
    }

    /** Returns the length of the NLRI in bits. */
    public int length() {
        return nlri.length();
    }

    /** Tells whether this has length 0, and so matches every route. */
    public boolean isDefault() {
        return nlri.length() == 0;
    }

    /** Returns the origin AS, or 0 for the default. */
    public long originAs() {
        return (nlri.word(0) >>> (64 - form.minLength())) & MAX_AS;
    }

    /** Returns the family that an Extra RTC membership other than the default names. */
    public Optional<Family> family() {
        if (form == Form.RTC || isDefault()) {
            return Optional.empty();
        }
        return Optional.of(new Family((int) (nlri.word(0) >>> 48), (int) (nlri.word(0) >>> 40) & 0xFF));
    }

    /** Returns the bits after the origin AS; there are none in the default. */
    public CommunityPrefix community() {
        int head = form.minLength();
        Prefix bits = Prefix.of(
                (nlri.word(0) << head) | (nlri.word(1) >>> (64 - head)),
                (nlri.word(1) << head) | (nlri.word(2) >>> (64 - head)),
                (nlri.word(2) << head) | (nlri.word(3) >>> (64 - head)),
                0,
                Math.max(0, length() - head));
        return new CommunityPrefix(form == Form.RTC ? CommunityKind.EXTENDED : CommunityKind.EXTRA, bits);
    }

    /**
     * Returns the shortest length to which aggregation may cut this membership: the end of the Global Administrator
     * (section 5 of the XXC draft), or the form's greatest length if the type has none that we know.
     */
    public int protectedLength() {
        return form.minLength() + community().administratorEnd();
    }

    /** Tells whether the other has the same form and its NLRI starts with this one. */
    public boolean covers(Membership other) {
        return form == other.form && nlri.covers(other.nlri);
    }

    /** Returns the part of the printed form after the origin, such as {@code target:65000:*}, or {@code default}. */
    public String communityText() {
        if (isDefault()) {
            return "default";
        }
        return length() == form.minLength() ? "*" : community().toString(form.minLength());
    }

    /** Orders by form, then each membership directly before those that it covers. */
    @Override
    public int compareTo(Membership other) {
        return form == other.form ? nlri.compareTo(other.nlri) : form.compareTo(other.form);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Membership that && form == that.form && nlri.equals(that.nlri);
    }

    @Override
    public int hashCode() {
        return nlri.hashCode() + form.minLength();
    }

    /** Returns the printed form, which {@link #parse} reads back to the same bits. */
    @Override
    public String toString() {
        if (isDefault()) {
            return form + " default";
        }
        return family().map(family -> family + " ").orElse("") + "origin " + originAs() + " " + communityText();
    }

    private static Membership join(Form form, long head, Prefix community) {
        int shift = form.minLength();
        return of(
                form,
                Prefix.of(
                        (head << (64 - shift)) | (community.word(0) >>> shift),
                        (community.word(0) << (64 - shift)) | (community.word(1) >>> shift),
                        (community.word(1) << (64 - shift)) | (community.word(2) >>> shift),
                        community.word(2) << (64 - shift),
                        shift + community.length()));
    }

    private static long checkAs(long originAs) {
        if (originAs < 0 || originAs > MAX_AS) {
            throw new IllegalArgumentException("the origin AS is 0 to " + MAX_AS + ", not " + originAs);
        }
        return originAs;
    }
}
