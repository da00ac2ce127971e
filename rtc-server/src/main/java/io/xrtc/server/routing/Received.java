package io.xrtc.server.routing;

import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.RtcSession;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.server.rib.Rib;
import io.xrtc.server.rib.Source;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * What one neighbor has sent, by family, and which of it is stale. Graceful restart (RFC 4724) and enhanced route
 * refresh (RFC 7313) work alike: all of a family goes stale, what is sent again is fresh, and a marker or a timer
 * removes the rest. Routes and memberships are treated the same.
 */
final class Received {
    private final Rib rib;
    private final Alarms alarms;
    private final CodePoints codePoints;
    private final Supplier<RtcSession<?, ?>> memberships;

    private final Map<Family, Source> fresh = new HashMap<>();
    private final Map<Family, List<Source>> staleRoutes = new HashMap<>();

    /** The families that have something stale, each with the timer that ends that. */
    private final Map<Family, Alarms.Alarm> deadlines = new HashMap<>();

    /** How often each of those has been marked since it was last swept. */
    private final Map<Family, Integer> markings = new HashMap<>();

    Received(Rib rib, Alarms alarms, CodePoints codePoints, Supplier<RtcSession<?, ?>> memberships) {
        this.rib = rib;
        this.alarms = alarms;
        this.codePoints = codePoints;
        this.memberships = memberships;
    }

    Source source(Family family, Terms terms) {
        Source source = fresh.get(family);
        if (source == null) {
            source = rib.source(terms.peering(), family, terms.neighbor().acceptOwn());
            fresh.put(family, source);
        }
        return source;
    }

    /** Marks all of a family as stale. A timer that runs already is not put off, or stale paths could pile up. */
    void markStale(Family family, Duration keep) {
        codePoints.form(family).ifPresent(memberships.get()::markStale);
        Source source = fresh.remove(family);
        if (source != null) {
            List<Source> stale = staleRoutes.computeIfAbsent(family, first -> new ArrayList<>());
            stale.removeIf(earlier -> earlier.paths() == 0);
            stale.add(source);
        }
        deadlines.computeIfAbsent(family, first -> alarms.after(keep, () -> dropStale(family)));
        markings.merge(family, 1, Integer::sum);
    }

    int timesMarked(Family family) {
        return markings.getOrDefault(family, 0);
    }

    /** Gives what is stale in a family a new deadline. */
    void keepStale(Family family, Duration keep) {
        deadlines.computeIfPresent(family, (same, old) -> {
            alarms.cancel(old);
            return alarms.after(keep, () -> dropStale(family));
        });
    }

    void dropStale(Family family) {
        Alarms.Alarm deadline = deadlines.remove(family);
        if (deadline == null) {
            return;
        }
        alarms.cancel(deadline);
        markings.remove(family);
        Optional<Form> form = codePoints.form(family);
        form.ifPresent(memberships.get()::dropStale);
        staleRoutes.getOrDefault(family, List.of()).forEach(rib::retire);
        staleRoutes.remove(family);
    }

    /** Removes all of a family. */
    void drop(Family family) {
        markStale(family, Duration.ZERO);
        dropStale(family);
    }

    /** Removes all routes. The memberships go with the RTC session. */
    void close() {
        deadlines.values().forEach(alarms::cancel);
        sources().forEach(rib::retire);
        deadlines.clear();
        markings.clear();
        fresh.clear();
        staleRoutes.clear();
    }

    Set<Family> staleFamilies() {
        return Set.copyOf(deadlines.keySet());
    }

    List<Source> sources() {
        List<Source> sources = new ArrayList<>(fresh.values());
        staleRoutes.values().forEach(sources::addAll);
        return sources;
    }

    /**
     * Returns the number of fresh paths or of stale ones, whichever is greater. So a full table can be replaced by
     * another, but refreshes that never end cannot pile up more.
     */
    long pathsTowardLimit() {
        long stale = 0;
        for (List<Source> sources : staleRoutes.values()) {
            stale += paths(sources);
        }
        return Math.max(paths(fresh.values()), stale);
    }

    private static long paths(Iterable<Source> sources) {
        long paths = 0;
        for (Source source : sources) {
            paths += source.paths();
        }
        return paths;
    }
}
