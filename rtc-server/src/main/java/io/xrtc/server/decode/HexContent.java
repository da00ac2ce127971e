package io.xrtc.server.decode;

import io.netty.buffer.Unpooled;
import io.xrtc.bgp.Decoded;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.wire.AttributeParser;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What a piece of hex holds. */
public enum HexContent {
    MESSAGES,
    /** Path attributes, each with its flags, code and length. */
    ATTRIBUTES,
    /** Memberships, each with its length octet. */
    RTC,
    EXTRA_RTC,
    /** Communities of 8 octets, with nothing around them. */
    EXTENDED,
    IPV6,
    XXC;

    /**
     * Reads a name such as {@code extra-rtc}.
     *
     * @throws IllegalArgumentException if it is none
     */
    public static HexContent parse(String name) {
        for (HexContent content : values()) {
            if (content.toString().equalsIgnoreCase(name)) {
                return content;
            }
        }
        throw new IllegalArgumentException("\"" + name + "\" is none of " + List.of(values()));
    }

    /** Guesses from the shape: a marker, attributes or one membership that fit exactly, or the size of one community. */
    static Optional<HexContent> guess(byte[] octets) {
        if (octets.length >= 2 && octets[0] == -1 && octets[1] == -1) {
            return Optional.of(MESSAGES);
        }
        if (areAttributes(octets)) {
            return Optional.of(ATTRIBUTES);
        }
        // From 56 to 96 bits both forms fit, and a VPN family in front is the better sign.
        Optional<Membership> extra = oneMembership(Form.EXTRA_RTC, octets);
        boolean namesVpn =
                extra.flatMap(Membership::family).filter(Family::isVpn).isPresent();
        if (!namesVpn && oneMembership(Form.RTC, octets).isPresent()) {
            return Optional.of(RTC);
        }
        return extra.isPresent()
                ? Optional.of(EXTRA_RTC)
                : Optional.ofNullable(
                        switch (octets.length) {
                            case 8 -> EXTENDED;
                            case 20 -> IPV6;
                            case 24 -> XXC;
                            default -> null;
                        });
    }

    private static Optional<Membership> oneMembership(Form form, byte[] octets) {
        return MembershipCodec.decode(form, Unpooled.wrappedBuffer(octets), false)
                                instanceof Decoded.Value<List<MembershipCodec.Entry>> entries
                        && entries.value().size() == 1
                ? Optional.of(entries.value().get(0).membership())
                : Optional.empty();
    }

    private static boolean areAttributes(byte[] octets) {
        for (int at = 0; at < octets.length; ) {
            AttributeParser.Span span = AttributeParser.next(octets, at, octets.length);
            at = span.end();
            if (at > octets.length
                    || span.flags(octets) < 0x40
                    || (span.flags(octets) & 0x0F) != 0
                    || span.type(octets) == 0) {
                return false;
            }
        }
        return octets.length > 0;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
