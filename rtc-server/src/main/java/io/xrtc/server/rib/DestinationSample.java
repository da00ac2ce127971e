package io.xrtc.server.rib;

import io.xrtc.server.policy.NlriConditions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A destination that stands for all which neither the decision process nor some policies can tell from it, and is equal
 * to those. For any thread.
 *
 * @param paths the attributes of its paths, in the order of their path IDs
 */
public record DestinationSample(List<AttributeSet> paths, boolean macRoute, NlriSample nlri) {
    static DestinationSample of(LocRib locRib, int best, List<NlriConditions> conditions) {
        List<Integer> rows = new ArrayList<>(1);
        locRib.forEachPath(best, rows::add);
        rows.sort(Comparator.comparing(locRib.paths::pathId, Integer::compareUnsigned));
        return new DestinationSample(
                rows.stream().map(locRib::setOf).toList(),
                locRib.isMacRoute(best),
                NlriSample.of(locRib, best, conditions));
    }

    /** Returns the paths in order of preference, after an edit that may change each or remove it. */
    public List<AttributeSet> ranked(Function<AttributeSet, @Nullable AttributeSet> edit) {
        List<DecisionProcess.Candidate> candidates = new ArrayList<>();
        for (AttributeSet path : paths) {
            AttributeSet edited = edit.apply(path);
            if (edited != null) {
                candidates.add(DecisionProcess.Candidate.of(PathTable.NONE, candidates.size(), edited, macRoute));
            }
        }
        return DecisionProcess.rank(candidates).stream()
                .map(DecisionProcess.Candidate::set)
                .toList();
    }
}
