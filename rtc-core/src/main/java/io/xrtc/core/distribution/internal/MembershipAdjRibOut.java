package io.xrtc.core.distribution.internal;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.distribution.MembershipSink;
import io.xrtc.core.distribution.SessionTerms;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The Adj-RIB-Out of one neighbor in the membership families, and the NLRIs that may have to be updated. An NLRI is
 * queued once however often it changes, and is compared with what was advertised only when the host can send: so only
 * real changes are sent.
 */
final class MembershipAdjRibOut {
    /**
     * Withdrawals and End-of-RIB are sent after all announcements. But another neighbor may cause announcements without
     * end, so only about this many withdrawals are deferred, and only this many later changes overtake an End-of-RIB.
     */
    private static final int MAX_DEFERRED = 16_384;

    private static final int BYTES_PER_SENT = 100;
    private static final int BYTES_PER_QUEUED = 50;

    private SessionTerms terms;
    private final Function<Membership, List<MembershipAttributes>> candidates;
    private final Runnable onPending;

    /** The paths advertised to the neighbor. A path's ID is its index plus one; null is a free ID. */
    private final Map<Membership, List<@Nullable MembershipAttributes>> sent = new HashMap<>();

    /** What must be withdrawn before anything is announced. */
    private final Set<Membership> withdrawFirst = new LinkedHashSet<>();

    private final Set<Membership> changed = new LinkedHashSet<>();
    private final Set<Membership> toWithdraw = new LinkedHashSet<>();
    private final Set<Membership> announceLast = new LinkedHashSet<>();
    private final Set<Membership> toRefresh = new HashSet<>();
    private final Set<Form> endOfRibPending = EnumSet.noneOf(Form.class);

    /** How many changes may still be sent before End-of-RIB, or the end of a route refresh. */
    private int changesBeforeEndOfRib;

    // Overdue withdrawals still follow the changes that were queued with them, which may replace them.
    private int overdueWithdrawals;
    private int changesBeforeOverdue;

    /** Set by each change that goes by {@link #sent}. If a sink causes one, that map lacks the path in the sink's hands. */
    private boolean sentWasConsulted;

    MembershipAdjRibOut(
            SessionTerms terms, Function<Membership, List<MembershipAttributes>> candidates, Runnable onPending) {
        this.terms = terms;
        this.candidates = candidates;
        this.onPending = onPending;
    }

    void amend(SessionTerms next) {
        terms = next;
        sentWasConsulted = true;
        withdrawFirst.clear();
        sent.keySet().forEach(this::changed);
        if (next.advertisesTargets()) {
            // GoBGP 3.10 crashes on any membership that comes while it holds the default.
            next.forms().stream()
                    .map(Membership::defaultOf)
                    .filter(sent::containsKey)
                    .forEach(withdrawFirst::add);
            changed.removeAll(withdrawFirst);
        }
    }

    void changed(Membership membership) {
        if (changed.add(membership) && changed.size() == 1) {
            onPending.run();
        }
    }

    /** Notes that a membership has no path left. If it was never advertised, it is forgotten at once. */
    void gone(Membership membership) {
        sentWasConsulted = true;
        if (sent.containsKey(membership)) {
            changed(membership);
        } else {
            changed.remove(membership);
            toRefresh.remove(membership);
        }
    }

    /** Announces a membership after withdrawing all others of its form, which must have no path left. */
    void replaceAllBy(Membership membership) {
        sentWasConsulted = true;
        sent.keySet().stream()
                .filter(each -> each.form() == membership.form())
                .sorted()
                .forEach(toWithdraw::add);
        changed.remove(membership);
        announceLast.add(membership);
        onPending.run();
    }

    void refresh(Form form) {
        if (terms.forms().contains(form)) {
            sent.keySet().stream().filter(each -> each.form() == form).sorted().forEach(each -> {
                toRefresh.add(each);
                changed.add(each);
            });
            endOfRibPending.add(form);
            changesBeforeEndOfRib = changed.size() + MAX_DEFERRED;
            onPending.run();
        }
    }

    void restart() {
        terms.forms().forEach(this::refresh);
        sent.clear();
    }

    void replay(MembershipSink sink) {
        sent.forEach((membership, paths) -> {
            for (int i = 0; i < paths.size(); i++) {
                MembershipAttributes attributes = paths.get(i);
                if (attributes != null) {
                    sink.announce(membership, i + 1, attributes.raw());
                }
            }
        });
    }

    long bytes() {
        long queued = (long) changed.size() + toWithdraw.size() + toRefresh.size();
        return (long) BYTES_PER_SENT * sent.size() + BYTES_PER_QUEUED * queued;
    }

    List<Membership> advertised() {
        return List.copyOf(sent.keySet());
    }

    /** A sink may throw, so nothing counts as sent, or stops waiting, until its call has returned. */
    boolean drain(int limit, MembershipSink sink) {
        for (int left = limit; left > 0 && hasPending(); left--) {
            sendNext(sink);
        }
        if ((changed.isEmpty() || changesBeforeEndOfRib == 0) && announceLast.isEmpty()) {
            for (int left = endOfRibPending.size(); left > 0; left--) {
                takeFirst(endOfRibPending, sink::complete);
            }
        }
        return hasPending();
    }

