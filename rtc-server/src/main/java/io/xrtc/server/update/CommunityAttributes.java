package io.xrtc.server.update;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.CommunityCodec;
import io.xrtc.bgp.Decoded;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.policy.LargeCommunity;
import io.xrtc.server.policy.Tags;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Reads the communities out of checked attributes, and writes them back.
 *
 * @param xxcType the type of the XXC attribute
 */
public record CommunityAttributes(int xxcType) {
    /** Returns the communities of 8, 20 and 24 octets, without duplicates. */
    public Communities read(PathAttributes attributes) {
        List<Community> all = new ArrayList<>();
        all.addAll(read(attributes, Attribute.EXTENDED_COMMUNITIES.type, CommunityCodec::decodeExtended));
        all.addAll(read(attributes, Attribute.IPV6_EXTENDED_COMMUNITIES.type, CommunityCodec::decodeIpv6));
        all.addAll(read(attributes, xxcType, CommunityCodec::decodeExtra));
        return Communities.of(all);
    }

    /** Returns those communities together with the attributes' standard and large ones. */
    public Tags tags(PathAttributes attributes, Communities communities) {
        List<LargeCommunity> large = new ArrayList<>();
        byte[] value = attributes.value(Attribute.LARGE_COMMUNITIES.type);
        for (ByteBuffer in = ByteBuffer.wrap(value == null ? new byte[0] : value); in.hasRemaining(); ) {
            large.add(new LargeCommunity(in.getInt(), in.getInt(), in.getInt()));
        }
        return new Tags(
                communities,
                Arrays.stream(attributes.standardCommunities()).boxed().toList(),
                large);
    }

    /**
     * Returns the attributes with exactly these communities of 8, 20 and 24 octets.
     *
     * @throws IllegalArgumentException if they are more than an attribute holds
     */
    public PathAttributes write(PathAttributes attributes, Communities communities) {
        return attributes
                .withList(Attribute.EXTENDED_COMMUNITIES.type, octets(communities.extended()))
                .withList(Attribute.IPV6_EXTENDED_COMMUNITIES.type, octets(communities.ipv6()))
                .withList(xxcType, octets(communities.extra()));
    }

    /** As {@link #write(PathAttributes, Communities)}, for communities of every kind. */
    public PathAttributes write(PathAttributes attributes, Tags tags) {
        ByteBuffer standard = ByteBuffer.allocate(4 * tags.standard().size());
        tags.standard().forEach(standard::putInt);
        ByteBuffer large = ByteBuffer.allocate(12 * tags.large().size());
        tags.large()
                .forEach(
                        each -> large.putInt(each.global()).putInt(each.first()).putInt(each.second()));
        return write(attributes, tags.communities())
                .withList(Attribute.COMMUNITIES.type, standard.array())
                .withList(Attribute.LARGE_COMMUNITIES.type, large.array());
    }

    private static <C> List<C> read(PathAttributes attributes, int type, Function<ByteBuf, Decoded<List<C>>> codec) {
        byte[] value = attributes.value(type);
        return value == null
                ? List.of()
                : ((Decoded.Value<List<C>>) codec.apply(Unpooled.wrappedBuffer(value))).value();
    }

    private static byte[] octets(List<? extends Community> communities) {
        if (communities.isEmpty()) {
            return new byte[0];
        }
        byte[] value = new byte[communities.size() * communities.get(0).kind().octets()];
        CommunityCodec.encode(communities, Unpooled.wrappedBuffer(value).clear());
        return value;
    }
}
