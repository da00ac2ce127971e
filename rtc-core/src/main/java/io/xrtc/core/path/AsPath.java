package io.xrtc.core.path;

import io.xrtc.core.Route;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The AS_PATH attribute (RFC 4271 section 4.3, RFC 5065).
 *
 * @param segments the segments, the nearest AS first
 */
public record AsPath(List<Segment> segments) {
    /** The path of a route that has not left its AS. */
    public static final AsPath EMPTY = new AsPath(List.of());

    /** What a two-octet field holds for a larger AS number (RFC 6793). */
    public static final int AS_TRANS = 23456;

    private static final int MAX_SEGMENT = 255;

    /** The types of segment, in the order of their codes, which start at 1. */
    public enum Type {
        /** AS_SET. */
        SET("{", "}"),
        /** AS_SEQUENCE. */
        SEQUENCE("", ""),
        /** AS_CONFED_SEQUENCE. */
        CONFED_SEQUENCE("(", ")"),
        /** AS_CONFED_SET. */
        CONFED_SET("[", "]");

        private final String open;
        private final String close;

        Type(String open, String close) {
            this.open = open;
            this.close = close;
        }

        /** Tells whether the segment lists members of a confederation. */
        public boolean isConfederation() {
            return this == CONFED_SEQUENCE || this == CONFED_SET;
        }
    }

    /**
     * A part of a path.
     *
     * @param type how to read the numbers
     * @param asns 1 to 255 AS numbers
     */
    public record Segment(Type type, List<Long> asns) {
        /**
         * Checks the length.
         *
         * @throws IllegalArgumentException unless there are 1 to 255 AS numbers
         */
        public Segment {
            asns = List.copyOf(asns);
            if (asns.isEmpty() || asns.size() > MAX_SEGMENT) {
                throw new IllegalArgumentException("a segment has 1 to 255 AS numbers, not " + asns.size());
            }
        }

        /** Returns what it adds to the length of a path (RFC 4271 9.1.2.2 a, RFC 5065 5.3). */
        public int length() {
            return type == Type.SEQUENCE ? asns.size() : type == Type.SET ? 1 : 0;
        }

        @Override
        public String toString() {
            return asns.stream().map(String::valueOf).collect(Collectors.joining(" ", type.open, type.close));
        }
    }

    /** Copies the list. */
    public AsPath {
        segments = List.copyOf(segments);
    }

    /**
     * Returns one AS_SEQUENCE, the nearest AS first.
     *
     * @throws IllegalArgumentException if there are more than 255
     */
    public static AsPath of(long... asns) {
        return asns.length == 0
                ? EMPTY
                : new AsPath(List.of(
                        new Segment(Type.SEQUENCE, Arrays.stream(asns).boxed().toList())));
    }

    /**
     * Reads an attribute's value.
     *
     * @throws IllegalArgumentException if it is malformed (RFC 7606 section 7.2), with the cause
     */
    public static AsPath fromBytes(byte[] value, boolean fourOctetAs) {
        if (value.length == 0) {
            return EMPTY;
        }
        List<Segment> segments = new ArrayList<>();
        for (ByteBuffer in = ByteBuffer.wrap(value); in.hasRemaining(); ) {
            segments.add(readSegment(in, fourOctetAs));
        }
        return new AsPath(segments);
    }

    /** Returns the attribute's value. In two octets, a larger number becomes {@link #AS_TRANS}. */
    public byte[] toBytes(boolean fourOctetAs) {
        int size = 0;
        for (Segment segment : segments) {
            size += 2 + segment.asns.size() * (fourOctetAs ? 4 : 2);
        }
        ByteBuffer out = ByteBuffer.allocate(size);
        for (Segment segment : segments) {
            out.put((byte) (List.of(Type.values()).indexOf(segment.type) + 1)).put((byte) segment.asns.size());
            for (long asn : segment.asns) {
                if (fourOctetAs) {
                    out.putInt((int) asn);
                } else {
                    out.putShort((short) (asn > 0xFFFF ? AS_TRANS : asn));
                }
            }
        }
        return out.array();
    }

