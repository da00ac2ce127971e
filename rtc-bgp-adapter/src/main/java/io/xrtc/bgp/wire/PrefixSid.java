package io.xrtc.bgp.wire;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The BGP Prefix-SID attribute (RFC 8669), with the SRv6 Service TLVs of RFC 9252.
 *
 * @param srgb the originator's ranges of labels, such as {@code 16000-23999}
 * @param sids those whose structure is valid
 */
public record PrefixSid(@Nullable Long labelIndex, List<String> srgb, List<ServiceSid> sids) {
    static final PrefixSid NONE = new PrefixSid(null, List.of(), List.of());

    private static final Tlv.Format TLV = Tlv.Format.of("TLV", 1, 2);

    private static final int LABEL_INDEX = 1;
    private static final int ORIGINATOR_SRGB = 3;
    private static final int L3_SERVICE = 5;
    private static final int L2_SERVICE = 6;

    // These two are deprecated. PEs that implemented their drafts still insist on their length.
    private static final int IPV6_SID = 2;
    private static final int VPN_SID = 4;

    private static final int SID_INFORMATION = 1;
    private static final int SID_INFORMATION_OCTETS = 21;
    private static final int SID_STRUCTURE = 1;

    /**
     * Reads the attribute's value.
     *
     * @throws IllegalArgumentException with the cause, if it is malformed
     */
    public static PrefixSid read(byte[] attribute) {
        byte[] value = check(attribute);
        Long labelIndex = null;
        List<String> srgb = new ArrayList<>();
        List<ServiceSid> sids = new ArrayList<>();
        for (Tlv tlv : TLV.split(value, 0, value.length)) {
            switch (tlv.type()) {
                case LABEL_INDEX -> labelIndex = labelIndex(tlv);
                case ORIGINATOR_SRGB -> {
                    for (int at = tlv.value() + 2; at < tlv.end(); at += 6) {
                        long base = NlriText.number(value, at, 3);
                        srgb.add(base + "-" + (base + NlriText.number(value, at + 3, 3) - 1));
                    }
                }
                case L3_SERVICE, L2_SERVICE ->
                    tlv.nested(TLV, 1).stream()
                            .filter(sub -> sub.type() == SID_INFORMATION && isValidSid(sub))
                            .forEach(sub -> sids.add(sid(tlv.type() == L3_SERVICE ? 3 : 2, sub)));
                default -> {}
            }
        }
        return new PrefixSid(labelIndex, List.copyOf(srgb), List.copyOf(sids));
    }

    /** Returns the value without the repeats of a known TLV (RFC 8669 section 6). */
    static byte[] check(byte[] value) {
        List<Tlv> kept = new ArrayList<>();
        var seen = new BitSet();
        for (int at = 0; at < value.length; ) {
            int type = value[at] & 0xFF;
            boolean repeated = seen.get(type);
            seen.set(type, type >= LABEL_INDEX && type <= L2_SERVICE);
            Tlv tlv = tlvAt(value, at, repeated);
            if (!repeated) {
                kept.add(tlv);
            }
            at = tlv.end();
        }
        kept.forEach(PrefixSid::checkValue);
        return Tlv.join(kept);
    }

    /** Tells whether each Service TLV holds one SID, with at most its structure. */
    static boolean isBasic(byte[] value) {
        return TLV.split(value, 0, value.length).stream()
                .filter(tlv -> tlv.type() == L3_SERVICE || tlv.type() == L2_SERVICE)
                .map(service -> service.nested(TLV, 1))
                .allMatch(subs -> subs.size() == 1 && isBasicSid(subs.get(0)));
    }

