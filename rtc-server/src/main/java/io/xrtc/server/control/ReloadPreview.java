package io.xrtc.server.control;

import io.xrtc.server.query.RouteDelta;
import java.util.List;

/**
 * What a reload would do.
 *
 * @param uncounted the peers that may then send us other routes or memberships, which {@code moves} cannot count
 */
public record ReloadPreview(ReloadPlan plan, List<RouteDelta> moves, List<String> uncounted) {}
