package io.xrtc.server.policy;

import io.xrtc.bgp.wire.Attribute;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Relation;
import java.nio.ByteBuffer;
import java.util.OptionalLong;

/** The LOCAL_PREF and MULTI_EXIT_DISC that policy gives a path, where it gives one. */
public record PathMetrics(OptionalLong localPref, OptionalLong med) {
    public static final PathMetrics UNCHANGED = new PathMetrics(OptionalLong.empty(), OptionalLong.empty());

    /** Returns those that such a neighbor may be sent (RFC 4271 5.1.5). */
    public PathMetrics toward(Relation neighbor) {
        return neighbor.isExternal() ? new PathMetrics(OptionalLong.empty(), med) : this;
    }

    public PathAttributes writeTo(PathAttributes attributes) {
        PathAttributes preferred = with(attributes, PathAttributes.TRANSITIVE, Attribute.LOCAL_PREF, localPref);
        return with(preferred, PathAttributes.OPTIONAL, Attribute.MULTI_EXIT_DISC, med);
    }

    PathMetrics overriddenBy(PathMetrics later) {
        return new PathMetrics(
                later.localPref.isPresent() ? later.localPref : localPref, later.med.isPresent() ? later.med : med);
    }

    private static PathAttributes with(PathAttributes attributes, int flags, Attribute attribute, OptionalLong value) {
        if (value.isEmpty()) {
            return attributes;
        }
        ByteBuffer octets = ByteBuffer.allocate(Integer.BYTES).putInt((int) value.getAsLong());
        return attributes.with(flags, attribute.type, octets.array());
    }
}
