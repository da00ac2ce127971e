package io.xrtc.core.path;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * The next hop and the attributes of a path, packed in one array much as they are on the wire. AS numbers have four
 * octets, and MP_REACH_NLRI and MP_UNREACH_NLRI are not among the attributes.
 *
 * <p>Values are taken as they come: a host checks them first, as RFC 7606 says. Each {@code with} copies the array.
 */
public final class PathAttributes implements Comparable<PathAttributes> {
    /** The flag of an optional attribute. */
    public static final int OPTIONAL = 0x80;
    /** The flag of a transitive attribute; alone, it marks a well-known one. */
    public static final int TRANSITIVE = 0x40;

    /** No next hop and no attribute. */
    public static final PathAttributes NONE = new PathAttributes(new byte[1]);

    private static final int ORIGIN = 1;
    private static final int AS_PATH = 2;
    private static final int MED = 4;
    private static final int LOCAL_PREF = 5;
    private static final int COMMUNITIES = 8;
    private static final int ORIGINATOR_ID = 9;
    private static final int CLUSTER_LIST = 10;
    private static final int AIGP = 26;

    private static final int EXTENDED_LENGTH = 0x10;
    private static final int NUMBER_ATTRIBUTE = 3 + Integer.BYTES;
    private static final int DEFAULT_LOCAL_PREF = 100;
    private static final int[] NO_NUMBERS = {};

    /** What a path that we originate carries: ORIGIN IGP and an empty AS_PATH. */
    public static final PathAttributes LOCAL =
            NONE.with(TRANSITIVE, ORIGIN, new byte[1]).withAsPath(AsPath.EMPTY);

    /** The next hop's length, the next hop, and then the attributes by type, each with its shortest header. */
    private final byte[] packed;

    private PathAttributes(byte[] packed) {
        this.packed = packed;
    }

    /** Returns the attributes that {@link #pack} has written to a part of an array. They are not checked. */
    public static PathAttributes unpack(byte[] octets, int from, int to) {
        return new PathAttributes(Arrays.copyOfRange(octets, from, to));
    }

    /** Returns the next hop's length in one octet, the next hop, and {@link #toBytes}: a form to store in a table. */
    public byte[] pack() {
        return Arrays.copyOf(packed, packed.length);
    }

    /** Returns the next hop as it is in MP_REACH_NLRI. */
    public byte[] nextHop() {
        return Arrays.copyOfRange(packed, 1, first());
    }

    /** Returns the number of octets in {@link #nextHop}. */
    public int nextHopLength() {
        return packed[0] & 0xFF;
    }

    /** Returns the number of octets in {@link #toBytes}. */
    public int length() {
        return packed.length - first();
    }

    /** Returns the attributes as they go into an UPDATE, in the order of their types. */
    public byte[] toBytes() {
        return Arrays.copyOfRange(packed, first(), packed.length);
    }

    /** Tells whether there is an attribute of that type. */
    public boolean has(int type) {
        return isAt(seek(type), type);
    }

    /** Returns the value of an attribute, or null. */
    public byte @Nullable [] value(int type) {
        int at = seek(type);
        return isAt(at, type) ? Arrays.copyOfRange(packed, valueStart(at), end(at)) : null;
    }

    /** Returns ORIGIN: 0 for IGP, 1 for EGP, 2 for INCOMPLETE or none. */
    public int origin() {
        byte[] origin = value(ORIGIN);
        return origin == null ? 2 : origin[0];
    }

    /**
     * Returns AS_PATH, or an empty one.
     *
     * @throws IllegalArgumentException if it is malformed
     */
    public AsPath asPath() {
        byte[] path = value(AS_PATH);
        return path == null ? AsPath.EMPTY : AsPath.fromBytes(path, true);
    }

    /** Returns MULTI_EXIT_DISC, or 0. */
    public long med() {
        return Integer.toUnsignedLong(number(MED, 0));
    }

    /** Returns LOCAL_PREF, or 100. */
    public long localPref() {
        return Integer.toUnsignedLong(number(LOCAL_PREF, DEFAULT_LOCAL_PREF));
    }

