package io.xrtc.server.policy;

import io.xrtc.bgp.CommunityCodec;
import io.xrtc.bgp.Decoded;
import io.xrtc.bgp.wire.Attribute;
import io.xrtc.core.community.Communities;
import io.xrtc.core.path.PathAttributes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Reads the communities out of checked attributes, and writes them back.
 *
 * @param xxcType the type of the XXC attribute
 */
public record CommunityAttributes(int xxcType) {
    /** Returns the communities of 8, 20 and 24 octets, without duplicates. */
    public Communities read(PathAttributes attributes) {
        return ((Decoded.Value<Communities>) CommunityCodec.read(attributes, xxcType)).value();
    }

    /** Tells whether two paths carry those communities in the same octets. */
    public boolean areSame(PathAttributes a, PathAttributes b) {
        return haveSame(a, b, CommunityCodec.EXTENDED_COMMUNITIES)
                && haveSame(a, b, CommunityCodec.IPV6_EXTENDED_COMMUNITIES)
                && haveSame(a, b, xxcType);
    }

    private static boolean haveSame(PathAttributes a, PathAttributes b, int type) {
        return Arrays.equals(a.value(type), b.value(type));
    }

    /** Returns those communities together with the attributes' standard and large ones. */
    public RouteCommunities readAll(PathAttributes attributes, Communities communities) {
        List<LargeCommunity> large = new ArrayList<>();
        byte[] value = attributes.value(Attribute.LARGE_COMMUNITIES.type);
        for (ByteBuffer in = ByteBuffer.wrap(value == null ? new byte[0] : value); in.hasRemaining(); ) {
            large.add(new LargeCommunity(in.getInt(), in.getInt(), in.getInt()));
        }
        return new RouteCommunities(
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
        return CommunityCodec.write(attributes, xxcType, communities);
    }

    /** As {@link #write(PathAttributes, Communities)}, for communities of every kind. */
    public PathAttributes write(PathAttributes attributes, RouteCommunities all) {
        ByteBuffer standard = ByteBuffer.allocate(4 * all.standard().size());
        all.standard().forEach(standard::putInt);
        ByteBuffer large = ByteBuffer.allocate(12 * all.large().size());
        all.large()
                .forEach(
                        each -> large.putInt(each.global()).putInt(each.first()).putInt(each.second()));
        return write(attributes, all.extended())
                .withList(Attribute.COMMUNITIES.type, standard.array())
                .withList(Attribute.LARGE_COMMUNITIES.type, large.array());
    }
}
