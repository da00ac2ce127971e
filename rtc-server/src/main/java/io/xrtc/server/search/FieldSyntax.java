package io.xrtc.server.search;

import io.xrtc.bgp.wire.NlriPart;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The fields of a {@link RouteTemplate}: how each is read, and which part of the key it gives, if any. */
enum FieldSyntax {
    RD(NlriPart.RD, FieldText::distinguisher),
    ESI(NlriPart.ESI, EsiText::abbreviated),
    /** For where a bare number would be taken for something else. */
    WHOLE_ESI(NlriPart.ESI, EsiText::whole),
    TAG(NlriPart.TAG, FieldText::tag),
    MAC(NlriPart.MAC, FieldText::mac),
    IP(NlriPart.IP, FieldText::addressOrNone),
    NO_IP(NlriPart.IP, FieldText::nothing),
    PREFIX(NlriPart.PREFIX, FieldText::address),
    PREFIX_LENGTH(NlriPart.PREFIX_LENGTH, text -> FieldText.number(text, 1)),
    SOURCE(NlriPart.SOURCE, FieldText::addressOrNone),
    NO_SOURCE(NlriPart.SOURCE, FieldText::nothing),
    GROUP(NlriPart.GROUP, text -> text.equals("*-bidir") ? List.of(new byte[1]) : FieldText.addressOrNone(text)),
    NO_GROUP(NlriPart.GROUP, FieldText::nothing),
    SOURCE_AS(NlriPart.SOURCE_AS, text -> FieldText.number(FieldText.asplain(text), 4)),
    ORIGINATOR(NlriPart.ORIGINATOR, FieldText::address),
    INGRESS(NlriPart.INGRESS, FieldText::address),
    ROUTE(NlriPart.ROUTE, FieldText::octets),
    REGION(NlriPart.REGION, FieldText::octets),
    FEC(NlriPart.FEC, FieldText::octets),
    VE_ID(NlriPart.VE_ID, text -> FieldText.number(text, 2)),
    BLOCK_OFFSET(NlriPart.BLOCK_OFFSET, text -> FieldText.number(text, 2)),

    ANY_ESI(null, EsiText::whole),
    ADDRESS(null, FieldText::address),
    MAC_OR_ADDRESS(null, text -> FieldText.mac(text).isEmpty() ? FieldText.address(text) : FieldText.mac(text)),
    /** The length of an address. */
    BITS(null, text -> List.of("0", "32", "128").contains(text) ? FieldText.number(text, 1) : List.of()),
    NUMBER(null, text -> FieldText.number(text, 4)),
    WORD(null, text -> text.matches("[^\\s\\]]+") ? List.of(new byte[0]) : List.of());

    /** An ESI in words is the longest, but for a whole route in hex. */
    private static final int MAX_LENGTH = 90;

    private static final int MAX_HEX_LENGTH = 2 + 2 * 257;

    final @Nullable NlriPart part;

    @SuppressWarnings("ImmutableEnumChecker") // Pure functions.
    private final Function<String, List<byte[]>> reader;

    FieldSyntax(@Nullable NlriPart part, Function<String, List<byte[]>> reader) {
        this.part = part;
        this.reader = reader;
    }

    /**
     * Returns each value that the text may mean, which is none if it has another form.
     *
     * @throws IllegalArgumentException if it has this form, but is out of range
     */
    List<byte[]> read(String text) {
        return reader.apply(text);
    }

    int maxLength() {
        return this == ROUTE || this == FEC ? MAX_HEX_LENGTH : MAX_LENGTH;
    }
}
