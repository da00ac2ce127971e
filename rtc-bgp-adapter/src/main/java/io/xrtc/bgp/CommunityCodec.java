package io.xrtc.bgp;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.wire.Plural;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.CommunityKind;
import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.community.Ipv6ExtendedCommunity;
import io.xrtc.core.community.Xxc;
import io.xrtc.core.path.PathAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The values of the three community attributes, all optional and transitive. The host reads and writes the attribute's
 * header. Decoders read all readable octets and keep duplicates, which {@code Communities.of} drops.
 */
public final class CommunityCodec {
    /** The type code of the Extended Communities attribute. */
    public static final int EXTENDED_COMMUNITIES = 16;
    /** The type code of the IPv6 Address Specific Extended Community attribute. */
    public static final int IPV6_EXTENDED_COMMUNITIES = 25;

    private CommunityCodec() {}

    /** Reads 8-octet communities. A length that is no multiple of 8, or 0, withdraws the route (RFC 7606 7.14). */
    public static Decoded<List<ExtendedCommunity>> decodeExtended(ByteBuf value) {
        return decode(
                value, CommunityKind.EXTENDED, "Extended Communities", in -> new ExtendedCommunity(in.readLong()));
    }

    /** Reads 20-octet communities. A length that is no multiple of 20, or 0, withdraws the route (RFC 7606 7.15). */
    public static Decoded<List<Ipv6ExtendedCommunity>> decodeIpv6(ByteBuf value) {
        return decode(value, CommunityKind.IPV6, "IPv6 Extended Communities", in -> {
            byte[] octets = new byte[CommunityKind.IPV6.octets()];
            in.readBytes(octets);
            return Ipv6ExtendedCommunity.of(octets);
        });
    }

    /** Reads XXCs. A length that is no multiple of 24 withdraws the route, and 0 is discarded (XXC draft section 16). */
    public static Decoded<List<Xxc>> decodeExtra(ByteBuf value) {
        if (!value.isReadable()) {
            return new Decoded.Discard<>("the XXC attribute is empty");
        }
        return decode(value, CommunityKind.EXTRA, "XXC", in -> Xxc.of(in.readLong(), in.readLong(), in.readLong()));
    }

    /**
     * Writes the value of one attribute, so give communities of one size. For none, leave the attribute out.
     *
     * @throws IllegalArgumentException if they differ in size; nothing is written then
     */
    public static void encode(List<? extends Community> communities, ByteBuf out) {
        for (Community community : communities) {
            if (community.kind() != communities.get(0).kind()) {
                throw new IllegalArgumentException(
                        community + " and " + communities.get(0) + " differ in size; give each size its own attribute");
            }
        }
        for (Community community : communities) {
            if (community instanceof ExtendedCommunity small) {
                out.writeLong(small.bits());
            } else {
                out.writeBytes(community.toBytes());
            }
        }
    }

    /**
     * Reads the three attributes of a path. The outcome is a value or a withdrawal: an attribute that is to be
     * discarded counts as absent.
     *
     * @param xxcAttribute the type code of the XXC attribute
     */
    public static Decoded<Communities> read(PathAttributes path, int xxcAttribute) {
        List<Community> all = new ArrayList<>();
        String fault = read(path.value(EXTENDED_COMMUNITIES), CommunityCodec::decodeExtended, all);
        fault = fault != null ? fault : read(path.value(IPV6_EXTENDED_COMMUNITIES), CommunityCodec::decodeIpv6, all);
        fault = fault != null ? fault : read(path.value(xxcAttribute), CommunityCodec::decodeExtra, all);
        return fault == null ? new Decoded.Value<>(Communities.of(all)) : new Decoded.TreatAsWithdraw<>(fault);
    }

    /**
     * Returns the path with exactly these communities in the three attributes.
     *
     * @throws IllegalArgumentException if they are more than an attribute holds
     */
    public static PathAttributes write(PathAttributes path, int xxcAttribute, Communities communities) {
        return path.withList(EXTENDED_COMMUNITIES, octets(communities.extended()))
                .withList(IPV6_EXTENDED_COMMUNITIES, octets(communities.ipv6()))
                .withList(xxcAttribute, octets(communities.extra()));
    }

    /** Adds the communities of one attribute to a list. Returns why it withdraws the route, or null. */
    private static <C extends Community> @Nullable String read(
            byte @Nullable [] value, Function<ByteBuf, Decoded<List<C>>> decoder, List<Community> all) {
        if (value == null) {
            return null;
        }
        Decoded<List<C>> decoded = decoder.apply(Unpooled.wrappedBuffer(value));
        if (decoded instanceof Decoded.Value<List<C>> list) {
            all.addAll(list.value());
        }
        return decoded instanceof Decoded.TreatAsWithdraw<List<C>> fault ? fault.reason() : null;
    }

    private static byte[] octets(List<? extends Community> communities) {
        if (communities.isEmpty()) {
            return new byte[0];
        }
        byte[] value = new byte[communities.size() * communities.get(0).kind().octets()];
        encode(communities, Unpooled.wrappedBuffer(value).clear());
        return value;
    }

    private static <T> Decoded<List<T>> decode(
            ByteBuf value, CommunityKind kind, String attribute, Function<ByteBuf, T> reader) {
        int length = value.readableBytes();
        if (length == 0 || length % kind.octets() != 0) {
            return new Decoded.TreatAsWithdraw<>("the " + attribute + " attribute has " + Plural.of(length, "octet")
                    + ", which is not a positive multiple of " + kind.octets());
        }
        List<T> communities = new ArrayList<>(length / kind.octets());
        while (value.isReadable()) {
            communities.add(reader.apply(value));
        }
        return new Decoded.Value<>(communities);
    }
}
