package io.xrtc.server.query;

import io.xrtc.server.query.Finding.FindingKind;
import io.xrtc.server.text.Shell;
import java.util.List;
import java.util.Map;

/** Finds the senders that stand out in a VPN. The median is the yardstick, so that a leak through two PEs shows too. */
final class RouteLeaks {
    private static final int MIN_ROUTES = 20;
    private static final int TIMES_THE_MEDIAN = 10;

    /** In a large VPN many sites are ten times the usual size, so a sender must also have this part of all routes. */
    private static final int PART_OF_ALL = 4;

    private RouteLeaks() {}

    /** Returns a finding for each such sender, given the routes that each peer sends with the target. */
    static List<Finding> in(String target, Map<String, Long> sent) {
        List<Long> counts = sent.values().stream().sorted().toList();
        if (counts.size() < 2) {
            return List.of();
        }
        // The lower median of all but the largest.
        long usual = counts.get((counts.size() - 2) / 2);
        long all = counts.stream().mapToLong(Long::longValue).sum();
        long threshold = Math.max(Math.max(MIN_ROUTES, TIMES_THE_MEDIAN * usual), all / PART_OF_ALL);
        return sent.entrySet().stream()
                .filter(sender -> sender.getValue() >= threshold)
                .map(sender -> FindingKind.MANY_ROUTES.of(
                        sender.getKey(),
                        target,
                        sender.getKey() + " may leak: it sends " + sender.getValue() + " of the " + all + " routes of "
                                + target + ", where the usual sender has " + usual,
                        "rtc show routes --from " + sender.getKey() + " --community " + Shell.word(target)))
                .toList();
    }
}
