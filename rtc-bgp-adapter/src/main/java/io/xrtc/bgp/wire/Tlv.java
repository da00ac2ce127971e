package io.xrtc.bgp.wire;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * One type-length-value element of an attribute's value.
 *
 * @param start where its type is in {@code octets}
 * @param value where its value starts
 */
@SuppressWarnings("ArrayRecordComponent") // A view of the attribute, not a value.
record Tlv(byte[] octets, int type, int start, int value, int end) {
    /**
     * How an attribute writes the headers of its TLVs.
     *
     * @param name what its RFC calls such an element
     * @param lengthOctets the size of the length field, by type
     * @param countsHeader whether the length includes the type and the length
     */
    record Format(String name, int typeOctets, IntUnaryOperator lengthOctets, boolean countsHeader) {
        static Format of(String name, int typeOctets, int lengthOctets) {
            return new Format(name, typeOctets, type -> lengthOctets, false);
        }

        /** Returns the TLVs that fill a part of an array exactly. */
        List<Tlv> split(byte[] octets, int start, int end) {
            List<Tlv> all = new ArrayList<>();
            for (int at = start; at < end; at = all.get(all.size() - 1).end) {
                all.add(read(octets, at, end));
            }
            return all;
        }

        /** Returns the TLV at an offset, or throws if it does not end by {@code end}. */
        Tlv read(byte[] octets, int at, int end) {
            int type = number(octets, at, typeOctets, end);
            int value = at + typeOctets + lengthOctets.applyAsInt(type);
            int next = (countsHeader ? at : value) + number(octets, at + typeOctets, value - at - typeOctets, end);
            if (next < value || next > end) {
                throw overrun();
            }
            return new Tlv(octets, type, at, value, next);
        }

        private int number(byte[] octets, int at, int size, int end) {
            if (at + size > end) {
                throw overrun();
            }
            return size == 1 ? octets[at] & 0xFF : ByteBuffer.wrap(octets).getChar(at);
        }

        private IllegalArgumentException overrun() {
            return new IllegalArgumentException("the length of a " + name + " does not fit");
        }
    }

    /** Returns the value of an attribute that has just these TLVs. */
    static byte[] join(List<Tlv> all) {
        ByteBuffer out = ByteBuffer.allocate(
                all.stream().mapToInt(each -> each.end - each.start).sum());
        all.forEach(each -> out.put(each.octets, each.start, each.end - each.start));
        return out.array();
    }

    int length() {
        return end - value;
    }

    byte[] copyOfValue() {
        return Arrays.copyOfRange(octets, value, end);
    }

    /** Returns the TLVs that follow so many octets of its value. */
    List<Tlv> nested(Format format, int after) {
        if (length() < after) {
            throw new IllegalArgumentException("a TLV of type " + type + " has fewer than " + after + " octets");
        }
        return format.split(octets, value + after, end);
    }
}
