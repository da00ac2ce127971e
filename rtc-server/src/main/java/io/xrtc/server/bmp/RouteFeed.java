package io.xrtc.server.bmp;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.rib.AttributeSet;
import io.xrtc.server.rib.PathMonitor;
import io.xrtc.server.rib.PathMonitor.MonitoredRib;
import io.xrtc.server.rib.Rib;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The routes of one family that a station has yet to be sent, of all Adj-RIBs-In or of the Loc-RIB. */
final class RouteFeed {
    private final Family family;
    private final NlriLayout layout;
    private final MonitoredRib monitored;
    private final BmpWriter writer;
    private final Function<AttributeSet, @Nullable PerPeerHeader> headerOf;
    private final PathMonitor paths;

    // An End-of-RIB follows one whole pass over the pending paths, so later changes cannot hold it up.
    private final Set<PerPeerHeader> endOfRibAfterThisPass = new LinkedHashSet<>();
    private final Set<PerPeerHeader> endOfRibAfterNextPass = new LinkedHashSet<>();

    // Within a step, the latest set and its header. A set's paths come together.
    private @Nullable AttributeSet announcedSet;
    private @Nullable PerPeerHeader announcedUnder;

    private boolean inPass;
    private boolean inInitialDump;

    /** The function gives the header to report a set's paths under, or null if their peer is down. */
    RouteFeed(
            Rib rib,
            Family family,
            MonitoredRib monitored,
            BmpWriter writer,
            Function<AttributeSet, @Nullable PerPeerHeader> headerOf) {
        this.family = family;
        this.layout = NlriLayout.of(family);
        this.monitored = monitored;
        this.writer = writer;
        this.headerOf = headerOf;
        this.paths = new PathMonitor(
                rib, family, monitored, (set, id, nlri, at) -> write(headerOf.apply(set), null, id, nlri, at));
        this.inInitialDump = paths.hasPending();
    }

    void endOfRibAfterPending(PerPeerHeader rib) {
        endOfRibAfterNextPass.add(rib);
    }

    void cancelEndOfRib(PerPeerHeader rib) {
        endOfRibAfterThisPass.remove(rib);
        endOfRibAfterNextPass.remove(rib);
    }

    boolean hasWork() {
        return inPass || paths.hasPending() || !endOfRibAfterNextPass.isEmpty();
    }

    void step() {
        if (!inPass) {
            endOfRibAfterThisPass.addAll(endOfRibAfterNextPass);
            endOfRibAfterNextPass.clear();
        }
        if (inInitialDump) {
            writer.withoutTimestamps(this::announceSome);
        } else {
            announceSome();
        }
        if (!inPass) {
            inInitialDump = false;
            endOfRibAfterThisPass.forEach(rib -> writer.endOfRib(rib, family));
            endOfRibAfterThisPass.clear();
        }
    }

    void close() {
        paths.close();
    }

    private void announceSome() {
        inPass = !paths.step(this::announce);
        announcedSet = null;
    }

    private void announce(AttributeSet set, int pathId, byte[] nlri, int at) {
        if (!Objects.equals(set, announcedSet)) {
            announcedSet = set;
            announcedUnder = headerOf.apply(set);
        }
        write(announcedUnder, set.attributes(), pathId, nlri, at);
    }

    private void write(
            @Nullable PerPeerHeader header, @Nullable PathAttributes attributes, int pathId, byte[] nlri, int at) {
        if (header != null && (monitored == MonitoredRib.LOC_RIB || header.canState(family, pathId))) {
            writer.route(header, family, layout, attributes, pathId, nlri, at);
        }
    }
}