    /** RFC 9252 3.1: a reserved octet, the SID, flags and the behavior. Then 3.2.1: four lengths, and what is transposed. */
    private static ServiceSid sid(int layer, Tlv information) {
        String sid = NlriText.address(information.octets(), information.value() + 1, 16);
        String behavior =
                ServiceSid.behaviorName((int) NlriText.number(information.octets(), information.value() + 18, 2));
        for (Tlv data : information.nested(TLV, SID_INFORMATION_OCTETS)) {
            if (data.type() == SID_STRUCTURE) {
                byte[] lengths = data.copyOfValue();
                List<Integer> parts =
                        IntStream.range(0, 4).mapToObj(i -> lengths[i] & 0xFF).toList();
                return new ServiceSid(layer, sid, behavior, parts, lengths[4] & 0xFF, lengths[5] & 0xFF);
            }
        }
        return new ServiceSid(layer, sid, behavior, List.of(), 0, 0);
    }

    private static boolean isBasicSid(Tlv sub) {
        if (sub.type() != SID_INFORMATION) {
            return false;
        }
        List<Tlv> data = sub.nested(TLV, SID_INFORMATION_OCTETS);
        return data.isEmpty() || (data.size() == 1 && data.get(0).type() == SID_STRUCTURE);
    }

    /** RFC 9252 section 7: traffic needs the Service SID, so a malformed one withdraws the route. */
    private static Tlv tlvAt(byte[] value, int at, boolean repeated) {
        if (value[at] != L3_SERVICE && value[at] != L2_SERVICE) {
            return TLV.read(value, at, value.length);
        }
        try {
            Tlv service = TLV.read(value, at, value.length);
            if (!repeated) {
                checkService(service);
            }
            return service;
        } catch (IllegalArgumentException malformed) {
            throw new Attribute.UnusableRoute("in an SRv6 Service TLV, " + malformed.getMessage());
        }
    }

    private static void checkValue(Tlv tlv) {
        boolean fits = switch (tlv.type()) {
            case LABEL_INDEX -> tlv.length() == 7;
            case ORIGINATOR_SRGB -> tlv.length() > 2 && tlv.length() % 6 == 2;
            case IPV6_SID, VPN_SID -> tlv.length() == 19;
            default -> true;
        };
        if (!fits) {
            throw new IllegalArgumentException("its TLV of type " + tlv.type() + " has the wrong length");
        }
        // No SRGB holds this index, and FRR ends its session over it.
        if (tlv.type() == LABEL_INDEX && labelIndex(tlv) == 0xFFFF_FFFFL) {
            throw new IllegalArgumentException("its label index is all ones");
        }
    }

    /** RFC 8669 3.1: it follows a reserved octet and the flags. */
    private static long labelIndex(Tlv tlv) {
        return NlriText.number(tlv.octets(), tlv.value() + 3, 4);
    }

    private static void checkService(Tlv service) {
        List<Boolean> valid = service.nested(TLV, 1).stream()
                .filter(sub -> sub.type() == SID_INFORMATION)
                .map(PrefixSid::isValidSid)
                .toList();
        if (!valid.isEmpty() && !valid.contains(true)) {
            throw new IllegalArgumentException("no SID has a valid structure");
        }
    }

    private static boolean isValidSid(Tlv information) {
        boolean valid = true;
        for (Tlv data : information.nested(TLV, SID_INFORMATION_OCTETS)) {
            valid &= data.type() != SID_STRUCTURE || isValidStructure(data.copyOfValue());
        }
        return valid;
    }

    /** RFC 9252 3.2.1: the parts fit in a SID, and what is transposed fits in those parts and in a label field. */
    private static boolean isValidStructure(byte[] lengths) {
        if (lengths.length != 6) {
            throw new IllegalArgumentException("a SID structure does not have 6 octets");
        }
        int parts = (lengths[0] & 0xFF) + (lengths[1] & 0xFF) + (lengths[2] & 0xFF) + (lengths[3] & 0xFF);
        int transposed = lengths[4] & 0xFF;
        int offset = lengths[5] & 0xFF;
        return parts <= 128 && transposed <= 24 && offset + transposed <= parts && (transposed > 0 || offset == 0);
    }
}
