package io.xrtc.server.routing;

import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.wire.RouteRefresh;
import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import io.xrtc.core.Route;
import io.xrtc.core.path.PathAttributes;
import java.util.List;

/** What a neighbor has said, as the inbound rules leave it. */
sealed interface Input {
    /** Routes, with what a filter sees of them. */
    record Routes(NlriList nlri, PathAttributes attributes, Route route) implements Input {}

    /** Routes that the neighbor withdrew, or that replace its earlier ones with something we cannot use. */
    record NoRoutes(NlriList nlri) implements Input {}

    /** Routes that a loop check drops. They too replace the earlier ones. */
    record Looped(NlriList nlri, Loop loop) implements Input {}

    record Memberships(List<MembershipCodec.Entry> entries, PathAttributes attributes) implements Input {}

    record NoMemberships(List<MembershipCodec.Entry> entries) implements Input {}

    record EndOfRib(Family family) implements Input {}

    record Refresh(RouteRefresh message) implements Input {}
}
