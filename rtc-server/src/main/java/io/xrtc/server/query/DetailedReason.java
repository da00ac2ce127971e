package io.xrtc.server.query;

import io.xrtc.core.Membership;
import java.util.List;

/** A reason, a sentence that spells it out, and the filter entries that match the path, or else come nearest. */
record DetailedReason(Reason reason, String detail, List<Membership> entries, List<Membership> nearest) {

    DetailedReason withNearest(List<Membership> misses) {
        return new DetailedReason(reason, detail, entries, misses);
    }

    DetailedReason withMatching(List<Membership> matching) {
        return new DetailedReason(reason, detail, matching, nearest);
    }

    /** Returns this with another reason, which takes precedence. */
    DetailedReason overruled(Reason first, String sentence) {
        return new DetailedReason(first, sentence, entries, nearest);
    }

    Explanation.PathVerdict toVerdict(PathView path) {
        return new Explanation.PathVerdict(
                path, reason.passes(), reason.toString(), detail, texts(entries), texts(nearest));
    }

    private static List<String> texts(List<Membership> entries) {
        return entries.stream().sorted().map(Membership::toString).toList();
    }
}
