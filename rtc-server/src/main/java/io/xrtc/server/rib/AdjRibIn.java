package io.xrtc.server.rib;

import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.RtcSession;
import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Route;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One neighbor's Adj-RIB-In (RFC 4271 3.2), after its inbound policy. The paths themselves are stored in the
 * {@link LocRib}, and its memberships in the RTC module; this class knows which are the neighbor's, and which are stale.
 *
 * <p>Graceful restart (RFC 4724) and enhanced route refresh (RFC 7313) work alike, for routes and memberships: all of a
 * family goes stale, what is sent again is fresh, and a marker or a timer removes the rest. Under long-lived
 * graceful restart (RFC 9494) stale routes outlast the restart time, and then get LLGR_STALE.
 */
public final class AdjRibIn {
    private final Rib rib;
    private final CodePoints codePoints;
    private final Supplier<RtcSession<?, ?>> rtcSession;
    private final Map<Family, Generation> fresh = new HashMap<>();
    private final Map<Family, Stale> stale = new HashMap<>();
    private boolean honoursLlgrStale;

    /**
     * The paths that were received in one family since the session or its latest refresh began. A path replaces the
     * neighbor's earlier one in whichever generation, so what is left in an older generation is stale.
     */
    static final class Generation {
        final LocRib locRib;
        final Peering peering;

        /** Whether RFC 7611 applies to these paths. */
        final boolean acceptOwn;

        /** Whether LLGR_STALE has its meaning on these paths, as it has where we offer RFC 9494 to their sender. */
        boolean honoursLlgrStale;

        boolean stale;
        final RowSet rows = new RowSet();
        int paths;
        int sets;

        /** By this its attribute sets refer to it, while it has any. */
        int number;

        /** What its attribute sets and their route groups take. */
        long setBytes;

        private Generation(LocRib locRib, Peering peering, boolean acceptOwn) {
            this.locRib = locRib;
            this.peering = peering;
            this.acceptOwn = acceptOwn && locRib.family.isVpn();
        }

        private long bytes() {
            return setBytes + (long) paths * locRib.bytesPerPath();
        }

        /** Withdraws about so many paths, and returns how many it did. */
        int purge(int limit) {
            int removed = 0;
            for (int word = rows.next(0); word >= 0 && removed < limit; word = rows.next(word + 1)) {
                for (long bits = rows.word(word); bits != 0; bits &= bits - 1, removed++) {
                    locRib.withdraw(RowSet.firstRow(word, bits));
                }
            }
            locRib.commit();
            return removed;
        }
    }

    /** What is stale in one family, the timer that removes it, and how often it has been marked. */
    private static final class Stale {
        final List<Generation> generations = new ArrayList<>();
        TimerQueue.Timer timer;
        int markings;

        /** Whether the neighbor has been back since the first marking. */
        boolean resumed;

        boolean longLived;

        Stale(TimerQueue.Timer timer) {
            this.timer = timer;
        }
    }

    public AdjRibIn(Rib rib, CodePoints codePoints, Supplier<RtcSession<?, ?>> rtcSession) {
        this.rib = rib;
        this.codePoints = codePoints;
        this.rtcSession = rtcSession;
    }

    /** Sets whether LLGR_STALE has its meaning on the paths of the session that begins. */
    public void honourLlgrStale(boolean honour) {
        honoursLlgrStale = honour;
    }

    /**
     * Stores routes that share their attributes. Each replaces the neighbor's earlier path to its destination.
     *
     * @param filterKey their family, origin AS and communities, which are all that a filter reads
     */
    public void announce(Peering from, boolean acceptOwn, NlriList nlri, PathAttributes attributes, Route filterKey) {
        Generation generation = fresh.get(nlri.family());
        if (generation == null) {
            generation = new Generation(rib.locRib(nlri.family()), from, acceptOwn);
            generation.honoursLlgrStale = honoursLlgrStale;
            fresh.put(nlri.family(), generation);
        }
        generation.locRib.announce(generation, nlri, attributes, filterKey);
    }

    public void withdraw(Peering from, NlriList nlri) {
        rib.locRib(nlri.family()).withdraw(from.address(), nlri);
    }

    /** Marks all of a family as stale. A timer that runs already is not put off, or stale paths could pile up. */
    public void markStale(Family family, Duration keep) {
        membershipForm(family).ifPresent(rtcSession.get()::markStale);
        Stale marked = stale.computeIfAbsent(family, first -> new Stale(dropAfter(keep, family)));
        marked.markings++;
        marked.generations.removeIf(earlier -> earlier.paths == 0);
        Generation latest = fresh.remove(family);
        if (latest != null) {
            latest.stale = true;
            marked.generations.add(latest);
        }
    }

