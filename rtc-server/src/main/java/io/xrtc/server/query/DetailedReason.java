package io.xrtc.server.query;

import io.xrtc.core.Membership;
import java.util.List;

/** A reason, a sentence that spells it out, and the entries that ask for the path or else come nearest to that. */
record DetailedReason(Reason reason, String detail, List<Membership> entries, List<Membership> nearest) {
    DetailedReason(Reason reason, String detail) {
        this(reason, detail, List.of(), List.of());
    }

    static DetailedReason miss(Reason reason, String detail, List<Membership> nearest) {
        return new DetailedReason(reason, detail, List.of(), nearest);
    }

    DetailedReason askedBy(List<Membership> asking) {
        return new DetailedReason(reason, detail, asking, nearest);
    }

    /** Returns the finding with another reason, which comes before this one. */
    DetailedReason overruled(Reason first, String sentence) {
        return new DetailedReason(first, sentence, entries, nearest);
    }

    Explanation.Verdict about(PathView path) {
        return new Explanation.Verdict(
                path, reason.passes(), reason.toString(), detail, texts(entries), texts(nearest));
    }

    private static List<String> texts(List<Membership> entries) {
        return entries.stream().sorted().map(Membership::toString).toList();
    }
}