    /** Returns ORIGINATOR_ID, or else the given identifier. */
    public int originatorOr(int routerId) {
        return number(ORIGINATOR_ID, routerId);
    }

    /** Returns CLUSTER_LIST, the nearest cluster first. */
    public int[] clusterList() {
        return numbers(CLUSTER_LIST);
    }

    /** Returns the communities of RFC 1997. */
    public int[] standardCommunities() {
        return numbers(COMMUNITIES);
    }

    /**
     * Returns these attributes with another next hop.
     *
     * @throws IllegalArgumentException if it has more than 255 octets
     */
    public PathAttributes withNextHop(byte[] nextHop) {
        if (nextHop.length > 0xFF) {
            throw new IllegalArgumentException("a next hop has at most 255 octets, not " + nextHop.length);
        }
        byte[] copy = splice(0, first(), 1 + nextHop.length);
        copy[0] = (byte) nextHop.length;
        System.arraycopy(nextHop, 0, copy, 1, nextHop.length);
        return new PathAttributes(copy);
    }

    /**
     * Returns these attributes with one added or replaced. Of the flags, Optional, Transitive and Partial count.
     *
     * @throws IllegalArgumentException if the type is not 0 to 255, or the value has more than 65,535 octets
     */
    public PathAttributes with(int flags, int type, byte[] value) {
        if (type < 0 || type > 0xFF || value.length > 0xFFFF) {
            throw new IllegalArgumentException("no attribute has type " + type + " and " + value.length + " octets");
        }
        int at = seek(type);
        boolean extended = value.length > 0xFF;
        int header = extended ? 4 : 3;
        byte[] copy = splice(at, isAt(at, type) ? end(at) : at, header + value.length);
        copy[at] = (byte) ((flags & 0xE0) | (extended ? EXTENDED_LENGTH : 0));
        copy[at + 1] = (byte) type;
        copy[at + 2] = (byte) (value.length >>> 8);
        copy[at + header - 1] = (byte) value.length;
        System.arraycopy(value, 0, copy, at + header, value.length);
        return new PathAttributes(copy);
    }

    /**
     * Returns these attributes with another value in an optional transitive one, which keeps its Partial flag (RFC 4271
     * section 5). An empty value removes the attribute.
     */
    public PathAttributes withList(int type, byte[] value) {
        int at = seek(type);
        if (!isAt(at, type)) {
            return value.length == 0 ? this : with(OPTIONAL | TRANSITIVE, type, value);
        }
        if (value.length == 0) {
            return without(type);
        }
        return Arrays.equals(value, 0, value.length, packed, valueStart(at), end(at))
                ? this
                : with(packed[at], type, value);
    }

    /** Returns these attributes without that of a type. */
    public PathAttributes without(int type) {
        int at = seek(type);
        return isAt(at, type) ? new PathAttributes(splice(at, end(at), 0)) : this;
    }

    /** Returns these attributes with another AS_PATH. */
    public PathAttributes withAsPath(AsPath path) {
        return with(TRANSITIVE, AS_PATH, path.toBytes(true));
    }

    /** Returns these attributes with another ORIGINATOR_ID. */
    public PathAttributes withOriginator(int routerId) {
        return with(OPTIONAL, ORIGINATOR_ID, octets(routerId, NO_NUMBERS));
    }

    /** Returns these attributes without MULTI_EXIT_DISC. */
    public PathAttributes withoutMed() {
        return without(MED);
    }

    PathAttributes withLocalPref() {
        return has(LOCAL_PREF) ? this : with(TRANSITIVE, LOCAL_PREF, octets(DEFAULT_LOCAL_PREF, NO_NUMBERS));
    }

    PathAttributes withoutAigp() {
        return without(AIGP);
    }

    PathAttributes withoutLocalPref() {
        return without(LOCAL_PREF);
    }

