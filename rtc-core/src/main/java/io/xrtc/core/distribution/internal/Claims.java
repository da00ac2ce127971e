package io.xrtc.core.distribution.internal;

import io.xrtc.core.Form;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.set.mutable.UnifiedSet;
import org.jspecify.annotations.Nullable;

/**
 * One neighbor's claims, and which of them are stale.
 *
 * <p>The markers of a route refresh are a few octets, so they must not cost a pass over a large table. Marking only
 * starts a new round. Sweeping reads one form's claims, and only if some are stale: each then either goes, or was paid
 * for by an announcement in this round.
 */
final class Claims {
    private final OfForm rtc = new OfForm();
    private final OfForm extraRtc = new OfForm();

    private static final class OfForm {
        final UnifiedSet<Claim> claims = new UnifiedSet<>();
        int learned;
        int stale;
        int round;
    }

    /** Returns the claim with that membership and path ID, or null. */
    @Nullable
    Claim get(Claim like) {
        return of(like).claims.get(like);
    }

    /** Returns the claim that is kept, which is the older if there was one. It is not stale. */
    Claim put(Claim fresh) {
        OfForm form = of(fresh);
        int before = form.claims.size();
        Claim kept = form.claims.put(fresh);
        if (form.claims.size() > before) {
            form.learned += kept.isStatic() ? 0 : 1;
        } else if (isStale(kept)) {
            form.stale--;
        }
        kept.round = form.round;
        return kept;
    }

    void remove(Claim kept) {
        OfForm form = of(kept);
        form.claims.remove(kept);
        form.learned -= kept.isStatic() ? 0 : 1;
        form.stale -= isStale(kept) ? 1 : 0;
    }

    /** Returns the number of those that are not static. */
    int learned() {
        return rtc.learned + extraRtc.learned;
    }

    /** Returns them in a new list. */
    List<Claim> all() {
        List<Claim> all = new ArrayList<>(rtc.claims);
        all.addAll(extraRtc.claims);
        return all;
    }

    boolean isStale(Claim kept) {
        return !kept.isStatic() && kept.round != of(kept).round;
    }

    void markStale(Form marked) {
        OfForm form = of(marked);
        form.round++;
        form.stale = form.learned;
    }

    /** Returns the stale ones in a new list. */
    List<Claim> stale(Form swept) {
        OfForm form = of(swept);
        if (form.stale == 0) {
            return List.of();
        }
        // A set that was once large is as slow to read as it was then.
        form.claims.trimToSize();
        return form.claims.stream().filter(this::isStale).toList();
    }

    private OfForm of(Claim claim) {
        return of(claim.membership.form());
    }

    private OfForm of(Form form) {
        return form == Form.RTC ? rtc : extraRtc;
    }
}