    /**
     * Marks all of a family as stale, as its session is lost. A refresh that had not ended says nothing of the paths that
     * it had yet to repeat, so they are kept as long as the others.
     *
     * @param keepEarlier whether what is still stale from the restart before stays, until its own deadline
     */
    public void markLost(Family family, Duration keep, boolean keepEarlier) {
        Stale marked = stale.get(family);
        if (marked != null && !marked.longLived) {
            if (!marked.resumed) {
                setDeadline(marked, family, keep);
            } else if (!keepEarlier) {
                dropStale(family);
            }
        }
        markStale(family, keep);
    }

    /** Returns how often a family has been marked since its stale paths were last dropped. */
    public int timesMarked(Family family) {
        Stale marked = stale.get(family);
        return marked == null ? 0 : marked.markings;
    }

    /**
     * Gives what is stale in a family a new deadline, as the neighbor is back. That is done once, so that a neighbor
     * which never reaches its End-of-RIB cannot put it off (RFC 8538 4.1). A long-lived stale time runs on.
     */
    public void keepStale(Family family, Duration keep) {
        Stale marked = stale.get(family);
        if (marked != null && !marked.resumed && !marked.longLived) {
            marked.resumed = true;
            setDeadline(marked, family, keep);
        }
    }

    /** Makes what is stale in a family long-lived, over the next rounds. A stale time that runs is not put off. */
    public void keepLongLived(Family family, Duration keep) {
        Stale marked = stale.get(family);
        if (marked == null) {
            return;
        }
        if (!marked.longLived) {
            marked.longLived = true;
            setDeadline(marked, family, keep);
        }
        marked.generations.forEach(rib.staleMarker()::add);
    }

    /** Tells whether a long-lived stale time runs for a family. */
    public boolean isLongLived(Family family) {
        Stale marked = stale.get(family);
        return marked != null && marked.longLived;
    }

    public void dropStale(Family family) {
        Stale marked = stale.remove(family);
        if (marked != null) {
            rib.timers().cancel(marked.timer);
            membershipForm(family).ifPresent(rtcSession.get()::dropStale);
            marked.generations.forEach(rib::purge);
        }
    }

    /** Removes all of a family. */
    public void drop(Family family) {
        markStale(family, Duration.ZERO);
        dropStale(family);
    }

    /** Removes all routes. The memberships go with the RTC session. */
    public void close() {
        stale.values().forEach(marked -> rib.timers().cancel(marked.timer));
        generations().forEach(rib::purge);
        fresh.clear();
        stale.clear();
    }

    public Set<Family> staleFamilies() {
        return Set.copyOf(stale.keySet());
    }

    /** Returns the number of paths, fresh and stale. */
    public long paths() {
        return generations().mapToLong(generation -> generation.paths).sum();
    }

    /** The same in one family. */
    public long paths(Family family) {
        return generations()
                .filter(generation -> generation.locRib.family.equals(family))
                .mapToLong(generation -> generation.paths)
                .sum();
    }

    /**
     * Returns the number of fresh paths or of stale ones, whichever is greater. So a full table can be replaced by
     * another, but refreshes that never end cannot pile up more.
     */
    public long pathsTowardLimit() {
        long freshPaths = 0;
        for (Generation generation : fresh.values()) {
            freshPaths += generation.paths;
        }
        return stale.isEmpty() ? freshPaths : Math.max(freshPaths, paths() - freshPaths);
    }

    /** Returns roughly how much memory the paths take, with their attribute sets and route groups. */
    public long bytes() {
        long bytes = 0;
        for (Generation generation : fresh.values()) {
            bytes += generation.bytes();
        }
        return stale.isEmpty()
                ? bytes
                : generations().mapToLong(Generation::bytes).sum();
    }

    private Stream<Generation> generations() {
        return Stream.concat(
                fresh.values().stream(), stale.values().stream().flatMap(marked -> marked.generations.stream()));
    }

    /** Returns RTC or Extra RTC if that is what the family carries, and nothing for a family of routes. */
    private Optional<Form> membershipForm(Family family) {
        return codePoints.form(family);
    }

    private void setDeadline(Stale marked, Family family, Duration keep) {
        rib.timers().cancel(marked.timer);
        marked.timer = dropAfter(keep, family);
    }

    private TimerQueue.Timer dropAfter(Duration keep, Family family) {
        return rib.timers().after(keep, () -> dropStale(family));
    }
}