    /** RFC 4456 section 8. */
    PathAttributes reflected(int sender, int clusterId) {
        int at = seek(ORIGINATOR_ID);
        if (isAt(at, ORIGINATOR_ID) || isAt(at, CLUSTER_LIST)) {
            return withOriginator(originatorOr(sender)).with(OPTIONAL, CLUSTER_LIST, octets(clusterId, clusterList()));
        }
        // A path that a client has sent gets both in one copy.
        byte[] copy = splice(at, at, 2 * NUMBER_ATTRIBUTE);
        putOptional(copy, at, ORIGINATOR_ID, sender);
        putOptional(copy, at + NUMBER_ATTRIBUTE, CLUSTER_LIST, clusterId);
        return new PathAttributes(copy);
    }

    PathAttributes unreflected() {
        return without(ORIGINATOR_ID).without(CLUSTER_LIST);
    }

    private int first() {
        return 1 + nextHopLength();
    }

    /** Returns where the attribute of that type is, or would be. */
    private int seek(int type) {
        int at = first();
        while (at < packed.length && (packed[at + 1] & 0xFF) < type) {
            at = end(at);
        }
        return at;
    }

    private boolean isAt(int at, int type) {
        return at < packed.length && (packed[at + 1] & 0xFF) == type;
    }

    private int valueStart(int at) {
        return at + ((packed[at] & EXTENDED_LENGTH) == 0 ? 3 : 4);
    }

    private int end(int at) {
        int start = valueStart(at);
        return start + (packed[start - 1] & 0xFF) + (start - at == 4 ? (packed[at + 2] & 0xFF) << 8 : 0);
    }

    private int number(int type, int absent) {
        int at = seek(type);
        return isAt(at, type) ? numberAt(valueStart(at)) : absent;
    }

    private int[] numbers(int type) {
        int at = seek(type);
        if (!isAt(at, type)) {
            return NO_NUMBERS;
        }
        int[] numbers = new int[(end(at) - valueStart(at)) / 4];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = numberAt(valueStart(at) + 4 * i);
        }
        return numbers;
    }

    private int numberAt(int at) {
        return (packed[at] << 24)
                | ((packed[at + 1] & 0xFF) << 16)
                | ((packed[at + 2] & 0xFF) << 8)
                | (packed[at + 3] & 0xFF);
    }

    private static void putOptional(byte[] octets, int at, int type, int number) {
        octets[at] = (byte) OPTIONAL;
        octets[at + 1] = (byte) type;
        octets[at + 2] = Integer.BYTES;
        for (int i = 1; i <= Integer.BYTES; i++) {
            octets[at + 2 + i] = (byte) (number >>> (Integer.SIZE - 8 * i));
        }
    }

    private static byte[] octets(int first, int[] rest) {
        ByteBuffer out = ByteBuffer.allocate(4 + 4 * rest.length).putInt(first);
        for (int number : rest) {
            out.putInt(number);
        }
        return out.array();
    }

    /** Returns a copy in which a gap takes the place of the octets from {@code start} to {@code end}. */
    private byte[] splice(int start, int end, int gap) {
        byte[] copy = new byte[packed.length - (end - start) + gap];
        System.arraycopy(packed, 0, copy, 0, start);
        System.arraycopy(packed, end, copy, start + gap, packed.length - end);
        return copy;
    }

    /** Orders by the octets, so that a hash map stays quick even if a neighbor sends attributes that collide. */
    @Override
    public int compareTo(PathAttributes other) {
        return Arrays.compareUnsigned(packed, other.packed);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PathAttributes that && Arrays.equals(packed, that.packed);
    }

    @Override
    public int hashCode() {
        // Arrays.hashCode multiplies by 31, and so gives counters of several octets the same few values.
        int hash = 0;
        for (byte octet : packed) {
            hash = (hash + octet) * 0x9E3779B1;
        }
        return hash ^ (hash >>> 15);
    }

    @Override
    public String toString() {
        return "via " + HexFormat.of().formatHex(nextHop()) + ": "
                + HexFormat.of().formatHex(toBytes());
    }
}
