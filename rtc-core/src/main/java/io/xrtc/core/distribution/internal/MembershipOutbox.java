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
 * What one neighbor has been told, and which memberships may differ from that. A membership waits once however often it
 * changes, and is compared with what was sent only when the host can send: so only real changes leave.
 */
final class MembershipOutbox {
    /**
     * Withdrawals and End-of-RIB wait for all announcements. But another neighbor may never stop causing those, so no
     * more than about this many withdrawals gather, and no more than this many later changes overtake a marker.
     */
    private static final int PATIENCE = 16_384;

    private SessionTerms terms;
    private final Function<Membership, List<Trail>> candidates;
    private final Runnable onNews;

    /** The paths that the neighbor holds. A path's ID is its place plus one; null is a free ID. */
    private final Map<Membership, List<@Nullable Trail>> sent = new HashMap<>();

    /** What must be withdrawn before anything is announced. */
    private final Set<Membership> leavingFirst = new LinkedHashSet<>();

    private final Set<Membership> changed = new LinkedHashSet<>();
    private final Set<Membership> leaving = new LinkedHashSet<>();
    private final Set<Membership> afterLeaving = new LinkedHashSet<>();
    private final Set<Membership> repeated = new HashSet<>();
    private final Set<Form> incomplete = EnumSet.noneOf(Form.class);

    /** How many changes may still be sent before the markers. */
    private int beforeMarkers;

    // So many withdrawals are overdue. They still follow the changes that waited with them, which may replace them.
    private int overdue;
    private int beforeOverdue;

    MembershipOutbox(SessionTerms terms, Function<Membership, List<Trail>> candidates, Runnable onNews) {
        this.terms = terms;
        this.candidates = candidates;
        this.onNews = onNews;
    }

    void amend(SessionTerms next) {
        terms = next;
        leavingFirst.clear();
        sent.keySet().forEach(this::changed);
        if (next.advertisesTargets()) {
            // GoBGP 3.10 crashes on any membership that comes while it holds the default.
            next.forms().stream()
                    .map(Membership::defaultOf)
                    .filter(sent::containsKey)
                    .forEach(leavingFirst::add);
            changed.removeAll(leavingFirst);
        }
    }

    void changed(Membership membership) {
        if (changed.add(membership) && changed.size() == 1) {
            onNews.run();
        }
    }

    /** Notes that a membership has no candidates left. If it was never sent, nothing of it is kept. */
    void gone(Membership membership) {
        if (sent.containsKey(membership)) {
            changed(membership);
        } else {
            changed.remove(membership);
            repeated.remove(membership);
        }
    }

    /** Sends a membership only once all others of its form, which must have no candidates left, are withdrawn. */
    void replaceAllBy(Membership membership) {
        sent.keySet().stream()
                .filter(told -> told.form() == membership.form())
                .sorted()
                .forEach(leaving::add);
        changed.remove(membership);
        afterLeaving.add(membership);
        onNews.run();
    }

    void repeat(Form form) {
        if (terms.forms().contains(form)) {
            sent.keySet().stream().filter(told -> told.form() == form).sorted().forEach(told -> {
                repeated.add(told);
                changed.add(told);
            });
            incomplete.add(form);
            beforeMarkers = changed.size() + PATIENCE;
            onNews.run();
        }
    }

    void restart() {
        terms.forms().forEach(this::repeat);
        sent.clear();
    }

    List<Membership> told() {
        return List.copyOf(sent.keySet());
    }

    /** A sink may throw, so nothing counts as sent, or stops waiting, until its call has returned. */
    boolean drain(int limit, MembershipSink sink) {
        for (int left = limit; left > 0 && hasNews(); left--) {
            sendNext(sink);
        }
        if ((changed.isEmpty() || beforeMarkers == 0) && afterLeaving.isEmpty()) {
            for (int left = incomplete.size(); left > 0; left--) {
                takeFirst(incomplete, sink::complete);
            }
        }
        return hasNews();
    }

    private void sendNext(MembershipSink sink) {
        if (!leavingFirst.isEmpty()) {
            takeFirst(leavingFirst, membership -> withdraw(membership, sink));
            return;
        }
        if (overdue == 0 && leaving.size() >= PATIENCE) {
            overdue = leaving.size();
            beforeOverdue = changed.size();
        }
        if (!leaving.isEmpty() && (changed.isEmpty() || (overdue > 0 && beforeOverdue == 0))) {
            takeFirst(leaving, membership -> withdraw(membership, sink));
            overdue = Math.max(0, overdue - 1);
        } else {
            takeFirst(changed.isEmpty() ? afterLeaving : changed, membership -> announce(membership, sink));
            beforeOverdue = Math.max(0, beforeOverdue - 1);
            beforeMarkers = Math.max(0, beforeMarkers - 1);
        }
    }

    private boolean hasNews() {
        return !(leavingFirst.isEmpty() && changed.isEmpty() && leaving.isEmpty() && afterLeaving.isEmpty());
    }

    /** Sends the chosen paths that the neighbor lacks, each under the ID of one that it no longer needs if it can. */
    private void announce(Membership membership, MembershipSink sink) {
        boolean again = repeated.contains(membership);
        List<@Nullable Trail> held = new ArrayList<>(sent.getOrDefault(membership, List.of()));
        List<Trail> chosen = choose(membership, held);
        Deque<Trail> fresh = new ArrayDeque<>(chosen);
        fresh.removeAll(held);
        for (int i = 0; i < held.size() || !fresh.isEmpty(); i++) {
            if (i == held.size()) {
                held.add(null);
            }
            Trail path = held.get(i);
            boolean stays = path != null && chosen.contains(path);
            if (!stays && !fresh.isEmpty()) {
                sink.announce(membership, i + 1, fresh.getFirst().attributes());
                held.set(i, fresh.removeFirst());
                sent.put(membership, held);
            } else if (path != null && !stays) {
                leaving.add(membership);
            } else if (path != null && again) {
                sink.announce(membership, i + 1, path.attributes());
            }
        }
        repeated.remove(membership);
    }

    private void withdraw(Membership membership, MembershipSink sink) {
        if (changed.contains(membership)) {
            // It has changed again, and is decided in its turn.
            return;
        }
        List<@Nullable Trail> held = sent.getOrDefault(membership, List.of());
        List<Trail> chosen = choose(membership, held);
        for (int i = 0; i < held.size(); i++) {
            Trail path = held.get(i);
            if (path != null && !chosen.contains(path)) {
                sink.withdraw(membership, i + 1);
                held.set(i, null);
            }
        }
        if (chosen.isEmpty()) {
            sent.remove(membership);
        }
    }

    private List<Trail> choose(Membership membership, List<@Nullable Trail> held) {
        List<Trail> paths = candidates.apply(membership);
        // Among equals, what was sent stays.
        paths.sort(Trail.BEST_FIRST.thenComparing(Comparator.comparing(path -> !held.contains(path))));
        var choice = new PathChoice(terms.sendsPathIds(membership.form()));
        paths.forEach(choice::offer);
        return choice.chosen();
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
}
