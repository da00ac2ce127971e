package io.xrtc.server.decode;

import io.xrtc.core.community.Community;
import java.util.HexFormat;

/**
 * A community as the commands show it.
 *
 * @param text its printed form
 * @param name the name of its type
 * @param hex its octets
 */
public record NamedCommunity(String text, String name, String hex) {
    public static NamedCommunity of(Community community) {
        return new NamedCommunity(
                community.toString(), community.typeName(), HexFormat.of().formatHex(community.toBytes()));
    }

    @Override
    public String toString() {
        return text + "  (" + name + ")";
    }
}
