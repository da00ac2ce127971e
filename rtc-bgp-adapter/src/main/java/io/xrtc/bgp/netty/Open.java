package io.xrtc.bgp.netty;

import static io.xrtc.bgp.netty.Messages.octet;
import static io.xrtc.bgp.netty.Messages.octets;

import io.xrtc.core.Family;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** An OPEN (RFC 4271 section 4.2), read for its capabilities. Whether it is acceptable is the speaker's business. */
final class Open {
    static final int MULTIPROTOCOL = 1;
    static final int EXTENDED_MESSAGE = 6;
    static final int MULTIPLE_LABELS = 8;
    static final int FOUR_OCTET_AS = 65;
    static final int ENHANCED_REFRESH = 70;

    /** The bits of the ADD-PATH capability (RFC 7911 section 4). */
    static final int RECEIVE = 1;

    static final int SEND = 2;

    private static final int ADD_PATH = 69;
    private static final int CAPABILITIES = 2;

    /** Version, AS, hold time and identifier. */
    private static final int FIXED = 9;

    /** RFC 9072: as both a length and a type, it says that parameters have two-octet lengths. */
    private static final int EXTENDED = 255;

    private final byte[] fixed;
    private final List<Tagged> parameters = new ArrayList<>();
    private final List<Tagged> capabilities = new ArrayList<>();

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Tagged(int code, byte[] value) {}

    private Open(ByteBuffer in) {
        fixed = octets(in, FIXED);
        int length = octet(in);
        boolean extended = length != 0 && octet(in.duplicate()) == EXTENDED;
        ByteBuffer all = ByteBuffer.wrap(
                octets(in, extended ? in.position(in.position() + 1).getChar() : length));
        while (all.hasRemaining()) {
            var parameter = new Tagged(octet(all), octets(all, extended ? all.getChar() : octet(all)));
            parameters.add(parameter);
            ByteBuffer value = ByteBuffer.wrap(parameter.value);
            while (parameter.code == CAPABILITIES && value.hasRemaining()) {
                capabilities.add(new Tagged(octet(value), octets(value, octet(value))));
            }
        }
    }

    /** Returns nothing if a length overruns the message. */
    static Optional<Open> parse(byte[] message) {
        try {
            return Optional.of(new Open(Messages.body(message)));
        } catch (BufferUnderflowException overrun) {
            return Optional.empty();
        }
    }

    long asn() {
        return values(FOUR_OCTET_AS, 4).stream()
                .map(value -> Integer.toUnsignedLong(value.getInt()))
                .findFirst()
                .orElse((long) ByteBuffer.wrap(fixed).getChar(1));
    }

    int routerId() {
        return ByteBuffer.wrap(fixed).getInt(5);
    }

    boolean has(int code) {
        return capabilities.stream().anyMatch(capability -> capability.code == code);
    }

    /** Returns the values of the capabilities with that code and length. */
    List<ByteBuffer> values(int code, int length) {
        return capabilities.stream()
                .filter(capability -> capability.code == code && capability.value.length == length)
                .map(capability -> ByteBuffer.wrap(capability.value))
                .toList();
    }

    Set<Family> families() {
        Set<Family> families = new HashSet<>();
        values(MULTIPROTOCOL, 4).forEach(value -> families.add(Messages.spacedFamily(value)));
        return families;
    }

    /** Returns the families in which it offers to {@link #SEND} or to {@link #RECEIVE} path identifiers. */
    Set<Family> addPath(int direction) {
        Set<Family> families = new HashSet<>();
        for (Tagged capability : capabilities) {
            ByteBuffer value = ByteBuffer.wrap(capability.value);
            while (capability.code == ADD_PATH && value.remaining() >= 4) {
                Family family = Messages.family(value);
                if ((value.get() & direction) != 0) {
                    families.add(family);
                }
            }
        }
        return families;
    }

    /** Returns the message with one more parameter, which holds these capabilities. */
    @SuppressWarnings("ByteBufferBackingArray") // Messages.start allocates it.
    byte[] with(byte[] moreCapabilities) {
        List<Tagged> all = new ArrayList<>(parameters);
        all.add(new Tagged(CAPABILITIES, moreCapabilities));
        int values = all.stream().mapToInt(parameter -> parameter.value.length).sum();
        boolean extended = values + 2 * all.size() > 0xFF;
        int length = values + (extended ? 3 : 2) * all.size();
        ByteBuffer out = Messages.start(Messages.OPEN, FIXED + (extended ? 4 : 1) + length)
                .put(fixed);
        if (extended) {
            out.put((byte) EXTENDED).put((byte) EXTENDED);
        }
        putLength(out, length, extended);
        for (Tagged parameter : all) {
            putLength(out.put((byte) parameter.code), parameter.value.length, extended);
            out.put(parameter.value);
        }
        return out.array();
    }

    private static void putLength(ByteBuffer out, int length, boolean extended) {
        if (extended) {
            out.put((byte) (length >>> 8));
        }
        out.put((byte) length);
    }
}