    private void sendNext(MembershipSink sink) {
        if (!withdrawFirst.isEmpty()) {
            takeFirst(withdrawFirst, membership -> withdraw(membership, sink));
            return;
        }
        if (overdueWithdrawals == 0 && toWithdraw.size() >= MAX_DEFERRED) {
            overdueWithdrawals = toWithdraw.size();
            changesBeforeOverdue = changed.size();
        }
        if (!toWithdraw.isEmpty() && (changed.isEmpty() || (overdueWithdrawals > 0 && changesBeforeOverdue == 0))) {
            takeFirst(toWithdraw, membership -> withdraw(membership, sink));
            overdueWithdrawals = Math.max(0, overdueWithdrawals - 1);
        } else {
            takeFirst(changed.isEmpty() ? announceLast : changed, membership -> announce(membership, sink));
            changesBeforeOverdue = Math.max(0, changesBeforeOverdue - 1);
            changesBeforeEndOfRib = Math.max(0, changesBeforeEndOfRib - 1);
        }
    }

    private boolean hasPending() {
        return !(withdrawFirst.isEmpty() && changed.isEmpty() && toWithdraw.isEmpty() && announceLast.isEmpty());
    }

    /**
     * Announces the selected paths that the neighbor lacks, reusing the path IDs of paths that are no longer selected.
     */
    private void announce(Membership membership, MembershipSink sink) {
        sentWasConsulted = false;
        boolean refresh = toRefresh.contains(membership);
        List<@Nullable MembershipAttributes> advertised = new ArrayList<>(sent.getOrDefault(membership, List.of()));
        List<MembershipAttributes> selected = select(membership, advertised);
        Deque<MembershipAttributes> fresh = new ArrayDeque<>(selected);
        fresh.removeAll(advertised);
        for (int i = 0; i < advertised.size() || !fresh.isEmpty(); i++) {
            if (i == advertised.size()) {
                advertised.add(null);
            }
            MembershipAttributes attributes = advertised.get(i);
            boolean stays = attributes != null && selected.contains(attributes);
            if (!stays && !fresh.isEmpty()) {
                sink.announce(membership, i + 1, fresh.getFirst().raw());
                advertised.set(i, fresh.removeFirst());
                sent.put(membership, advertised);
            } else if (attributes != null && !stays) {
                toWithdraw.add(membership);
            } else if (attributes != null && refresh) {
                sink.announce(membership, i + 1, attributes.raw());
            }
        }
        toRefresh.remove(membership);
        if (sentWasConsulted) {
            changed.add(membership);
        }
    }

    private void withdraw(Membership membership, MembershipSink sink) {
        if (changed.contains(membership)) {
            // It has changed again, and is handled when it comes up in that queue.
            return;
        }
        List<@Nullable MembershipAttributes> advertised = sent.getOrDefault(membership, List.of());
        List<MembershipAttributes> selected = select(membership, advertised);
        for (int i = 0; i < advertised.size(); i++) {
            MembershipAttributes attributes = advertised.get(i);
            if (attributes != null && !selected.contains(attributes)) {
                sink.withdraw(membership, i + 1);
                advertised.set(i, null);
            }
        }
        if (selected.isEmpty()) {
            sent.remove(membership);
        }
    }

    private List<MembershipAttributes> select(Membership membership, List<@Nullable MembershipAttributes> advertised) {
        List<MembershipAttributes> paths = candidates.apply(membership);
        // Among equals, what was sent stays.
        paths.sort(MembershipAttributes.BEST_FIRST.thenComparing(
                Comparator.comparing(attributes -> !advertised.contains(attributes))));
        var selection = new PathsToSend(terms.sendsPathIds(membership.form()));
        paths.forEach(selection::offer);
        return selection.selected();
    }

    private static <T> void takeFirst(Set<T> queue, Consumer<T> send) {
        T first = queue.iterator().next();
        queue.remove(first);
        boolean done = false;
        try {
            send.accept(first);
            done = true;
        } finally {
            if (!done) {
                queue.add(first);
            }
        }
    }

    /**
     * Selects the paths of one NLRI that are worth advertising. They are offered best first.
     *
     * <p>Without ADD-PATH that is the best path. With it, advertising all would cost a path for every PE and every way to
     * it, and attract no further route. A path is selected if it can reach an AS or cluster that would drop the better ones
     * as a loop. One more is added from another originator, for a speaker that could reflect the first only to its own
     * originator.
     */
    static final class PathsToSend {
        /** Far above what tiers and parallel borders need; it bounds what a neighbor can make us send. */
        private static final int MAX_PATHS = 16;

        private final List<MembershipAttributes> selected = new ArrayList<>(1);
        private final int most;

        PathsToSend(boolean addPath) {
            most = addPath ? MAX_PATHS : 1;
        }

        boolean isFull() {
            return selected.size() == most;
        }

        void offer(MembershipAttributes path) {
            int asGood = 0;
            for (MembershipAttributes better : selected) {
                if (better.reachesAsFarAs(path)) {
                    asGood += better.hasOriginatorOf(path) ? 2 : 1;
                }
            }
            if (asGood < 2 && !isFull()) {
                selected.add(path);
            }
        }

        List<MembershipAttributes> selected() {
            return List.copyOf(selected);
        }
    }
}
