package io.xrtc.bgp.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * The checks of the attributes that are too small for a class of their own. Each takes a value of an allowed length and
 * returns it, or throws an {@link IllegalArgumentException} with the cause.
 */
final class AttributeSyntax {
    private static final Tlv.Format SHORT_TLV = Tlv.Format.of("TLV", 1, 1);
    private static final Tlv.Format LONG_TLV = Tlv.Format.of("TLV", 2, 2);

    /** A domain's identifier and the SAFI in which the route came from it. */
    private static final int DOMAIN_OCTETS = 7;

    private static final int LARGE_COMMUNITY = 12;

    private AttributeSyntax() {}

    static byte[] origin(byte[] value) {
        if ((value[0] & 0xFF) > 2) {
            throw new IllegalArgumentException("its value is " + (value[0] & 0xFF));
        }
        return value;
    }

    /** RFC 8092 section 3: a duplicate is removed silently. Most PEs sort the list, and then it has none. */
    static byte[] largeCommunities(byte[] value) {
        if (isAscending(value, LARGE_COMMUNITY)) {
            return value;
        }
        Set<ByteBuffer> distinct = new LinkedHashSet<>();
        for (int at = 0; at < value.length; at += LARGE_COMMUNITY) {
            distinct.add(ByteBuffer.wrap(value, at, LARGE_COMMUNITY));
        }
        ByteBuffer kept = ByteBuffer.allocate(LARGE_COMMUNITY * distinct.size());
        distinct.forEach(kept::put);
        return kept.array();
    }

    /** RFC 9234 section 5: an AS number. No speaker has AS 0 (RFC 7607), and FRR ends its session over it. */
    static byte[] onlyToCustomer(byte[] value) {
        if (NlriText.number(value, 0, value.length) == 0) {
            throw new IllegalArgumentException("it holds AS 0");
        }
        return value;
    }

    /** RFC 6514 section 8: pairs of a unicast address and a label, all IPv4 or all IPv6. */
    static byte[] peDistinguisherLabels(byte[] value) {
        if (!isListOfUnicast(value, 4 + 3, 224) && !isListOfUnicast(value, 16 + 3, 0xFF)) {
            throw new IllegalArgumentException("it is no list of unicast addresses and labels");
        }
        return value;
    }

    /** Segments, each a count and so many domains. */
    static byte[] domainPath(byte[] value) {
        int at = 0;
        while (at < value.length && value[at] != 0) {
            at += 1 + DOMAIN_OCTETS * (value[at] & 0xFF);
        }
        if (at != value.length) {
            throw new IllegalArgumentException("a segment is empty, or overruns it");
        }
        return value;
    }

    /** RFC 9026 3.1.6: a mode, a discriminator, and TLVs, of which type 1 is an address. */
    static byte[] bfdDiscriminator(byte[] value) {
        for (Tlv tlv : SHORT_TLV.split(value, 5, value.length)) {
            if (tlv.type() == 1 && tlv.length() != 4 && tlv.length() != 16) {
                throw new IllegalArgumentException("its source is no IP address");
            }
        }
        return value;
    }

    /** An AFI, a SAFI, a next hop after its length, and TLVs. */
    static byte[] nextHopCharacteristics(byte[] value) {
        int first = 4 + (value[3] & 0xFF);
        if (first > value.length) {
            throw new IllegalArgumentException("its next hop overruns it");
        }
        LONG_TLV.split(value, first, value.length);
        return value;
    }

    /** RFC 9793: TLVs. */
    static byte[] bier(byte[] value) {
        LONG_TLV.split(value, 0, value.length);
        return value;
    }

    private static boolean isAscending(byte[] value, int each) {
        boolean ascending = true;
        for (int at = each; at < value.length; at += each) {
            ascending &= Arrays.compareUnsigned(value, at - each, at, value, at, at + each) < 0;
        }
        return ascending;
    }

    private static boolean isListOfUnicast(byte[] value, int each, int firstMulticastOctet) {
        boolean sound = value.length % each == 0;
        for (int at = 0; at < value.length; at += each) {
            sound &= (value[at] & 0xFF) < firstMulticastOctet;
        }
        return sound;
    }
}
