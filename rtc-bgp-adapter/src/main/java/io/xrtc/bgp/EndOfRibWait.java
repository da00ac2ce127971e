package io.xrtc.bgp;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.distribution.SessionTerms;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which families of one session wait for the End-of-RIB of the neighbor's memberships (RFC 4684 section 6). A family
 * waits for each negotiated form that constrains it, then for those memberships to be published, and is then complete.
 */
final class EndOfRibWait {
    private final Set<Form> awaited = EnumSet.noneOf(Form.class);
    private final Deque<Family> waiting = new ArrayDeque<>();
    private final Deque<Family> released = new ArrayDeque<>();
    private final Deque<Family> published = new ArrayDeque<>();

    /** Whether a wait has ended since the last publication. A session may have no family of routes. */
    private boolean unpublished;

    EndOfRibWait(SessionTerms terms) {
        awaited.addAll(terms.forms());
        terms.families().stream()
                .sorted(Comparator.comparingInt(Family::afi).thenComparingInt(Family::safi))
                .forEach(waiting::add);
    }

    /** Notes the End-of-RIB of a form. Returns true if it was awaited. */
    boolean arrived(Form form) {
        return awaited.remove(form);
    }

    void abandon() {
        awaited.clear();
    }

    boolean awaitsAny() {
        return !awaited.isEmpty();
    }

    /** Ends the wait of each family that no awaited form constrains, and returns those. */
    Set<Family> release(SessionTerms terms) {
        List<Family> unblocked =
                waiting.stream().filter(family -> !waits(family, terms)).toList();
        waiting.removeAll(unblocked);
        released.addAll(unblocked);
        unpublished |= !unblocked.isEmpty() || !awaitsAny();
        return Set.copyOf(unblocked);
    }

    void notePublished() {
        published.addAll(released);
        released.clear();
        unpublished = false;
    }

    /** Returns the next family whose wait ended before the last publication, or null. */
    @Nullable
    Family takePublished() {
        return published.poll();
    }

    boolean isAllTaken() {
        return !unpublished && published.isEmpty();
    }

    private boolean waits(Family family, SessionTerms terms) {
        return family.isVpn()
                ? awaitsAny()
                : awaited.contains(Form.EXTRA_RTC) && terms.profile().constrains(family);
    }
}
