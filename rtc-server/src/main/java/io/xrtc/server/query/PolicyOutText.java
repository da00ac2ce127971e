package io.xrtc.server.query;

import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.policy.PathMetrics;
import io.xrtc.server.policy.RoutePolicy.Result;
import io.xrtc.server.rib.RoutePath;
import io.xrtc.server.rib.UpdateGroup;
import java.util.StringJoiner;

/** What a neighbor's {@code policy-out} makes of a path, as the end of a sentence; empty where there is nothing to say. */
final class PolicyOutText {
    private PolicyOutText() {}

    static String rejectingRule(RoutePath path, UpdateGroup to) {
        return result(path, to) instanceof Result.RejectedRoute reject ? ", by " + reject.rule() : "";
    }

    static String metrics(RoutePath path, UpdateGroup to) {
        var text = new StringJoiner(" and ", "; policy-out sets ", "").setEmptyValue("");
        if (result(path, to) instanceof Result.AcceptedRoute accept) {
            PathMetrics metrics = accept.metrics().toward(to.relation());
            metrics.localPref().ifPresent(value -> text.add("its local preference to " + value));
            metrics.med().ifPresent(value -> text.add("its MED to " + value));
        }
        return text.toString();
    }

    private static Result result(RoutePath path, UpdateGroup to) {
        PathAttributes attributes = path.set().attributes();
        return to.policy()
                .forNlri(path.family(), path.nlri(), 0)
                .apply(
                        path.family(),
                        attributes,
                        to.communities().readAll(attributes, path.set().route().communities()));
    }
}
