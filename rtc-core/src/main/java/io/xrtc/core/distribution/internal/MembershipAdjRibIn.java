package io.xrtc.core.distribution.internal;

import io.xrtc.core.Form;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.set.mutable.UnifiedSet;
import org.jspecify.annotations.Nullable;

/**
 * The Adj-RIB-In of one neighbor in the membership families, with its static entries, and which paths are stale.
 *
 * <p>The BoRR and EoRR of a route refresh (RFC 7313) are a few octets, so they must not cost a pass over a large table.
 * Marking paths as stale only starts a new generation. Sweeping reads one form's paths, and only if some are stale:
 * each is then either removed, or was paid for by an announcement in this generation.
 */
final class MembershipAdjRibIn {
    private final FormPaths rtc = new FormPaths();
    private final FormPaths extraRtc = new FormPaths();

    private static final class FormPaths {
        final UnifiedSet<MembershipPath> paths = new UnifiedSet<>();
        int learned;
        int stale;
        int generation;
    }

    /** Returns the stored path with the same NLRI and path ID, or null. */
    @Nullable
    MembershipPath get(MembershipPath like) {
        return of(like).paths.get(like);
    }

    /** Stores a path unless its key is present, clears the stale mark, and returns the stored instance. */
    MembershipPath put(MembershipPath fresh) {
        FormPaths form = of(fresh);
        int before = form.paths.size();
        MembershipPath kept = form.paths.put(fresh);
        if (form.paths.size() > before) {
            form.learned += kept.isStatic() ? 0 : 1;
        } else if (isStale(kept)) {
            form.stale--;
        }
        kept.generation = form.generation;
        return kept;
    }

    void remove(MembershipPath kept) {
        FormPaths form = of(kept);
        form.paths.remove(kept);
        form.learned -= kept.isStatic() ? 0 : 1;
        form.stale -= isStale(kept) ? 1 : 0;
    }

    /** Returns the number of paths that the neighbor announced, which leaves out static entries. */
    int learned() {
        return rtc.learned + extraRtc.learned;
    }

    /** Returns all paths in a new list. */
    List<MembershipPath> all() {
        List<MembershipPath> all = new ArrayList<>(rtc.paths);
        all.addAll(extraRtc.paths);
        return all;
    }

    boolean isStale(MembershipPath kept) {
        return !kept.isStatic() && kept.generation != of(kept).generation;
    }

    void markStale(Form marked) {
        FormPaths form = of(marked);
        form.generation++;
        form.stale = form.learned;
    }

    /** Returns the stale paths of a form in a new list. */
    List<MembershipPath> stale(Form swept) {
        FormPaths form = of(swept);
        if (form.stale == 0) {
            return List.of();
        }
        // A set that was once large is as slow to read as it was then.
        form.paths.trimToSize();
        return form.paths.stream().filter(this::isStale).toList();
    }

    private FormPaths of(MembershipPath path) {
        return of(path.membership.form());
    }

    private FormPaths of(Form form) {
        return form == Form.RTC ? rtc : extraRtc;
    }
}