    /** Returns the length that the decision process compares. */
    public int length() {
        int length = 0;
        for (Segment segment : segments) {
            length += segment.length();
        }
        return length;
    }

    /**
     * Returns the AS that originated the route: the last of the path, confederation segments aside, or {@code localAs}
     * where none is left. A path that ends in an AS_SET has {@link Route#NO_ORIGIN}.
     */
    public long origin(long localAs) {
        long origin = localAs;
        for (Segment segment : segments) {
            if (!segment.type.isConfederation()) {
                origin = segment.type == Type.SET ? Route.NO_ORIGIN : segment.asns.get(segment.asns.size() - 1);
            }
        }
        return origin;
    }

    /** Returns the AS that the route came from, within which MEDs compare (RFC 4271 9.1.2.2 c, RFC 5065 5.3). */
    public long neighbor(long localAs) {
        for (Segment segment : segments) {
            if (!segment.type.isConfederation()) {
                return segment.type == Type.SET ? localAs : segment.asns.get(0);
            }
        }
        return localAs;
    }

    /** Tells whether the AS is in the confederation segments, or else whether it is in the others. */
    public boolean contains(long asn, boolean asMember) {
        for (Segment segment : segments) {
            if (segment.type.isConfederation() == asMember && segment.asns.contains(asn)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the path as it is known outside the confederation. */
    public AsPath withoutConfederation() {
        return segments.isEmpty()
                ? this
                : new AsPath(segments.stream()
                        .filter(segment -> !segment.type.isConfederation())
                        .toList());
    }

    /**
     * Returns the true path, if this one came in two octets with that AS4_PATH: the hops that old speakers have added
     * since, and then AS4_PATH without any confederation segments (RFC 6793 4.2.3 and section 6).
     */
    public AsPath widenedBy(AsPath as4Path) {
        int missing = length() - as4Path.length();
        if (missing < 0) {
            return this;
        }
        List<Segment> merged = new ArrayList<>();
        for (Segment segment : segments) {
            if (segment.length() > missing) {
                if (missing > 0) {
                    merged.add(new Segment(segment.type, segment.asns.subList(0, missing)));
                }
                break;
            }
            merged.add(segment);
            missing -= segment.length();
        }
        merged.addAll(as4Path.withoutConfederation().segments);
        return new AsPath(merged);
    }

    /** RFC 4271 5.1.2 b: the AS joins the first segment if that is of its type and has room. */
    AsPath prepend(Type type, long asn) {
        List<Segment> longer = new ArrayList<>(segments);
        List<Long> first = new ArrayList<>(List.of(asn));
        if (!longer.isEmpty()
                && longer.get(0).type == type
                && longer.get(0).asns.size() < MAX_SEGMENT) {
            first.addAll(longer.remove(0).asns);
        }
        longer.add(0, new Segment(type, first));
        return new AsPath(longer);
    }

    /** Returns the numbers, with sets in braces and confederation segments in parentheses or square brackets. */
    @Override
    public String toString() {
        return segments.stream().map(Segment::toString).collect(Collectors.joining(" "));
    }

    private static Segment readSegment(ByteBuffer in, boolean fourOctetAs) {
        if (in.remaining() < 2) {
            throw new IllegalArgumentException("one stray octet follows the last segment");
        }
        int code = in.get() & 0xFF;
        int count = in.get() & 0xFF;
        if (code < 1 || code > Type.values().length) {
            throw new IllegalArgumentException("segment type " + code + " is unknown");
        }
        if (in.remaining() < count * (fourOctetAs ? 4 : 2)) {
            throw new IllegalArgumentException("a segment of " + count + " AS numbers overruns the attribute");
        }
        List<Long> asns = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            asns.add(fourOctetAs ? Integer.toUnsignedLong(in.getInt()) : in.getShort() & 0xFFFFL);
        }
        return new Segment(Type.values()[code - 1], asns);
    }
}
